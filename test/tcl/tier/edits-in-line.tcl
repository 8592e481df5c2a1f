# The commands that change or pick from nested values give the same when they are compiled in line.
proc edit {n} {
    set grid {{0 0} {0 0}}
    for {set i 0} {$i < $n} {incr i} {
        set before $grid
        lset grid 1 0 $i
        dict set tree a b $i
        dict lappend tree c $i x
        dict append tree d < >
        dict unset tree c
        lappend pairs $i $i
        append text $i $i
    }
    list $before [lindex $grid 1 0] [dict get $tree a b] [dict exists $tree c] [llength $pairs] [string length $text]
}
puts [edit 50]    ;# expect: {{0 0} {48 0}} 49 49 0 100 180

proc walk {d} {
    dict for {key value} $d {
        dict set d more 1
        if {$key eq "b"} continue
        if {$key eq "d"} break
        append seen $key $value
    }
    return $seen
}
puts [walk {a 1 b 2 c 3 a 4 d 5 e 6}]    ;# expect: a4c3

proc fails {script} { catch {apply [list {} $script]} message; puts $message }
fails {lset none 0 0 x}    ;# expect: can't read "none": no such variable
fails {lindex {{a b}} {0 1} 0}    ;# expect: bad index "0 1": must be integer?[+-]integer? or end?[+-]integer?
fails {dict for {k v} {a} {}}    ;# expect: missing value to go with key
fails {dict exists {a} a}    ;# expect: 0
fails {set s a; append s $s $s}    ;# expect: aaa
fails {set l {a  b}; lset l 0 a}    ;# expect: a b
