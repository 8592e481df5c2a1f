# expect status: 1
# expect error: (procedure "inner" line 1)
# expect error: uncaught.tcl" line 6)
proc inner {} { error "went wrong" }
puts before    ;# expect: before
inner
puts after
