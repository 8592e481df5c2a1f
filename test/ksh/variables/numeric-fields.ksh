# A numeric field of a type starts at zero.
typeset -T Point=(integer x y; typeset -F2 weight)
Point p=(y=2)
print ${p.x} ${p.y} ${p.weight}    # expect: 0 2 0.00
