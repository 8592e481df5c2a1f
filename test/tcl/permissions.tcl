# The permissions asked for one file are those of that file alone.
proc owner {name} { format %o [expr {[file attributes $name -permissions] & 0700}] }
close [open plain w]
close [open script w 0755]
close [open locked w 0400]
close [file tempfile secret ./]
file mkdir folder
puts [lmap name {plain script locked folder} { owner $name }]    ;# expect: 600 700 400 700
puts [file attributes $secret -permissions]                      ;# expect: 00600
