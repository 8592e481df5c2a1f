# differs from ksh: its limits are lower, and some of these crash it
function f { f; }
f; print "function $?"                 # expect: function 1
(x=x; print $((x))); print "value $?"  # expect: value 1
(x='eval "$x"'; eval "$x"); print "eval $?"    # expect: eval 1
eval "$(printf '%200000s' '' | tr ' ' '{' | sed 's/{/{ /g')" 2>/dev/null; print "nesting $?"    # expect: nesting 3
# expect error: recursion too deep
