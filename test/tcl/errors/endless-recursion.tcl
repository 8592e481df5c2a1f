# Endless recursion is an error that a script can catch, however it comes about.
proc down {} { down }
puts [catch down message]:$message    ;# expect: 1:too many nested evaluations (infinite loop?)
set script {eval $script}
puts [catch $script]                  ;# expect: 1
proc count {n} { if {$n == 0} { return done }; tailcall count [incr n -1] }
puts [count 20000]                    ;# expect: done
