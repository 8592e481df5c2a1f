export level=$SHLVL
exec sh -c 'echo $((level - SHLVL))'    # expect: 1
