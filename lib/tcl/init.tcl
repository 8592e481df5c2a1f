# What every interpreter starts with: unknown commands, auto-loading, and the search for packages.

proc unknown args {
    set name [lindex $args 0]
    set caller [uplevel 1 {::namespace current}]
    if {![info exists ::auto_noload] && ![info exists ::tcl::loading($name)]} {
        set ::tcl::loading($name) 1
        try {
            set found [auto_load $name $caller]
        } finally {
            unset ::tcl::loading($name)
        }
        if {$found} {
            tailcall {*}$args
        }
    }
    if {[::tcl::IsShellBuiltin $name]} {
        tailcall ::tcl::ShellBuiltin {*}$args
    }
    return -code error -errorcode [list TCL LOOKUP COMMAND $name] "invalid command name \"$name\""
}

# The names under which an index may list a command that is used in a namespace.
proc auto_qualify {cmd namespace} {
    set separators [regsub -all {::+} $cmd :: cmd]
    if {[string match ::* $cmd]} {
        return [list [expr {$separators > 1 ? $cmd : [string range $cmd 2 end]}]]
    }
    set global [expr {$separators > 0 ? "::$cmd" : $cmd}]
    if {$namespace eq "::"} {
        return [list $global]
    }
    list ${namespace}::$cmd $global
}

proc auto_load {cmd {namespace {}}} {
    global auto_index
    if {$namespace eq ""} {
        set namespace [uplevel 1 {::namespace current}]
    }
    set names [list {*}[auto_qualify $cmd $namespace] $cmd]
    foreach pass {known indexed} {
        if {$pass eq "indexed" && ![auto_load_index]} break
        foreach name $names {
            if {![info exists auto_index($name)]} continue
            namespace eval :: $auto_index($name)
            if {[namespace which -command $name] ne ""} {
                return 1
            }
        }
    }
    return 0
}

# Reads the tclIndex files of auto_path, if that has changed. Earlier directories win, and this one over all.
proc auto_load_index {} {
    global auto_index auto_path
    if {![info exists auto_path] || ([info exists ::tcl::indexedPath] && $::tcl::indexedPath eq $auto_path)} {
        return 0
    }
    set ::tcl::indexedPath $auto_path
    foreach dir [lreverse [list $::tcl::ownLibrary {*}$auto_path]] {
        if {[file isfile [file join $dir tclIndex]]} {
            source [file join $dir tclIndex]
        }
    }
    return 1
}

proc auto_import {pattern} {
    global auto_index
    if {![string match *::* $pattern]} return
    auto_load_index
    foreach qualified [auto_qualify $pattern [uplevel 1 {::namespace current}]] {
        foreach name [array names auto_index $qualified] {
            if {[namespace which -command $name] eq "" && [namespace qualifiers $qualified] eq [namespace qualifiers $name]} {
                namespace eval :: $auto_index($name)
            }
        }
    }
}

proc auto_execok {name} {
    set directories [list {}]
    if {![string match */* $name]} {
        set directories [lmap dir [split [expr {[info exists ::env(PATH)] ? $::env(PATH) : ""}] :] {
            expr {$dir eq "" ? "." : $dir}
        }]
    }
    foreach dir $directories {
        set file [file join $dir $name]
        if {[file executable $file] && ![file isdirectory $file]} {
            return [list $file]
        }
    }
}

proc tclLog {string} {
    catch {puts stderr $string}
}

apply {dir {
    global auto_index
    source $dir/tclIndex
}} $::tcl::ownLibrary
namespace eval ::tcl::tm {}
package unknown {::tcl::tm::UnknownHandler ::tclPkgUnknown}
