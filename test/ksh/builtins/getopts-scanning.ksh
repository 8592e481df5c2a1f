# Grouped letters, long options and numbers; assigning OPTIND starts again even in the middle of a word.
getopts abc option -ab; OPTIND=1; getopts abc option -cb
print $option    # expect: c
function scan {
	typeset option found=
	while getopts "$usage" option; do found+="$option=$OPTARG "; done
	print -r -- "${found}at $OPTIND"
}
usage=':ab:n#'
scan -abx -n12a -z -b    # expect: a= b=x n=12a a= ?=z :=b at 5
usage='[-][c:color?Colour.][10:dry-run?Do nothing.][n:count?Repeat.]#[times]'
scan --nocolor --dry --count=0x10 file    # expect: c=0 10=1 n=16 at 4
scan -q >/dev/null
# expect error: -q: unknown option
# expect status: 2
