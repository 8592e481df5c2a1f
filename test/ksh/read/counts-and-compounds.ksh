# -n and -N count characters, or bytes for a binary variable; -C reads back what print -v writes.
printf 'éàü\nrest\n' | { read -N2 a; read b; print $a $b; }   # expect: éà ü
read -n9 a <<< $'ab\ncd'; print $a                        # expect: ab
typeset -b data; read -N3 data <<< ksh93; print $data     # expect: a3No
point=(x=1; label='a ) b')
print -v point | read -C copy
print -r -- "${copy.x} ${copy.label}"                     # expect: 1 a ) b
