yes | while read x; do print $x; done | head -1    # expect: y
while :; do print n; done | read answer
print $answer                                      # expect: n
