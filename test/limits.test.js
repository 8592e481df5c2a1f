// Each limit ends a script with a short message. `npm run test:limits` adds the rows that take seconds or gigabytes.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { LIMITS } from '../vm/limits.ts';
import { isSanitized, programPath, runProgram, withTemporaryFolder } from './support/run.js';

const nested = (open, core, close, depth) => `${open.repeat(depth)}${core}${close.repeat(depth)}`;
const FAR = 20_000;
/** What docs/limits.md promises where only the stack sets a bound. */
const [NESTING, CHAIN] = [400, 2000];
const manyAs = (count) => `a=$(printf %0${count}d 0); a=\${a//0/a}`;

/** Rows of a name, a script, and the message of its failure. */
const PAST = {
  ksh: [
    ['groups', nested('{ ', ':', '; }', FAR), /nested too deeply/],
    ['substitutions', `: ${nested('$(: ', '', ')', FAR)}`, /nested too deeply/],
    ['parentheses in arithmetic', `: $((${nested('(', '1', ')', FAR * 10)}))`, /nested too deeply/],
    ['groups in a pattern', `[[ a == ${nested('@(', 'a', ')', LIMITS.patternGroups + 1)} ]]`, /nested too deeply/],
    ['functions', 'function f { f; }; f', /f: recursion too deep/],
    ['eval', `a='eval $a'; eval $a`, /recursion too deep/],
    ['calls in substitutions', 'f() { x=$(f); }; f', /recursion too deep/],
    ['expressions in variables', 'a=a; : $((a))', /a: recursion too deep/],
    ['brace expansion', `: ${'{a,b}'.repeat(40)}`, /brace expansion is too large/],
    ['a value', 'typeset -L2000000000 a=b', /value is too large/],
    ['a subscript', `a[${LIMITS.arraySize}]=x`, /subscript out of range/],
    ['a descriptor', `x=${LIMITS.descriptors}; exec {x}>&-; (:)`, /x: bad file unit number/],
    ['a width', `printf %${LIMITS.fieldWidth + 1}s`, /width or precision is too large/],
  ],
  tcl: [
    ['brackets', `puts ${nested('[list ', 'a', ']', FAR * 10)}`, /too deep/],
    ['bodies', nested('if 1 {', '', '}', LIMITS.tclBodies + 1), /nested too deeply/],
    ['procedures', 'proc f {} {f}; f', /too many nested evaluations/],
    ['a value', 'set a x; while 1 {append a $a}', /value is too large/],
    ['lrepeat', `lrepeat ${LIMITS.listLength + 1} a`, /max length of a Tcl list/],
    ['a power', 'expr {7 ** 200000000}', /exponent too large/],
  ],
};

const FAR_PAST = {
  ksh: [
    ['an eval that grows', `x='eval eval "$x"'; eval "$x"`, /recursion too deep/],
    ['dot scripts', '. "$0"', /recursion too deep/],
    ['a value that doubles', 'a=x; while :; do a=$a$a; done', /value is too large/],
    ['words that double', 'set -- a; while :; do set -- "$@" "$@"; done', /too many words/],
    ['split fields', 'a="x "; for i in {1..25}; do a=$a$a; done; set -- $a', /too many words/],
    ['an associative array', 'typeset -A a; while :; do a[$((i++))]=x; done', /array is too large/],
    ['the output of a program', 'x=$(yes)', /value is too large/],
    ['a file with no end', 'x=$(</dev/zero)', /value is too large/],
    ['memory, in one expansion', 'a=$(printf %100000000s); b=${a// /x}', /out of memory/],
    ['a record', 'read x </dev/zero', /over the size limit/],
    ['a line of a script', '"$SUT" </dev/zero', /input line is too long/],
    [
      'memory, little by little',
      `trap 'print -u2 cleaned' EXIT; typeset -u a; s=$(printf %01000d 0); while :; do a[i++]=x$s; done`,
      /out of memory\ncleaned\n$/,
    ],
    [
      'memory, all at once',
      'typeset -u a; s=x; for i in {1..27}; do s=$s$s; done; for i in {1..99}; do a[i]=$s; done',
      /out of memory/,
    ],
  ],
  tcl: [
    ['a raised recursion limit', 'interp recursionlimit {} 100000000; proc f {} {f}; f', /too many nested evaluations/],
    ['a list that doubles', 'set a x; while 1 {set a [concat $a $a]; llength $a}', /max length|out of memory/],
    ['words that double', 'set a x; while 1 {lappend a {*}$a}', /too many words/],
    ['a list that grows', 'while 1 {lappend a [incr i]}', /max length of a Tcl list/],
    ['a dictionary', 'while 1 {dict set a [incr i] x}', /dictionary is too large/],
    ['split', 'split [string repeat a 200000000] {}', /max length of a Tcl list/],
    ['a product', 'set a 3; while 1 {set a [expr {$a * $a}]}', /too large to represent/],
    ['a line', 'gets [open /dev/zero]', /input line is too long/],
    ['the output of a program', 'exec yes', /value is too large/],
  ],
};

