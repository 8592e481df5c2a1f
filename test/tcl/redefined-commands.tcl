# Inline code gives way when its command is redefined, even in the procedure that is running.
proc demo {} {
    set seen {}
    foreach round {1 2} {
        lappend seen [llength {a b c}]
        if {$round == 1} { rename llength realLength; proc llength {list} { return fake } }
    }
    return $seen
}
puts [demo]    ;# expect: 3 fake
namespace eval own {
    proc incr {args} { return "own incr" }
    proc try {} { ::incr n; list $n [incr n] }
}
puts [own::try]    ;# expect: 1 {own incr}

# An exception from the replacement is not for the inline code that it replaced.
rename catch realCatch
proc catch {args} { error replaced }
puts [realCatch {catch {list}} message]:$message    ;# expect: 1:replaced
