; print a; ; print b    # expect: a
# expect: b
if true; then
	print c             # expect: c
	;
	print d & ; wait    # expect: d
fi
f\
or na\
me in e; do print $name; done          # expect: e
wh\
ile true; do print f; break; done      # expect: f
backup=notes~; print ${backup//~/-}    # expect: notes-
cat <<END
`print \"g\"`
END
# expect: g
