# differs from ksh: there a substitution waits for its jobs unless it is a process
# A job's own redirections stand, so it does not hold the shell's output open.
function daemon { until [[ -e gate ]]; do sleep 0.02; done; }
print "$(daemon >/dev/null 2>&1 &)function"                       # expect: function
print "$({ daemon; :; } >/dev/null 2>&1 &)group"                  # expect: group
print "$( (daemon; :) >/dev/null 2>&1 &)subshell"                 # expect: subshell
print "$(daemon 2>&1 | cat >/dev/null 2>&1 &)pipeline"            # expect: pipeline
: >gate

{ trap 'print bye' EXIT; } >log &
wait; print "log: $(<log)"    # expect: log: bye
{ trap 'print bye' EXIT; : >log; } &
wait                          # expect: bye
sleep 0.2
