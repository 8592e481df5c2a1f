print before    # expect: before
if true; fi
# expect error: syntax-error-position.ksh:2:10: syntax error at line 2: `fi' unexpected
# expect error: if true; fi
# expect status: 3
