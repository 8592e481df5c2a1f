# Runs in Tk's own interpreter, once Tk is loaded. ::kornvm::vm asks something of the VM.

# A command that Tk's scripts miss may be the program's: a wrapped widget, a replaced procedure, tkerror.
rename unknown ::kornvm::unknown
proc unknown {name args} {
    foreach candidate [list [uplevel 1 {namespace current}]::$name $name] {
        if {[::kornvm::vm has $candidate]} {
            tailcall ::kornvm::vm call $candidate {*}$args
        }
    }
    tailcall ::kornvm::unknown $name {*}$args
}

interp alias {} exit {} ::kornvm::vm call exit
interp bgerror {} {::kornvm::vm background}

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

# The commands that Tk's library loads on demand.
proc ::kornvm::index {} {
    auto_load_index
    lmap {name script} [array get ::auto_index] {
        if {![regexp {^(::)?(t?tk|bgerror$)} $name]} continue
        set name
    }
}

# Makes the VM hear of a write to the variable before the widgets do.
proc ::kornvm::watch {name} {
    unwatch $name
    uplevel #0 [list trace add variable $name write [list ::kornvm::vm written $name]]
}

proc ::kornvm::unwatch {name} {
    uplevel #0 [list trace remove variable $name write [list ::kornvm::vm written $name]]
}

# Readies a variable to be linked. An earlier link may have left an array where a scalar is to be, or the reverse.
proc ::kornvm::prepare {name} {
    set isElement [regexp {^([^(]*)\(.*\)$} $name -> base]
    if {!$isElement} {
        set base $name
    }
    namespace eval ::[namespace qualifiers $base] {}
    if {[array exists ::$base] != $isElement || !$isElement} {
        unset -nocomplain ::$base
    } else {
        unset -nocomplain ::$name
    }
}

# Its widget may be half destroyed, so the value goes later.
proc ::kornvm::release {name} {
    unwatch $name
    after idle [list apply {name {
        if {[trace info variable ::$name] eq ""} {unset -nocomplain ::$name}
    }} $name]
}
