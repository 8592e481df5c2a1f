# A local is not exported merely because the global that it hides is.
export A=1
function f { typeset A=2; sh -c 'echo "[$A]"'; }
f    # expect: []
