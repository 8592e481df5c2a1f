# Patterns that take a backtracking matcher exponential time.
# differs from tclsh: its own string match is exponential
set text [string repeat a 200]
puts [regexp {^(a+)+b} $text]                             ;# expect: 0
puts [regexp {(a|aa)*(a|aa)*c} $text -> first]            ;# expect: 0
puts [regexp {^(?=(a*)*b)} $text]                         ;# expect: 0
puts [string match [string repeat *a 30]b "${text}c"]     ;# expect: 0
