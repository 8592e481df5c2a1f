count() { set -- /proc/$$/fd/*; open=$#; }
: & wait; count; before=$open
for ((i = 0; i < 1000; i++)); do
	{ :; } &
	/bin/true &
	((i % 20)) || wait
done
wait; count
print "descriptors $((open - before))"                  # expect: descriptors 0
print "zombies $(ps -o stat= --ppid $$ | grep -c Z)"    # expect: zombies 0
