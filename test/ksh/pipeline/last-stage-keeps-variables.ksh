# The last stage of a pipeline runs in the current shell; earlier stages do not.
print 'left right' | read first second
print "$second $first"    # expect: right left

count=1
{ count=2; } | :
print "$count"            # expect: 1
