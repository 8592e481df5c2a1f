# differs from ksh: it has no READ_LIMIT, and no Tcl to start.
# Settings that hold numbers are not taken as expressions.
for name in JOBMAX TMOUT MAILCHECK READ_LIMIT SHLVL OPTIND RANDOM SECONDS LINENO PPID HISTSIZE COLUMNS LINES; do
	settings+=("$name=ran=1")
done
env "${settings[@]}" 'f=() { ran=1; }; ran=1' "$SUT" -c '
	: & wait; read x <<<a; getopts a x -a; : $JOBMAX $TMOUT $MAILCHECK $RANDOM $SECONDS $SHLVL
	select x in a; do :; done </dev/null; print ${ran-nothing}' 2>/dev/null     # expect: nothing

mkdir library
print 'print from ksh' >library/init.ksh
print 'puts "from tcl"' >library/init.tcl
export TKSH_LIBRARY=$PWD/library
"${SUT%/*}/tclksh" -c :
# expect: from ksh
# expect: from tcl
"${SUT%/*}/tclksh" -r -c 'print restricted'     # expect: restricted
"${SUT%/*}/tclksh" -p -c 'print privileged'     # expect: privileged
