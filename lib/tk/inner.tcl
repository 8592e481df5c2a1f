# Runs in Tk's own interpreter, once Tk is loaded. The commands of ::kornvm that are not defined here are the VM's.

# A command that Tk's scripts miss may be the program's: a wrapped widget, a replaced procedure, tkerror.
rename unknown ::kornvm::unknown
proc unknown {name args} {
    foreach candidate [list [uplevel 1 {namespace current}]::$name $name] {
        if {[::kornvm::has $candidate]} {
            tailcall ::kornvm::call $candidate {*}$args
        }
    }
    tailcall ::kornvm::unknown $name {*}$args
}

interp alias {} exit {} ::kornvm::call exit
interp bgerror {} ::kornvm::background

# The namespace and those inside it, each with its exports, commands, scalars and arrays.
proc ::kornvm::survey {space} {
    set scalars {}
    set arrays {}
    foreach name [info vars ${space}::*] {
        lappend [expr {[array exists $name] ? "arrays" : "scalars"}] $name
    }
    set rows [list [list $space [namespace eval $space {namespace export}] [info commands ${space}::*] $scalars $arrays]]
    foreach child [namespace children $space] {
        lappend rows {*}[survey $child]
    }
    return $rows
}

# The parameters and body of a procedure, or nothing for another command.
proc ::kornvm::definition {name} {
    if {[catch {info args $name} parameters]} return
    set parameters [lmap parameter $parameters {
        expr {[info default $name $parameter value] ? [list $parameter $value] : [list $parameter]}
    }]
    list $parameters [info body $name]
}

# The commands that Tk's library loads on demand.
proc ::kornvm::index {} {
    auto_load_index
    lmap {name script} [array get ::auto_index] {
        if {![regexp {^(::)?(t?tk|bgerror$)} $name]} continue
        set name
    }
}

# A widget may be half destroyed when it lets go of its variable, so the value goes later.
proc ::kornvm::discard {name} {
    if {[trace info variable ::$name] eq ""} {
        unset -nocomplain ::$name
    }
}
