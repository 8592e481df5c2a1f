set child [interp create -safe]
$child alias double apply {n {expr {2 * $n}}}
puts [$child eval {set x [double 21]}]                  ;# expect: 42
puts [info exists x]                                    ;# expect: 0
puts [catch {$child eval {open x}} message]:$message    ;# expect: 1:invalid command name "open"
interp delete $child
puts [interp exists $child]                             ;# expect: 0
