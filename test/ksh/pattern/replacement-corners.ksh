# An empty match counts at every place but the end of another match.
text=test; print -r -- "${text//*(e)/#}"                  # expect: #t#s#t#
text='a one b'; print -r -- "${text//~(E)\<.\>/_}"        # expect: _ one _
text='f(a(b)c)d'; print -r -- "${text/%(())/X}"           # expect: fXd
print -r -- "${text/?@(*%(()))*/\1}"                      # expect: (a(b)c)
# In case, but not in [[ ]], a bar that comes from a variable separates alternatives.
choices='a|b'
case b in $choices) print selected; esac                  # expect: selected
[[ b == $choices ]]; print $?                             # expect: 1
