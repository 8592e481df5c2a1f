# A name that has been looked up, even in a hot loop, follows what is defined and deleted later.
oo::class create Box { method show {} { label } }
proc label {} { return global }
set box [Box new]
proc ask {} { $::box show }
for {set i 0} {$i < 100} {incr i} { ask }
proc [info object namespace $box]::label {} { return own }
puts [ask]    ;# expect: own
$box destroy
puts [catch ask message]:[string match {invalid command name*} $message]    ;# expect: 1:1
Box create $box
puts [ask]    ;# expect: global

namespace eval tools { namespace export *; namespace ensemble create; coroutine step apply {{} { yield; yield first }} }
puts [tools step]    ;# expect: first
tools step
catch {tools step} message
puts $message    ;# expect: unknown subcommand "step": namespace ::tools does not export any commands

namespace eval store { variable count 1 }
proc count {} { set ::store::count }
count
namespace delete store
puts [catch count]    ;# expect: 1
namespace eval store { variable count 2 }
puts [count]    ;# expect: 2

# A declared variable is there for a method that does not mention it, unless a parameter hides it.
oo::class create Pair {
    variable left right
    constructor {} { set left 1; set right 2 }
    method get {name} { set $name }
    method hide {left} { list $left $right }
}
Pair create pair
puts "[pair get right] [pair hide 9] [pair get left]"    ;# expect: 2 9 2 1
