# A subshell inside a loop ends at break or continue, and the loop goes on.
for i in 1 2; do
	(continue; print no)
	print -n "$i$(break; print no)"
done
print                  # expect: 12
(break; print alone)   # expect: alone
