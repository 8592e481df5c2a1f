# The message of an error has nowhere to go, which ends only the subshell that writes it.
{ until [[ -e closed ]]; do sleep 0.01; done; (: ${unset?}; print reached >file); } 2>&1 | { exec <&-; : >closed; }
sleep 0.2
[[ -e file ]] || print survived    # expect: survived
