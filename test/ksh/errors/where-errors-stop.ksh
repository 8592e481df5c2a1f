# An error ends the nearest eval, dot script or `function`. That of a special builtin passes the first two.
exec 2>/dev/null
eval 'print ${unset?}; print no'; print "eval $?"    # expect: eval 1
eval 'if'; print "syntax $?"                         # expect: syntax 3
function f { shift 5; print no; }
f; print "function $?"                               # expect: function 1
readonly fixed=1
fixed=2 true; print "prefix $?"                      # expect: prefix 1
eval 'shift 5'
print no
# expect status: 1
