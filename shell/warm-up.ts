// Exercises the compilers, so that a start-up snapshot holds their functions ready to run. It touches no addon.
import { compiler } from '../compiler/index.ts';
import type { Language } from '../vm/bytecode/image.ts';
import { rehearse } from '../vm/tier/index.ts';
import { tcl, tk } from './personalities.ts';

const USUAL_KSH = `
function f { typeset -i n=$1; [[ $n == x* && -n $2 ]] && print "\${a[n]#y}" $((n + 1)) >&2; return 0; }
g() { while [ $i -lt 9 ]; do i=$(((i * 3 - $1) % 7 / 2 ^ i >> 1)); a[$i]=\${i:-0}; done; echo a$i 'b' "$@"; }
for i in a; do case $i in a | b*) x=$(f) ;; esac; done | while :; do if ((i++ <= 1)); then :; else break; fi; done
`;

const USUAL_TCL = `
proc f {a} { return $a }; foreach {k v} $a { if {$k eq "x" && ![info exists b($k)]} { lappend c "$k [f $v]" } else break }
for {set i 0} {$i < 9} {incr i} { switch -- $i { 1 { append s [expr {$i * 2.0 / 3 - 1 % max(4, 5)}] } default { catch f } } }
`;

export function warmUp(language: Language): void {
  if (language === 'tcl') {
    tcl();
    tk();
    rehearse(compiler.tcl().compile(USUAL_TCL, 'body'));
    return;
  }
  const context = { alias: () => undefined, isType: () => false, posix: () => false };
  compiler.commands({ text: USUAL_KSH }, context).next();
  rehearse(compiler.script({ text: USUAL_KSH }, context));
}
