print -R -n -e 'a\t'; print ' b\c'; print    # expect: -e a\t b
print -- - ---                               # expect: - ---
print -f '%s=%03d;' a 1 b 1+1; echo          # expect: a=001;b=002;
echo -e 'x\0101' -n                          # expect: xA -n
printf -v text '%.1f %q' 0.25 'a b'; print -r -- "$text"   # expect: 0.3 'a b'
printf '%d\n' 12abc; print $?                # expect: 12
# expect: 1
# expect error: invalid argument of type d
cat |&
print -p sent; read -p back; print $back     # expect: sent
print a >&-; print $?                        # expect: 1
