# Words after a lone test are ignored, which old scripts rely on for patterns and unquoted values.
touch a.c b.c c.c
for words in '-f a.c b.c' '-f *.c' '! -f *.c' '-z x y' 'x = x y' '-f a.c -a x y' 'a b c' 'a b c d'; do
	[ $words ] 2>/dev/null
	statuses+=$?
done
print $statuses    # expect: 00110222
