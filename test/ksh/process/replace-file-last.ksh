# The last command of -c may take the shell's place, but not if a file is still to be put in place.
print 'one two' >file
"$SUT" -c 'sed s/one/1/ file >; file'
cat file    # expect: 1 two
