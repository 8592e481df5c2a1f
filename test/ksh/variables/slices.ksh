# A slice skips gaps, and one that starts before the first element starts at it.
a=(1 2 3 4)
unset 'a[1]'
print "${a[@]:1:2}|${a[@]: -1}|${a[@]: -9:2}|${a[@]:0:0}"    # expect: 3 4|4|1 3|
set -- a b c
shift
print "${@:2:9}|${@: -1}|$#|$1|${3-none}"                    # expect: c|c|2|b|none
[[ ${@: -9:1} == "$0" ]] && print name                       # expect: name
(shift; print "$@")                                          # expect: c
print "$@"                                                   # expect: b c
