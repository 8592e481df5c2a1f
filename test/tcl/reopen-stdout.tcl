# The next channel to be opened takes the place of a standard one that was closed.
set saved [open /dev/stdout w]
close stdout
puts $saved [open log w]    ;# expect: stdout
puts first
flush stdout
exec echo second >@ stdout
close stdout
puts $saved [exec cat log]
# expect: first
# expect: second
