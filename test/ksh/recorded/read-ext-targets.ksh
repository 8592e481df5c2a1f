# differs from ksh: these options of read are our own
# Keys, echoing, scope and export; terminal options do nothing on other input.
printf 'Yx' | { read -q -u0 a; echo $? $a; read -q -u0 a; echo $? $a; }
printf 'a b\n' | { read -k -u0 a; read -k2 -u0 b; echo "[$a][$b]"; }
read --echo a b <<< 'one two'; echo "$b"
a=old; read --echo-only a <<< shown; echo $a
echo "[$(read --echo-only <<< captured)]"
read --export e <<< out; printenv e
read --unexport e <<< in; printenv e || echo "private $e"
function f { read --local v <<< inner; echo $v; }
v=outer; f; echo $v
function g { typeset v=mine; read --global v <<< set; echo $v; }
g; echo $v
read -e -i default a <<< typed; echo $a
read --line-editing --initial=default a <<< ''; echo "[$a]"
read --ps1 --right-prompt=R a <<< quiet 2>err; echo $a; wc -c <err