/** Each prints "ok". */
const WITHIN = {
  ksh: [
    [
      'nesting',
      [
        nested('{ ', ':', '; }', NESTING),
        `: ${nested('${a:-', 'b', '}', NESTING)} $((${nested('(', '1', ')', NESTING)})) $((${'1+'.repeat(CHAIN)}1))`,
        `if false; then :; ${'elif false; then :; '.repeat(CHAIN)} fi`,
        `${': && '.repeat(CHAIN)} echo ${nested('$(echo ', 'ok', ')', NESTING)}`,
      ].join('\n'),
    ],
    [
      'a hot loop inside many',
      `${nested('for i in 1; do ', 'for j in {1..999}; do :; done', '; done', NESTING)}; echo ok`,
    ],
    [
      'loops that must not copy what is left',
      `set -- {1..200000}; a=("$@") s="é $*"; while (($#)); do : \${a[@]:i:1} \${@:2:1} \${s:i++:1} \${#s}; shift; done
      while [[ $s == *' '* ]]; do s=\${s#* }; done; b[4000000]=1; for i in {1..3000}; do : "\${b[@]}"; done; echo ok`,
    ],
    ['a long script on standard input', `{ yes x=${'a'.repeat(2000)} | head -5000; echo echo ok; } | "$SUT"`],
    ['recursion', `function f { ((++n == ${LIMITS.calls - 10})) && echo ok || f; }; f`],
    [
      'patterns that defeat backtracking',
      `${manyAs(20_000)}; p='${'*a'.repeat(5000)}*b'; [[ $a == $p || $a == +(+(a)|a)b || $a =~ (a+|a)+b ]] ||
      [[ \${a#$p} == $a && \${a%%$p} == $a && \${a/$p} == $a && \${a}b == $p ]] && echo ok`,
    ],
  ],
  tcl: [
    [
      'nesting',
      `${nested('foreach i 1 {', `time {expr {${nested('(', '1', ')', NESTING)} ${'+1'.repeat(CHAIN)}}} 99`, '}', NESTING)}
      puts ${nested('[list ', 'ok', ']', NESTING)}`,
    ],
    [
      'patterns that defeat backtracking',
      `set a [string repeat a 5000]; if {![string match ${'*a'.repeat(40)}*b $a] && ![regexp {(a+|a)+b} $a]} {puts ok}`,
    ],
  ],
};

const everything = process.env.LIMITS === 'all';
/** Processor time stands in for the clock, which a busy machine stretches. ASan reserves terabytes. */
const BOUNDS = isSanitized ? [] : ['--cpu=10', '--data=2147483648'];

function run(language, script, tier) {
  return withTemporaryFolder((folder) => {
    const [path, program] = [join(folder, `script.${language}`), programPath('kornvm')];
    writeFileSync(path, script);
    return runProgram('prlimit', [...BOUNDS, program, path], { env: { KORNVM_JIT: tier, SUT: program }, seconds: 90 });
  });
}

async function eachRow(table, tiers, check) {
  for (const [language, rows] of Object.entries(table)) {
    for (const [name, script, message] of rows) {
      for (const tier of tiers) check(`${language}, ${name}, ${tier}`, await run(language, script, tier), message);
    }
  }
}

function checkFailure(name, { ending, stderr }, message) {
  t.match(ending, /^exit [1-9]/, `${name}: fails`);
  t.match(`${stderr}`, message, `${name}: says why`);
  t.ok(stderr.length < 800, `${name}: is brief`);
}

await eachRow(PAST, everything ? ['off', 'forced'] : ['forced'], checkFailure);
await eachRow(WITHIN, everything ? ['off', 'on'] : ['on'], (name, { stdout, stderr }) =>
  t.equal(`${stdout}${stderr}`, 'ok\n', name),
);
if (everything) await eachRow(FAR_PAST, ['on'], checkFailure);

const page = readFileSync('docs/limits.md', 'utf8');
for (const [name, figure] of Object.entries({ ...LIMITS, NESTING, CHAIN }))
  t.match(page, new RegExp(`\\| (at least )?${figure.toLocaleString('en')}\\b`), `the manual gives ${name}`);
