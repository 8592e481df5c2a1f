# Co-processes that run at the same time are all heard by read -p, unless their output has been moved.
function echoes { while read -r line; do print -r "$1 $line"; done; }
echoes first |&
exec 3>&p
echoes second |&
exec 4>&p
print -u3 a; read -p got; print $got    # expect: first a
print -u4 b; read -p got; print $got    # expect: second b
exec 3>&- 4>&-
read -p got || print ended              # expect: ended
wait

# One that has ended can be read, but not written to.
print last |&
wait
print -p more 2>/dev/null || print refused    # expect: refused
{ read -p got; print $got; } &                # expect: last
wait

# A subshell can close the input of its own co-process.
(
	sort |&
	exec 5>&p
	print -u5 'b\na'
	exec 5>&-
	read -t 20 -p got; print $got    # expect: a
)
