# A procedure with no effects runs without a frame, and whatever it cannot do that way is done again in the usual one.
proc half {n {by 2}} { expr {$n / $by} }
proc halves {items} { lmap item $items { half $item } }
proc warm {script} { for {set i 0} {$i < 100} {incr i} { set result [uplevel #0 $script] }; return $result }
puts [warm {halves {4 9.0}}]    ;# expect: 2 4.5

catch {half 1 0}
puts [lindex [split $errorInfo \n] 3]    ;# expect:     (procedure "half" line 1)
puts [catch {half} message]$message    ;# expect: 1wrong # args: should be "half n ?by?"

proc half {n} { return h$n }
puts [warm {halves {4 9}}]    ;# expect: h4 h9

set calls 0
trace add execution half enter {apply {args {incr ::calls}}}
warm {halves {1 2}}
puts $calls    ;# expect: 200

proc depth {n} { expr {$n == 0 ? 0 : 1 + [depth [expr {$n - 1}]]} }
puts [warm {depth 900}]    ;# expect: 900
puts [catch {depth 1100} message]$message    ;# expect: 1too many nested evaluations (infinite loop?)
interp recursionlimit {} 5000
puts [depth 3000]    ;# expect: 3000

proc maybe {flag} { if {$flag} { set x 1 }; return $x }
warm {maybe 1}
puts [catch {maybe 0} message]$message    ;# expect: 1can't read "x": no such variable

proc size {text} { string length [join $text] }
warm {size abc}
rename join oldJoin
proc join {text} { incr ::joins; return x }
puts [size abc]$joins    ;# expect: 11

proc chosen {flag} { [if {$flag} {expr {"incr"}} else {expr {"list"}}] ::count }
proc draw {} { expr {rand()} }
set count 0
warm {chosen 1; lappend draws [draw]}
puts "$count [llength [lsort -unique $draws]]"    ;# expect: 100 100

proc sorted {items} { lsort -command compare $items }
proc compare {a b} { incr ::compared; expr {$a - $b} }
puts "[warm {sorted {2 1}}] $compared"    ;# expect: 1 2 100
