# Where a command's status is tested, errexit is off in its substitutions and jobs too.
set -e
if x=$(false; echo a); then echo $x; fi        # expect: a
x=${ false; echo b; } && echo $x               # expect: b
! echo $(false; echo c)                        # expect: c
{ { false; echo d; } & wait; } || :            # expect: d
cat <(false; echo e) || :                      # expect: e
echo $(false; echo no).                        # expect: .
cat <(false; echo no)
