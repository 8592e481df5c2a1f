import { lstatSync, mkdirSync, readdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import t from 'tap';
import { expandBraces } from '../../vm/pattern/braces.ts';
import { glob } from '../../vm/pattern/glob.ts';
import { compilePattern, compileRegex, quotePattern, unquotePattern } from '../../vm/pattern/index.ts';
import { seeded } from '../support/seeded.js';
import { agreeWithKsh, quoted, scratchDirectory, withoutKsh } from './oracle.js';

/** Every operation on one pattern and subject, with the command that has ksh do the same. */
function operations(text, subject) {
  const pattern = compilePattern(text);
  const replaced = (spans, by = '') => (spans ? subject.slice(0, spans[0]) + by + subject.slice(spans[1]) : subject);
  const found = pattern.search(subject, 0);
  const group = (index) => (found?.[2 * index] >= 0 ? subject.slice(found[2 * index], found[2 * index + 1]) : '');
  const shown = [1, 2, 3].slice(0, pattern.groupCount);
  const expansions = {
    '#$p': replaced(pattern.prefix(subject, false)),
    '##$p': replaced(pattern.prefix(subject, true)),
    '%$p': replaced(pattern.suffix(subject, false)),
    '%%$p': replaced(pattern.suffix(subject, true)),
    [`/$p/<${shown.map((index) => `\\${index}`)}>`]: replaced(found, `<${shown.map(group)}>`),
  };
  const setup = `p=${quoted(text)} s=${quoted(subject)};`;
  return [
    { command: `${setup} [[ $s == $p ]]; print -n $?`, ours: pattern.matches(subject) ? '0' : '1' },
    { command: `${setup} case $s in $p) print -n y; esac`, ours: pattern.selects(subject) ? 'y' : '' },
    ...Object.entries(expansions).map(([form, ours]) => ({ command: `${setup} print -rn -- "\${s${form}}"`, ours })),
  ];
}

t.test('generated patterns and regular expressions', { skip: withoutKsh }, async (t) => {
  const { below, pick, several } = seeded(1);
  const oneOrMore = (most, make) => [make(), ...several(most - 1, make)];
  const shell = (depth) =>
    oneOrMore(3, () =>
      depth > 0 && below(3) === 0
        ? `${pick(['@', '*', '+', '?', '{2}', '{1,2}'])}(${oneOrMore(2, () => shell(depth - 1)).join(pick(['|', '|', '&']))})`
        : pick(['a', 'b', 'c', '*', '?', '[ab]', '[!a]', '[[:alpha:]]']),
    ).join('');
  const regex = (depth) =>
    oneOrMore(3, () => {
      const group = () => `(${oneOrMore(2, () => regex(depth - 1)).join('|')})`;
      const atom = depth > 0 && below(3) === 0 ? group() : pick(['a', 'b', 'c', '.', '[ab]', '[^a]', '\\w']);
      return atom + pick(['', '', '', '*', '+', '?', '{2}', '{1,2}']);
    }).join('');
  const texts = Array.from({ length: 400 }, () => [shell(2), `~(E)${pick(['', '^'])}${regex(1)}${pick(['', '$'])}`]);
  const subject = () => several(5, () => pick([...'aabbc'])).join('');
  agreeWithKsh(
    t,
    texts.flat().flatMap((text) => operations(text, subject())),
  );
});

t.test('the far corners of the syntax', { skip: withoutKsh }, async (t) => {
  const corners = [
    ['!(*.c|*.h)', 'x.c', 'x.o'],
    ['a!(b)c', 'abc', 'abbc'],
    ['@(?)\\1', 'aa', 'xaab'],
    ['+(\\d)+(\\w)', '12ab', 'ab'],
    ['<*-(?)>', '<a><b>'],
    ['f%(())*', 'f(a(b)c)d', 'f(('],
    ['%({}Q"E\\\\)', 'a{"}"\\}}b'],
    ['~(i)ab*', 'ABC', 'xab'],
    ['~(i:a)b', 'Ab', 'AB'],
    ['~(F)a+b', 'a+b', 'xa+by'],
    ['~(G)^a\\(b*\\)+\\1$', 'abb+bb', 'abb+b'],
    ['~(Elr)[0-9]+', '123', 'a123'],
    ['~(E)(a|ab)(c|bcd)(d*)$', 'abcd'],
    ['~(E)\\<b\\w*\\>', 'ab bc d'],
    ['~(E)a(?=b)', 'acab'],
    ['~(E)(?<!a)b', 'abcb'],
    ['~(Ex) a b # comment', 'cabd'],
    ['~(X)(.*a.*)&(.*b.*)', 'ba', 'aa'],
    ['[]a][a-]', ']-', 'ab'],
    ['[z-a]', 'z', 'm'],
    ['[a*', '[a*', '[ab'],
    ['a|b', 'a', 'xb'],
    ['?[é日]', '😀日', 'xe'],
    ['*.*', 'a.b.c', 'abc'],
    ['*', '', 'a'],
  ];
  agreeWithKsh(
    t,
    corners.flatMap(([text, ...subjects]) => subjects.flatMap((subject) => operations(text, subject))),
  );
});

t.test('quoted text matches itself alone', async (t) => {
  const { pick, several } = seeded(2);
  const texts = Array.from({ length: 500 }, () => several(6, () => pick([...'a1<>\\*?[]()|&!@+~%{},.^$-é'])).join(''));
  const isFaithful = (text) => {
    const pattern = quotePattern(text);
    const whole = [compilePattern(pattern), compilePattern(`@(${pattern})`), compileRegex(`^${pattern}$`)];
    return unquotePattern(pattern) === text && whole.every((one) => one.matches(text) && !one.matches(`${text}a`));
  };
  t.same(
    texts.filter((text) => !isFaithful(text)),
    [],
  );
});

t.test('hard patterns finish', async (t) => {
  const subject = 'a'.repeat(5000);
  for (const text of [
    `${'*a'.repeat(200)}*b`,
    '+(+(a)|a)b',
    '*(*(*(a)))!(!(b))',
    '~(E)(a|aa)*(a*)*b',
    '+-(+-(a)|a)b',
  ]) {
    t.equal(compilePattern(text).search(subject, 0), undefined, text.slice(0, 20));
  }
  t.equal(compilePattern('+(+(a)|a)\\1b').matches('a'.repeat(40)), false, 'with a back-reference');
  t.same(compilePattern('+(+(a)|a)').match(subject), [0, 5000, 0, 5000, 0, 5000]);
  t.throws(() => compilePattern('@('.repeat(5000)), /nested too deeply/, 'nesting past the limit');
  const { pick } = seeded(3);
  const noise = Array.from({ length: 20000 }, () => pick(['a', 'b'])).join('');
  const far = compilePattern(`*a${'?'.repeat(14)}`);
  t.same(
    ['a', 'b'].map((letter) => far.matches(noise + letter + 'b'.repeat(14))),
    [true, false],
    'too many states',
  );
});

t.test('pathname expansion', { skip: withoutKsh }, async (t) => {
  const cwd = scratchDirectory(t);
  for (const file of ['a.c', 'B.h', '.hid', 'sp ace.c', 'd/x.c', 'd/.y.c', 'd/sub/z.c', 'e/.dot/w.c']) {
    mkdirSync(dirname(join(cwd, file)), { recursive: true });
    writeFileSync(join(cwd, file), '');
  }
  symlinkSync('nowhere', join(cwd, 'dangling'));
  const orUndefined = (action) => {
    try {
      return action();
    } catch {
      return undefined;
    }
  };
  const system = {
    list: (path) => orUndefined(() => readdirSync(`${cwd}/${path}`)),
    kind: (path, follow) =>
      orUndefined(() => ((follow ? statSync : lstatSync)(`${cwd}/${path}`).isDirectory() ? 'directory' : 'other')),
    compare: (left, right) => (left < right ? -1 : 1),
  };
  const settings = {
    ':': {},
    'set -o markdirs': { markDirectories: true },
    'set -o globstar': { globstar: true },
    "FIGNORE='*.h'": { ignore: '*.h' },
  };
  const patterns =
    '* .* */ */*.c */.* [!a-z]* !(*.*) @(.hid|a.c) ?hid d/*/../*.c no*/x ~(i)b.* ~(N)no* dang* */x.c ** **/ **/*.c d/** d/**/ d//*';
  const cases = Object.entries(settings).flatMap(([setup, options]) =>
    patterns.split(' ').map((pattern) => ({
      command: `(${setup}; print -rn -- ${pattern})`,
      ours: (glob(pattern, { ...system, ...options }) ?? [pattern]).join(' '),
    })),
  );
  agreeWithKsh(t, cases, { cwd });
});

t.test('brace expansion', { skip: withoutKsh }, async (t) => {
  const { pick, several } = seeded(4);
  const parts = ['{', '}', ',', '..', '1', 'a', '{a,b}', '{1..3}', '{9..1..-4%02d}', '{c..a}', '{9..11%x}', '\\,'];
  const words = Array.from({ length: 500 }, () => `x${several(5, () => pick(parts)).join('')}`);
  agreeWithKsh(
    t,
    words.map((word) => ({ command: `print -rn -- ${word}`, ours: expandBraces(word).map(unquotePattern).join(' ') })),
  );
  t.throws(() => expandBraces('{1..9999}{1..9999}'), new RangeError('brace expansion is too large'));
});
