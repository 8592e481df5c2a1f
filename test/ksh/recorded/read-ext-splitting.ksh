# differs from ksh: these options of read are our own
# Other ways of cutting up the input.
s() { printf '<%s>' "$@"; echo; }
read --split=: a b <<< 1:2:; s "$a" "$b"
read --split=: a b c <<< ' 1 :: 3 '; s "$a" "$b" "$c"
read --split='==' a b <<< 'x=1==y==z'; s "$a" "$b"
read --split=, -A w <<< 'a,,b,'; s "${w[@]}"
read --split= -A w <<< 'añb'; s "${w[@]}"
read --array a w <<< 'head x  y z'; s "$a" ${#w[@]} "${w[2]}"
printf ' l 1 \nl 2\nl 3\n' | { read --line a b; s $? "$a" "$b"; cat; }
printf 'only\n' | { read --line a b; s $? "$a" "$b"; }
printf 'p\nq\0r\0' | { IFS= read --null a; read --null b; s "$a" "$b"; }
read --raw-mode --delimiter=';' a <<< 'c:\d;e'; s "$a"
printf 'ab cdef\n' | { read --nchars=4 a b; s "$a" "$b"; cat; }
printf 'ab\ncd\n' | { read --nchars=9 a; s $? "$a"; cat; }
printf 'if true\nthen :\nfi\nnext\n' | { read --shell a; s "$a"; cat; }
printf 'ab:cd\n' | { read -d : a; cat; }
read -d é a <<< '1è2é3'; s "$a"
printf ab | { read -N5 a; s $? "$a"; }
