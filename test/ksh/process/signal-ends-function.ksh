# A signal whose trap belongs to the caller ends the function first.
trap 'print trapped' USR1
function f { kill -USR1 $$; print no; }
f    # expect: trapped
print $?    # expect: 266
