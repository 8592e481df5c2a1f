# A script and its children see what the caller set up, not what Node would make of it.
NODE_OPTIONS=--no-such-flag "$SUT" -c 'print -- "$NODE_OPTIONS"; printenv NODE_OPTIONS'
# expect: --no-such-flag
# expect: --no-such-flag

"$SUT" -c 'print seven >&7; sh -c "echo child >&7"' 7>&1
# expect: seven
# expect: child

env --ignore-signal=HUP "$SUT" -c 'kill -HUP $$; print survived'    # expect: survived

sh -c 'ulimit -Sn 200; exec "$SUT" -c "sh -c \"ulimit -Sn\""'       # expect: 200
