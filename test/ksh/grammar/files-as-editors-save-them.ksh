# differs from ksh: it takes a mark or a carriage return as part of a word
printf '\357\273\277if :; then\r\nprint marked\r\nfi\r\n' >windows
"$SUT" windows                            # expect: marked
. ./windows                               # expect: marked
for order in LE BE; do
	printf '\357\273\277print wide é\n' | iconv -f UTF-8 -t UTF-16$order >wide
	"$SUT" wide
done
# expect: wide é
# expect: wide é
printf 'x=a\r\nprint ${#x}\n' >mixed
"$SUT" mixed                              # expect: 2
printf '\177ELF\0\0' >binary
"$SUT" binary; print $?                   # expect: 126
