# Jobs that have ended leave the list, so a script can keep a few running at a time.
for i in 1 2 3 4; do
	while (( $(jobs -p | wc -l) >= 2 )); do sleep 0.02; done
	{ sleep 0.05; exit $i; } &
done
while [[ $(jobs) ]]; do sleep 0.02; done
wait $!; print $?    # expect: 4
