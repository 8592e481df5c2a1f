# differs from ksh: these options of read are our own
# On a terminal (made by util-linux script) a password is neither shown nor saved.
cat >ask <<'E'
HISTFILE=$PWD/history
before=$(stty -g)
read -sp 'Password: ' pw
echo "$? ${#pw}" >>results
[[ $(stty -g) == "$before" ]] && echo restored >>results
read -p 'Name: ' name
echo "$? $name" >>results
read -s -t 1 -p 'Pin: ' pin
echo "$(($? != 0)) ${pin:-none}" >>results
[[ $(stty -g) == "$before" ]] && echo restored >>results
echo finished
E
shown() { typeset -i n=0; until grep -aq "$1" screen || ((++n > 50)); do sleep .1; done; }
: >screen; : >history
{ shown Password:; echo hunter22; shown Name:; echo visible; shown finished; } |
	SHELL=/bin/sh script -qfc '"$SUT" ask' /dev/null >screen
cat results
for word in Password: hunter22 visible Pin:; do echo "screen $word $(grep -ac $word screen)"; done
echo "history $(grep -ac hunter22 history)"
