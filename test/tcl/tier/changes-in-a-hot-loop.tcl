# Each loop is translated long before its 300th pass, at which something changes under it.
proc traced {} {
    set ::writes 0
    for {set i 0} {$i < 400} {incr i} {
        if {$i == 300} { trace add variable x write {apply {args {incr ::writes}}} }
        set x $i
    }
    return $::writes
}
puts [traced]    ;# expect: 100

proc renamed {} {
    for {set i 0} {$i < 400} {incr i} {
        if {$i == 300} { rename llength old; proc llength {list} { return 10 } }
        incr total [llength {a}]
    }
    rename llength {}; rename old llength
    return $total
}
puts [renamed]    ;# expect: 1300

proc caught {} {
    foreach n [lrepeat 200 0 1] {
        if {[catch {expr {6 / $n}} result]} { incr errors; continue }
        incr sum $result
    }
    list $errors $sum
}
puts [caught]    ;# expect: 200 1200

proc widening {} {
    set n 1
    for {set i 0} {$i < 400} {incr i} { set n [expr {$i < 330 ? $n : $i < 399 ? $n * 2 : $n / 3.0}] }
    return $n
}
puts [widening]    ;# expect: 1.9676527011956854e+20

proc counter {} { for {set i 0} {1} {incr i} { yield [expr {$i * 0.5}] } }
coroutine next counter
for {set i 0} {$i < 400} {incr i} { set last [next] }
puts $last    ;# expect: 200.0
