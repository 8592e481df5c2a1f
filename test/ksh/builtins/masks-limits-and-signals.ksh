# The mask and the limits of a subshell reach its programs, and end with it.
umask 022
(umask g+w,o=; umask; umask -S)              # expect: 0007
# expect: u=rwx,g=rwx,o=
(ulimit -Sn 64; ulimit -n; sh -c 'ulimit -n')    # expect: 64
# expect: 64
print $(umask) $(($(ulimit -n) > 64))        # expect: 0022 1
print $(kill -l 9 271 USR1)                  # expect: KILL TERM 10
sleep 30 & kill -s KILL $!; wait $! 2>/dev/null; print $?    # expect: 265
SECONDS=0; sleep PT0.05S; sleep .05; print $((SECONDS >= .09))   # expect: 1
sleep soon; print $?                         # expect: 1
# expect error: soon: bad number
[[ $(times) == +([0-9])m+([0-9.])s\ * ]]; print $?   # expect: 0
