# read leaves the rest of a file or pipe for the next reader.
printf '%s\n' 1 2 3 4 5 >f
{ read a; cat; } <f | paste -sd,
cat f | { read a; read b; cat; } | paste -sd,
{ read a; head -n1; read b; echo $a $b; } <f
cat f | { read a; "$SUT" -c 'read x; echo child $x'; read b; echo $a $b; }
cat f | { (read a); read b; echo $b; }
{ x=$(read a; echo $a); read b; echo $x $b; } <f
printf 'ab:cd\n' >g; { read -d : a; cat; } <g
printf 'abcdef\n' | { read -N2 a; cat; }
exec 3<f 4<&3; read -u3 a; read -u4 b; read c <&3; echo $a $b $c; cat <&4 | paste -sd,
mkfifo p; cat f >p & { read a; dd bs=1 count=2 2>/dev/null; read b; echo $b; } <p; wait
while read a; do read b; echo $a+$b; done <f
seq 30000 | { read a; read b; wc -l; }
printf 'HDR 3\nabcrest\n' | { read _ n; dd bs=1 count=$n 2>/dev/null; echo; read r; echo $r; }
# differs from ksh: it loses the line that `read c <&3` asks for after reads through two descriptors
