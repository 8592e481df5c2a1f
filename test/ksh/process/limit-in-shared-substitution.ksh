# A subshell that sets a limit or a trap becomes a process, but must still collect the output of its own ${ ...; }.
print "$( (x=${ ulimit -t 100; print inner; }; print $x) )"    # expect: inner
(x=${ trap : USR1; print trapped; }; print $x)                 # expect: trapped
