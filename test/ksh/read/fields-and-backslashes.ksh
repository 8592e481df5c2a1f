# The last name takes the rest of the line; a backslash quotes, or joins lines.
show() { printf '<%s>' "$@"; echo; }
IFS=: read a b <<< '1:2:'; show "$b"                      # expect: <2>
IFS=: read a b <<< '1:2:3:'; show "$b"                    # expect: <2:3:>
IFS=': ' read a b c <<< ' x : y  z w '; show "$a" "$b" "$c"   # expect: <x><y><z w>
read a b <<< $'x\\ y\\\nz w'; show "$a" "$b"              # expect: <x yz><w>
read -r a b <<< 'x\ y'; show "$a" "$b"                    # expect: <x\><y>
read -d , a b <<< $'p\tq r,s'; show "$a" "$b"             # expect: <p><q r>
IFS=, read -SA row <<< '"a,""b""",,c'; show "${row[@]}"   # expect: <a,"b"><><c>
printf 'last' | read a; show $? "$a"                      # expect: <1><last>
