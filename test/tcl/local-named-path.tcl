# A local variable is not part of the environment.
proc f {} { set PATH nowhere; exec echo found }
puts [f]    ;# expect: found
