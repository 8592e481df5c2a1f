proc parray {a {pattern *}} {
    upvar 1 $a array
    if {![array exists array]} {
        return -code error "\"$a\" isn't an array"
    }
    set keys [lsort [array names array $pattern]]
    set width [tcl::mathfunc::max 0 {*}[lmap key $keys {string length ${a}($key)}]]
    foreach key $keys {
        puts [format {%-*s = %s} $width ${a}($key) $array($key)]
    }
}
