outer: for i in 1 2; do for j in 1 2; do print $i$j; break outer; done; done    # expect: 11
print "[${ print inner }]"                       # expect: [inner]
list= (a b); print ${list[1]}                    # expect: b
numbers=(4 5); ((n = $numbers[1] + 1)); print $n   # expect: 6
sum='1 + 2'; print $(($sum * 3)) $((sum * 3))    # expect: 7 9
print 'one two' >file
while <file; do print $2; done                   # expect: two
