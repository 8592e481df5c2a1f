# differs from ksh: it has no Tcl
print "${tksh_version-none}"      # expect: none
builtin tclinit
tclinit
tclinit
print $(tcl_expr '2 ** 70')       # expect: 1180591620717411303424
