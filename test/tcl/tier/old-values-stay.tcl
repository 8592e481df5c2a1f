# Lists and dictionaries are updated in place, which no holder of an older value may notice.
set list {a b c}
set dict {k 0}
for {set i 0} {$i < 3000} {incr i} {
    if {$i % 1000 == 1} { lappend kept $list $dict }
    if {$i % 700 == 0} { lappend list $i } else { lset list [expr {$i % 3}] $i }
    if {$i % 2} { dict set dict k $i; dict set dict j 1 } else { dict unset dict k }
}
puts $kept    ;# expect: {a b c 0} {} {999 1000 998 0 700} {j 1} {1998 1999 2000 0 700 1400} {j 1}
set short [lindex $kept 0]
lappend short x
lset short 0 y
puts "$short / [lindex $kept 0] / $list"    ;# expect: y b c 0 x / a b c 0 / 2997 2998 2999 0 700 1400 2100 2800
dict set dict self $dict
dict set dict self k new
puts $dict    ;# expect: j 1 k 2999 self {j 1 k new}
