# Each loop is translated long before its 300th pass, at which something changes under it.
for ((i = 0; i < 400; i++)); do
	((i == 300)) && function x.set { ((sets++)); }
	x=$i
done
print $sets    # expect: 100

for ((i = 0; i < 400; i++)); do
	((i == 300)) && typeset -Z5 y
	y=$i
done
print $y    # expect: 00399

trap 'seen=$i' USR1
for ((i = 0; i < 400; i++)); do
	((i == 300)) && kill -USR1 $$
done
print $seen    # expect: 300

step() { ((total += 1)); }
for ((i = 0; i < 400; i++)); do
	((i == 300)) && step() { ((total += 10)); }
	step
done
print $total    # expect: 1300

passed=0
for ((i = 0; i < 400; i++)); do
	((i == 300)) && function test { return 1; }
	test $i -ge 0 && ((passed++))
done
print $passed    # expect: 300
unset -f test

for ((i = 0; i < 400; i++)); do
	((i == 399)) && set -x
	z=$i
	set +x
done 2>trace
grep -c 'z=399' trace    # expect: 1

(for ((i = 0; i < 400; i++)); do ((i == 300)) && readonly r; r=$i; done; print no) 2>/dev/null
print $?    # expect: 1

for word in {1..400}; do
	for ((i = 0; i < 3; i++)); do ((word == 300)) && eval 'break 2'; done
done
print $word    # expect: 300

big=1
for ((i = 0; i < 4000; i++)); do ((big += i < 3990 ? 1 : 2 ** 52)); done
print $big    # expect: 45035996273708951
