// Exercises the compilers, so that a start-up snapshot holds their functions ready to run. It touches no addon.
import { compiler } from '../compiler/index.ts';
import { rehearse } from '../vm/tier/index.ts';

const USUAL_CONSTRUCTS = `
function f { typeset -i n=$1; [[ $n == x* && -n $2 ]] && print "\${a[n]#y}" $((n + 1)) >&2; return 0; }
g() { while [ $i -lt 9 ]; do i=$(((i * 3 - $1) % 7 / 2 ^ i >> 1)); a[$i]=\${i:-0}; done; echo a$i 'b' "$@"; }
for i in a; do case $i in a | b*) x=$(f) ;; esac; done | while :; do if ((i++ <= 1)); then :; else break; fi; done
`;

export function warmUp(): void {
  const context = { alias: () => undefined, isType: () => false, posix: () => false };
  compiler.commands({ text: USUAL_CONSTRUCTS }, context).next();
  rehearse(compiler.script({ text: USUAL_CONSTRUCTS }, context));
}
