// Small random ksh programs that exercise expansions, quoting, patterns, arithmetic and splitting.
import { seeded } from './seeded.js';

/** Each program runs in a subshell of this, with `show` to make its fields visible. */
const PROLOGUE = `
show() { for field do print -rn -- "<$field>"; done; print; }
: >alpha >beta >a.c >b.c
`;

const VALUES = [
  "''",
  'a',
  'abc',
  "'a b'",
  "' a  b '",
  'a:b::c',
  ':a:',
  "'*'",
  "'a*'",
  "'?.c'",
  'abcabc',
  '/usr/lib/x.tar.gz',
  '12',
  "$'a\\tb\\nc'",
  'é€',
];
const SEPARATORS = ["' '", ':', "' :'", "''", 'a', "$' \\t\\n'"];
const ATOMS = [
  'a',
  'b',
  'c',
  '?',
  '*',
  '*',
  '[ab]',
  '[!a]',
  '[a-c]',
  '/',
  '.',
  ':',
  '\\*',
  '"*"',
  "'a'",
  '[[:alpha:]]',
];
const BINARY = ['+', '-', '*', '/', '%', '<', '<=', '>', '>=', '==', '!=', '&', '|', '^', '&&', '||'];

/** Programs that would meet one of the faults of ksh93 that docs/compatibility.md lists. */
const KSH_FAULTS = [
  /''[);].*[^"]\$(\{?[@*]|\{list\[[@*])/, // keeps an empty last item of an unquoted list
  /IFS=(:|' :').*:\d:/, // splits the text of ${x:1:2} itself when IFS has a colon
  /\{[\w[\]]+:?[-+](''|")/, // drops the field of ${x+""}
  /IFS=''.*\*(\]\})?"/, // leaks backslashes into "$*" when IFS is empty
  /é€.*:\d:\d/, // counts bytes where a substring runs past the end
];

export function randomPrograms(seed, count) {
  const { below, pick } = seeded(seed);
  const oneOf = (...makers) => pick(makers)();
  const some = (most, make, glue = '') => Array.from({ length: 1 + below(most) }, make).join(glue);

  const pattern = () =>
    some(3, () =>
      below(6) ? pick(ATOMS) : `${pick([...'?*+@'])}(${some(2, () => pick(['a', 'b', 'ab', 'bc']), '|')})`,
    );
  const scalar = () => pick(['x', 'y', 'x', 'y', 'none', '1', '2', 'list[1]']);
  const number = () =>
    oneOf(
      () => `${below(20)}`,
      () => pick(['i', 'j', '$i', '${j}', '0x1f', '2#101', 'ints[1]', 'ints[i&1]']),
    );
  const expression = (depth) =>
    depth === 0
      ? number()
      : oneOf(
          () => `${expression(depth - 1)} ${pick(BINARY)} ${expression(depth - 1)}`,
          () => `${expression(depth - 1)} ${pick(BINARY)} ${number()}`,
          () => `(${expression(depth - 1)})`,
          () => `${pick([...'-!~'])}(${expression(depth - 1)})`,
          () => `(${expression(depth - 1)} ? ${number()} : ${number()})`,
          () => `(${number()} ${pick(['<<', '>>', '**'])} ${below(4)})`,
          () => `(k ${pick(['=', '+=', '*=', '|='])} ${number()})`,
        );
  const expansion = (depth) =>
    oneOf(
      () => `\${${scalar()}}`,
      () => `\${${scalar()}}`,
      () => `\${#${scalar()}}`,
      () => `\${${scalar()}${pick(['-', ':-', '+', ':+'])}${depth > 0 ? piece(depth - 1) : 'w'}}`,
      () => `\${${scalar()}${pick(['#', '##', '%', '%%'])}${pattern()}}`,
      () =>
        `\${${pick(['x', 'y'])}${pick(['/', '//', '/#', '/%'])}${pick(['a', 'b', '[ab]', 'b*', '?', '+(a|b)'])}/${pick(['', 'X', '$y', '"y z"'])}}`,
      () => `\${${scalar()}:${below(4)}${pick(['', ':1', ':2'])}}`,
      () => pick(['$@', '$*', '${list[@]}', '${list[*]}', '${#list[@]}', '${@:2}', '${list[@]:1:2}', '$#']),
      () => `$((${expression(2)}))`,
      () => `$(print -r -- ${pick(['"$x"', '$y', 'a b'])})`,
    );
  const piece = (depth) =>
    oneOf(
      () => pick(['a', 'b.', '-', "'q r'", '"s t"', "''", '\\ ', '\\$', "$'\\x41'"]),
      () => expansion(depth),
      () => `"${expansion(0)}"`,
    );
  const word = () =>
    below(8) ? some(3, () => piece(1)) : pick(['*.c', '[ab]*', '{a,b}.c', 'x{1..3}', '?eta', 'no*match']);
  const command = () =>
    oneOf(
      () => `show ${some(3, word, ' ')}`,
      () => `show ${some(3, word, ' ')}`,
      () => `z=${some(3, () => piece(1))}; show "$z"`,
      () => `case $x in ${pattern()}) show 1;; ${pattern()}|${pattern()}) show 2;; *) show 3;; esac`,
      () => `[[ $${pick(['x', 'y'])} ${pick(['==', '!='])} ${pattern()} ]]; show $?`,
      () => `((${expression(3)})); show $? $k`,
    );

  const items = () => some(3, () => pick(VALUES), ' ');
  const programs = [];
  while (programs.length < count) {
    const program = [
      `x=${pick(VALUES)} y=${pick(VALUES)} i=${below(9)} j=${1 + below(90)} k=3 ints=(4 7)`,
      `list=(${items()}); set -- ${items()}`,
      ...(below(3) ? [] : [`IFS=${pick(SEPARATORS)}`]),
      command(),
    ].join('; ');
    if (!KSH_FAULTS.some((fault) => fault.test(program))) programs.push(program);
  }
  return programs;
}

const SEPARATOR = '\u001e';

export function scriptRunning(programs) {
  return `${PROLOGUE}${programs.map((program) => `(${program}) 2>/dev/null; print "[$?]${SEPARATOR}"\n`).join('')}`;
}

export function transcripts(output) {
  return output.toString().split(`${SEPARATOR}\n`);
}
