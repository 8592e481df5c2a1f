# differs from ksh: there the second co-process races with the death of the first
{ trap 'sleep 0.1; exit' TERM; print ready; while :; do sleep 0.01; done; } |&
read -p
kill $!
print second |&
read -p word; print $word    # expect: second
