# differs from ksh: these options of read are our own
# When the word after -p is a prompt, and when -s keeps a line out of the history.
HISTFILE=$PWD/history
read -p 'Name: ' a b <<< 'two words' 2>err; echo "$? $a $b"
wc -c <err
read -rp 'Continue? ' a <<< 'y\n'; print -r -- "$? $a ${Continue-unset}"
read -p '> ' <<< bare; echo "$REPLY"
read -p '' -r a <<< empty; echo "$a"
read --prompt=Name a <<< long; echo "$a"
a=old; { read -p a 2>/dev/null; echo "$? $a"; cat; } <<< untouched
read -p Name a <<< x 2>/dev/null; echo "$? $a"
read -sp 'Password: ' pw <<< secret1; echo $pw
read -s -p 'Password: ' pw <<< secret2; echo $pw
read --silent pw <<< secret3; echo $pw
read -s --prompt=Pin pw <<< secret4; echo $pw
read --mask pw <<< secret5; echo $pw
read -s line <<< remembered
grep -ac secret history; grep -ac remembered history
cat |&
print -p one; print -p two
read -p 'Name: ' a <<< stdin; echo $a
read -p a <<< stdin; echo $a
read -p 'a?text' <<< stdin; echo $a
exec 3>&p 3>&-; wait
