# After =~, quotes make wildcards and groups literal, but not anchors, dots or pluses. A backslash makes any literal.
anchored=^ab
[[ abc =~ "^a.c$" && abc =~ "$anchored" && aa =~ 'a+$' ]] && print special      # expect: special
[[ abc =~ "a.*" || a =~ "[a]" || a =~ "(a)" || abc =~ a\.c ]] || print literal    # expect: literal
[[ 'a+$' =~ a\+\$ ]] && print escaped                                             # expect: escaped
