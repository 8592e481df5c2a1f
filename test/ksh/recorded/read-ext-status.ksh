# differs from ksh: these options of read are our own
# Polling, partial input, detailed statuses and the size limit.
exec 2>/dev/null
mkfifo p; exec 3<>p
read --poll -u3; echo $?
echo data >&3; read --poll -u3; echo $?; read -u3 a; echo $a
read --poll </dev/null; echo $?
printf par >&3; a=old; read -t .3 --partial -u3 a; echo $? $a
a=old; read --detailed-status -t .1 -u3 a; echo $? $a
read --detailed-status a <<< fine; echo $? $a
read --detailed-status a </dev/null; echo $?
readonly ro=1; read --detailed-status ro a <<< 'x y'; echo $? $ro $a
read --detailed-status -u8 a; echo $? $a
read --detailed-status 1x <<< v; echo $?
read --detailed-status -Z a; echo $?
read --no-such-option a; echo $?
read --limit=5 a <<< 12345; echo $? $a
printf '123456789\n' | { read --limit=5 a; echo "$? [$a]"; cat; }
READ_LIMIT=3; read a <<< éé; echo "$? [$a]"
read --limit=0 a <<< unlimited; echo $? $a
READ_LIMIT=100000; yes | tr -d '\n' | read a; echo $?
