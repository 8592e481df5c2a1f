# A NUL in an expression is a syntax error, whether or not expansions stand beside it.
# differs from ksh: it refuses the whole file
one=1
for expression in '1 + \0' '$one + \0' '$one + $one * \0' 'one /= \0'; do
	printf ":\\nprint \$(( $expression ))" >script
	(. ./script) 2>&1 | grep -c 'arithmetic syntax error'
done
# expect: 1
# expect: 1
# expect: 1
# expect: 1
