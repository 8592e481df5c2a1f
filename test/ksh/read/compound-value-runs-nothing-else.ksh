# differs from ksh: it reports the text after the value in its own way
read -C value <<< '(x=1); print oops'
print $?    # expect: 3
# expect error: a compound value in parentheses is expected
