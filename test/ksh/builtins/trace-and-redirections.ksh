# The line that shows a command goes to standard error as it was before the command's own redirections.
exec 2>trace
function noisy { print -u2 inside; }
set -x
x=$(noisy 2>&1)
{ y=1; } 2>group
set +x
print -r "$x"                # expect: inside
grep -c '^+ noisy' trace     # expect: 1
grep -c '^+ y=1' group       # expect: 1
PS4='$((1/0))'
set -x
print on                     # expect: on
