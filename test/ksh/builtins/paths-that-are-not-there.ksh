touch file
cd file/.. 2>/dev/null; print $?       # expect: 1
cd missing/.. 2>/dev/null; print $?    # expect: 1
mkdir bin; print 'print mine' >bin/own; chmod +x bin/own
PATH=$PWD/bin
command -p own 2>/dev/null; print $?   # expect: 127
