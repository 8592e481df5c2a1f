try() { "$SUT" -r -c "$1" 2>&1 | grep -c restricted; }
try 'PATH=/tmp'                                # expect: 1
try 'function f { typeset PATH=/tmp; }; f'     # expect: 1
try 'cd /'                                     # expect: 1
try '/bin/true'                                # expect: 1
try 'print x >file'                            # expect: 1
try 'set +r'                                   # expect: 1
