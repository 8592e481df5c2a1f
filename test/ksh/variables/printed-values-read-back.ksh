# differs from ksh: it cannot read back the nested indexed arrays that it prints
grid[1][2]=a grid[3][0]='b c'
record=(name='x y'; typeset -A map=([k]=v); inner=(integer n=2))
saved=$(typeset -p grid record)
unset grid record
eval "$saved"
print "${grid[1][2]}/${grid[3][0]}/${record.map[k]}/${record.inner.n}"    # expect: a/b c/v/2
set --; none=("$@"); print ${#none[@]}                                    # expect: 0
