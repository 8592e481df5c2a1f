typeset -T Point=(
	float x=0 y=0
	integer -S made=0
	create() { ((_.made++)); }
	length() { print $((sqrt(_.x * _.x + _.y * _.y))); }
)
Point p=(x=3 y=4)
print ${p.length} $((p.length + 1)) $(p.length)    # expect: 5 6 5
Point -a all=((x=6 y=8) (y=2))
print ${all[0].length} ${@all[1]}                  # expect: 10 Point
unset p.x; print ${p.x}                            # expect: 0
