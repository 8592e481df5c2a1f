set file [open packed.gz wb]
zlib push gzip $file
puts $file "some text"
close $file
set file [open packed.gz rb]
zlib push gunzip $file
puts [gets $file]    ;# expect: some text

proc source-of {method channel args} {
    switch $method {
        initialize { return {initialize finalize watch read} }
        read { return [expr {[incr ::reads] < 3 ? "line $::reads\n" : ""}] }
    }
}
puts [split [read -nonewline [chan create read source-of]] \n]    ;# expect: {line 1} {line 2}
