# One NUL does not make a file binary.
set channel [open script w]
puts $channel "set x a\0c"
close $channel
source script
puts [string length $x]    ;# expect: 3
