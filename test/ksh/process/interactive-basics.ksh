# An interactive shell prompts, survives errors, and appends what it reads to its history file.
print -r 'print one
fi
shift 9
print "two
three"' | HISTFILE=$PWD/history ENV=/dev/null PS1='[1]' PS2='[2]' "$SUT" -i 2>errors
# expect: one
# expect: two
# expect: three
[[ $(<errors) == *'[1]'*'[2]'* ]] && print prompted    # expect: prompted
grep -ac 'print one' history                           # expect: 1
