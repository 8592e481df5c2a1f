mkdir -p bin/tool
PATH=$PWD/bin
tool; print $?    # expect: 126
# expect error: tool: cannot execute [Is a directory]
