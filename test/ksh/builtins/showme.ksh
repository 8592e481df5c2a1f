# Under showme, a command after a spare semicolon is traced and not run.
exec 2>trace
set -o showme
; touch made$((1 + 1)) 'a b'
print yes; ; print no     # expect: yes
[[ -e made2 ]] || cat trace
# expect: + touch made2 'a b'
# expect: + print no
