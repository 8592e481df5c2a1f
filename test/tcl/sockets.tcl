proc accept {channel address port} { puts $channel [string toupper [gets $channel]]; close $channel }
set server [socket -server accept -myaddr 127.0.0.1 0]
set client [socket 127.0.0.1 [lindex [fconfigure $server -sockname] 2]]
puts $client hello
flush $client
fileevent $client readable {set answer [gets $client]}
vwait answer
puts $answer    ;# expect: HELLO
