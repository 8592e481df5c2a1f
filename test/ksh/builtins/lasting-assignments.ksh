nothing=
a=1 $nothing
b=2 exec 3</dev/null
c=3 command exec 3<&-
print $a$b$c    # expect: 12
