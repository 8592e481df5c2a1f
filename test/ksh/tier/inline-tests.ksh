# `test` and `[` are compiled in line, and must still see their words as the builtin would.
n=12 empty= two='1 -o'
[ $n -lt 13 ] && [ 012 -eq "$n" ] && [ $((n - 20)) -le -8 ] && print numbers    # expect: numbers
[ "$empty" = '' ] && [ -z "$empty" ] && test -n "$n" && [ "!" != "(" ] && print texts    # expect: texts
[ $empty -lt 5 ] 2>/dev/null; print $?    # expect: 2
[ n+1 -eq 13 ]; print $?    # expect: 0
IFS=2
[ $n -eq 1 ]; print "$?"    # expect: 0
