# differs from ksh: it has none of these options
read --split=:: a b <<< 'x::y::z'; print $a $b            # expect: x y::z
read --array head rest <<< 'a b c'; print ${#rest[@]}     # expect: 2
printf 'one\ntwo\n' | read --line a b; print $b           # expect: two
printf 'if :\nthen :; fi\nnext\n' | { read --shell a; cat; }  # expect: next
read -p 'Name: ' name <<< Jo; print $name                 # expect: Jo
printf Y | read -q -u0 answer; print $? $answer           # expect: 0 y
read --limit=2 a <<< abc; print "$? [$a]"                 # expect: 122 []
# expect error: over the size limit
mkfifo pipe; exec 3<>pipe
read --poll -u3; print $?                                 # expect: 1
print -n part >&3
read --detailed-status --partial -t .05 -u3 a; print $? $a    # expect: 142 part
