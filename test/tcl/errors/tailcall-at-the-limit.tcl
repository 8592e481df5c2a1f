proc last {} {return reached}
proc descend {n} {if {$n > 0} {descend [incr n -1]} else {tailcall last}}
for {set depth 980} {![catch {descend $depth} message]} {incr depth} {}
puts $message                                             ;# expect: too many nested evaluations (infinite loop?)
