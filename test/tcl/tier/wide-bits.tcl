# Bit operations in line agree with the operator commands, on both sides of 31, 32 and 53 bits.
proc check {} {
    set values {0 1 -1 255 2147483647 2147483648 -2147483649 4294967295 4294967296 9007199254740991 -9007199254740991}
    set values [lmap value $values { expr {$value + 0} }]
    set wrong {}
    foreach a $values {
        foreach b $values {
            set expected [lmap operator {& | ^} { tcl::mathop::$operator $a $b }]
            if {[list [expr {$a & $b}] [expr {$a | $b}] [expr {$a ^ $b}]] ne $expected} { lappend wrong $a $b }
        }
        foreach n {0 1 21 30 31 32 53 64 70} {
            incr n 0
            if {$a << $n != $a * 2 ** $n || $a >> $n != $a / 2 ** $n} { lappend wrong $a $n }
        }
    }
    return $wrong
}
for {set round 0} {$round < 20} {incr round} { append wrong [check] }
puts "wrong: [llength $wrong]"    ;# expect: wrong: 0
