# In $(( )) a parameter is expanded before its subscript is read, but not in (( )).
a=(5 6) name=a
print $(($name[1]))            # expect: 6
: $((x$name[2] = 7))
print ${xa[2]}                 # expect: 7
(( $a[1] == 6 )) && print six  # expect: six

# A value that names an unset variable is an error, though a word that does is zero.
word=abc element='a[9]'
print $(($word)) $((element))  # expect: 0 0
(print $((word))); print $?    # expect: 1
# expect error: abc: parameter not set

typeset -n unbound
unbound=(x y); print ${unbound[1]}    # expect: y
