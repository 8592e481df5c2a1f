# differs from ksh: there a bare wait hangs on a substitution whose pipe the shell still holds
: > >(exit 4); wait $!; print $?                        # expect: 4
print a > >(sleep 0.1; cat); wait; print b              # expect: a
# expect: b
last=$!; cat <(:); [[ $! == "$last" ]] && print same    # expect: same
exec 3> >(sleep 100); kill $!; wait $! 2>/dev/null; print $?    # expect: 271
{ wait; print held; } > >(cat); wait                    # expect: held
jobs
