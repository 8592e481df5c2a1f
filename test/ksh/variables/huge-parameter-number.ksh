# A number beyond 32 bits names a parameter that is not set.
# differs from ksh: its numbers wrap
set -- one
print "<${2147483648}><${4294967297}>"    # expect: <><>
