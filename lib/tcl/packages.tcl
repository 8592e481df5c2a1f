# Finds packages: modules on the module path, and then the pkgIndex.tcl files in and under auto_path.

namespace eval ::tcl::tm {
    variable paths {}
    namespace export path
    namespace ensemble create -command path -map {add add remove remove list list}
}

proc ::tcl::tm::add args {
    variable paths
    foreach path $args {
        if {$path in $paths} continue
        foreach known $paths {
            if {[string first $path/ $known] == 0} {
                return -code error "$path is ancestor of existing module path $known."
            }
            if {[string first $known/ $path] == 0} {
                return -code error "$path is subdirectory of existing module path $known."
            }
        }
        set paths [linsert $paths 0 $path]
    }
}

proc ::tcl::tm::remove args {
    variable paths
    set paths [lmap path $paths {if {$path in $args} continue; set path}]
    return
}

proc ::tcl::tm::list {} {
    variable paths
    return $paths
}

proc ::tcl::tm::roots {roots} {
    foreach root $roots {
        add {*}[lmap folder {8.6 8.5 8.4 8.3 8.2 8.1 8.0 site-tcl} {file join $root tcl8 $folder}]
    }
}

proc ::tcl::tm::UnknownHandler {fallback name args} {
    variable paths
    set folder [file dirname [string map {:: /} $name]]
    set prefix [expr {$folder eq "." ? "" : "[string map {/ ::} $folder]::"}]
    foreach path $paths {
        foreach file [glob -nocomplain -directory [string trimright $path/$folder ./] *.tm] {
            if {![regexp {^([_[:alpha:]][:_[:alnum:]]*)-(\d+(?:[.ab]\d+)*)\.tm$} [file tail $file] -> tail version]} continue
            if {[package ifneeded $prefix$tail $version] ne ""} continue
            package ifneeded $prefix$tail $version \
                "[::list package provide $prefix$tail $version];[::list source -encoding utf-8 $file]"
        }
    }
    foreach version [package versions $name] {
        if {[package vsatisfies $version {*}$args]} return
    }
    if {[llength $fallback] > 0} {
        uplevel 1 [::list {*}$fallback $name {*}$args]
    }
}

# An index expects its directory in `dir`, and may extend auto_path.
proc ::tcl::ReadPackageIndex {dir} {
    global auto_path env
    if {[catch {source [file join $dir pkgIndex.tcl]} message]} {
        tclLog "error reading package index file [file join $dir pkgIndex.tcl]: $message"
    }
}

# Earlier directories are read last, so that they win.
proc tclPkgUnknown {name args} {
    set searched {}
    while {[info exists ::auto_path]} {
        set pending [lmap root $::auto_path {if {$root in $searched} continue; set root}]
        if {[llength $pending] == 0} break
        set root [lindex $pending end]
        lappend searched $root
        foreach index [glob -nocomplain -directory $root */pkgIndex.tcl pkgIndex.tcl] {
            if {[file readable $index] && [incr seen($index)] == 1} {
                ::tcl::ReadPackageIndex [file dirname $index]
            }
        }
    }
}

apply {{} {
    roots [::list [file dirname [info library]]]
    catch {add [file join [info library] tcl8]}
    foreach name [lsort [array names ::env -regexp {^TCL8[._][0-6]_TM_PATH$}]] {
        add {*}[split $::env($name) :]
    }
} ::tcl::tm}
