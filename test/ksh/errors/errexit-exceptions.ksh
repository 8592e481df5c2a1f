set -e
count=0
((count++))
print arithmetic                     # expect: arithmetic
function f { false; print inside; }
f                                    # expect: inside
[[ a == b ]]
print no
# expect status: 1
