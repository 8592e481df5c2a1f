# differs from ksh: it has no size limit, and gives status 2 for a count that is not whole
read --limit=.5 a <<< abc; print $?                       # expect: 1
# expect error: .5: bad number
READ_LIMIT=2.5 read a <<< abc; print $?                   # expect: 1
read -n 1.5 a <<< abc; print $?                           # expect: 1
read -N 4/2. a <<< abc; print $? $a                       # expect: 0 ab

function late { sleep .05; print $1; }
late one | read -t nan a; print $? $a                     # expect: 0 one
late two | read -t -1 a; print $? $a                      # expect: 0 two
late three | TMOUT=-1 read a; print $? $a                 # expect: 0 three
