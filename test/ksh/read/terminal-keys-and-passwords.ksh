# differs from ksh: it has neither -p with a prompt, --mask nor -k
cat >ask <<'END'
read -sp 'First: ' hidden
read --mask --prompt='Second: ' masked
read -k --prompt='Third: ' key
print "$hidden $masked $key" >answers
print Done
END
await() { for ((tries = 0; tries < 200; tries++)); do grep -aq "$1" screen && break; sleep .05; done; }
: >screen
{ await First; print secret; await Second; printf 'abx\177c\n'; await Third; printf q; await Done; } |
	SHELL=/bin/sh script -qfc '"$SUT" ask' /dev/null >screen
cat answers                          # expect: secret abc q
grep -ac 'secret\|abc' screen        # expect: 0
grep -ac '\*\*\*' screen             # expect: 1
