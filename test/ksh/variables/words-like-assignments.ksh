# In an array of words, key=value is one more word.
options=(fast)
options+=(mode=x "size=1 2")
options+=(if=in true)
typeset -p options    # expect: typeset -a options=(fast mode\=x size\='1 2' if\=in true)
eval "copy=$(print -v options)"
print ${#copy[@]}    # expect: 5
records=( (n=1) )
records+=(n=2)
print ${records[1].n}    # expect: 2
