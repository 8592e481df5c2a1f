# Lines keep their numbers, and aliases their reach, though the text that has run is dropped.
"$SUT" <<'END'
alias say='print ' word=expanded
say
print word
say word $LINENO
cat <<TEXT
text
TEXT

print $LINENO
END
# expect:
# expect: word
# expect: expanded 4
# expect: text
# expect: 9
