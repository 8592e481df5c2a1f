# differs from ksh: there two of the lines are now and then the same
# Each job draws its own numbers, and a local SECONDS counts.
RANDOM=1
for job in 1 2 3; do { print $RANDOM $RANDOM $RANDOM >>draws; } & done
wait
sort -u draws | wc -l    # expect: 3
RANDOM=1; first=$RANDOM; RANDOM=1
((first == RANDOM)) && print repeatable    # expect: repeatable
function timed { typeset -F3 SECONDS=0; sleep 0.05; ((SECONDS >= 0.04)) && print counts; }
timed    # expect: counts
