# Stages run side by side in one process, and still see none of each other's changes.
shared=start list=(a)
{ for i in 1 2 3; do shared=left$i; list+=(l); print $i; sleep .02; done; print "$shared ${list[*]}"; } |
	{ while read -r line; do last=$line seen+=" $shared"; shared=right; list+=(r); done; }
print -r -- "$last"       # expect: left3 a l l l
print -r -- "${seen# }"   # expect: start right right right
print "${list[*]}"        # expect: a r r r r
