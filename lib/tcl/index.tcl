# Writes the indexes that auto-loading reads.

# The procedures that a file defines, found by running it where only `proc` and `namespace` do anything.
proc ::tcl::DefinedProcedures {file} {
    set child [interp create -safe]
    try {
        $child eval {
            proc unknown args {}
            set ::found {}
            rename proc ::tcl::Proc
            ::tcl::Proc proc {name args} {
                set space [string trimright [uplevel 1 {::namespace current}] :]
                ::tcl::Lappend ::found [expr {[string match ::* $name] || $space eq "" ? $name : "${space}::$name"}]
            }
            rename lappend ::tcl::Lappend
        }
        foreach command [$child eval {info commands}] {
            if {$command ni {proc namespace unknown uplevel string expr set variable}} {
                $child hide $command
            }
        }
        set channel [open $file]
        try {$child eval [read $channel]} finally {close $channel}
        $child eval {set ::found}
    } finally {
        interp delete $child
    }
}

proc auto_mkindex {dir args} {
    set index "# Tcl autoload index file, version 2.0\n"
    foreach file [lsort [glob -directory $dir -tails -- {*}[expr {[llength $args] ? $args : "*.tcl"}]]] {
        foreach name [::tcl::DefinedProcedures [file join $dir $file]] {
            append index "set [list auto_index([lindex [auto_qualify $name ::] 0])] " \
                "\[list source \[file join \$dir [file split $file]\]\]\n"
        }
    }
    set channel [open [file join $dir tclIndex] w]
    puts -nonewline $channel $index
    close $channel
}

proc auto_reset {} {
    unset -nocomplain ::auto_index ::tcl::indexedPath
}
