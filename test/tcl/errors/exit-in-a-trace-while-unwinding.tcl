proc leave args {puts leaving; exit 3}
proc inner {} {
    set x 1
    trace add variable x unset leave
    error boom
}
proc outer {} {
    set y 1
    trace add variable y unset {puts "not after exit";#}
    catch inner
    puts "not reached"
}
outer                                                     ;# expect: leaving
# expect status: 3
