import t from 'tap';
import { alike, alone, checkRows, control, DOWN, ESC, LEFT, RIGHT, UP } from '../support/dialogue.js';
import { programPath } from '../support/run.js';
import { withTerminal } from '../support/terminal.js';

const [A, B, C, D, E, F, K, N, O, P, R, T, U, V, W, X, Y] = [...'ABCDEFKNOPRTUVWXY'].map(control);
const ERASE = '\x7f';
const paste = (text) => `${ESC}[200~${text}${ESC}[201~`;

await alike(t, 'emacs keys', { args: ['-o', 'emacs'] }, async (t, shell) => {
  await checkRows(t, shell, [
    [`cho b${A}e${E}c${B}${B}a${F}-`, 'ab-c', 'moving by characters'],
    [`echo ac${LEFT}b${RIGHT}d${ESC}[H${ESC}[3~e${ESC}[Fe`, 'abcde', 'arrows, Home, Delete and End'],
    [`echo one two three${ESC}b${ESC}b${ESC}dx${ESC}f!`, 'one x three!', 'moving and deleting by words'],
    [`echo one two three${ESC}2${ESC}h${Y}${Y}`, 'one two threetwo three', 'a count, and yanking'],
    [`echo abcd${B}${B}${K}${B}${B}${Y}`, 'cdab', 'killing to the end'],
    [`wrong${U}echo right`, 'right', 'killing the line'],
    [`echo a${ESC} bcd${W}e`, 'ae', 'killing to the mark'],
    [`echo ${ESC} ab${X}${X}c`, 'cab', 'exchanging cursor and mark'],
    [`echo abc${ERASE}${B}${D}d`, 'ad', 'deleting on either side'],
    [`echo abc${B}${B}${T}`, 'bac', 'transposing'],
    [`echo one TWO${ESC}b${ESC}b${ESC}c${ESC}l`, 'ONE two', 'changing case'],
    [`echo a-b-c${A}${control(']')}-X`, 'aX-b-c', 'finding a character'],
    ['echo first "last word"', 'first last word'],
    [`echo ${ESC}. ${ESC}2${ESC}.`, 'last word first', 'words of the previous command'],
    ["alias _z='echo macro'", ''],
    [`${ESC}z`, 'macro', 'an alias as a key'],
    [`echo a${V}${B}b | cat -v`, 'a^Bb', 'a literal character'],
    ['set -o gmacs', ''],
    [`echo abc${B}${T}`, 'bac', 'gmacs transposes the two characters before the cursor'],
  ]);
  t.equal(await shell.press(`echo no${ESC}#`), '', 'a line is entered as a comment');
});

await alike(t, 'emacs history keys', { args: ['-o', 'emacs'] }, async (t, shell) => {
  await checkRows(t, shell, [
    ['echo one', 'one'],
    ['print two', 'two'],
    ['echo three', 'three'],
    [`${P}${P}${P}${N}`, 'two', 'back and forth'],
    [`${UP}${UP}${UP}${DOWN}`, 'three', 'likewise with arrows'],
    [`${R}one\r`, 'one', 'searching'],
    [`pr${UP}`, 'two', 'the up arrow looks for what was typed'],
    [`${ESC}<`, 'one', 'the oldest'],
  ]);
  await shell.typeUntilAsked(`${ESC}<${O}`, /\none\n<10> print two$/);
  shell.count++;
  t.equal(await shell.enter(''), 'two', 'running a command fetches the one after it');
});

await alike(
  t,
  'vi keys',
  { env: { VISUAL: 'vi' }, files: { edit: '#!/bin/sh\nsed -i s/old/new/ "$1"\n' } },
  async (t, shell) => {
    await checkRows(t, shell, [
      [`echo one two three${ESC}bbcwTWO`, 'one TWO three', 'changing a word'],
      [`echo one two three${ESC}0wd2w`, 'three', 'deleting with a count'],
      [`echo abc${ESC}hxp`, 'acb', 'putting'],
      [`echo a.b c.d${ESC}0WyEP`, 'a.ba.b c.d', 'yanking'],
      [`echo a-b-c-d${ESC}0f-;;,rX`, 'a-bXc-d', 'finding characters'],
      [`echo a-b-c${ESC}0wdt-$T-D`, '-b-', 'deleting up to a character'],
      [`echo a b c d${ESC}0wdw.`, 'c d', 'repeating'],
      [`echo abc${ESC}xxu`, 'ab', 'undoing'],
      [`echo abc${ESC}xxU`, 'abc', 'undoing everything'],
      [`echo abcd${ESC}b2~RXYZ`, 'ABXYZ', 'case, and overwriting'],
      [`cho b${ESC}Ie${ESC}Ac${ESC}bia`, 'abc', 'inserting'],
      [`echo x[a[b]]y${ESC}0f[d%`, 'xy', 'brackets'],
      [`echo one two${W}three${ERASE}`, 'one thre', 'erasing in input mode'],
      [`echo a${ESC}A${ERASE}${ERASE}b`, 'ab', 'erasing stops where the input began'],
      [`echo ac${LEFT}ab`, 'abc', 'an arrow ends input mode'],
      [`echo got${ESC}_`, 'got abc', 'the last word'],
      [`${ESC}kkkj`, 'abc', 'history'],
      [`${ESC}/TWO\r`, 'one TWO three', 'searching'],
      [`${ESC}1G`, 'one TWO three', 'by number'],
      ['VISUAL=./edit', ''],
    ]);
    t.match(await shell.press(`echo old${ESC}v`), /echo new\nnew$/, 'the line goes to an editor');
    await checkRows(t, shell, [
      ['VISUAL=emacs', ''],
      [`cho emacs${A}e`, 'emacs', 'VISUAL chooses the mode'],
    ]);
  },
);

const files = {
  'alpha one': '',
  'alpha.txt': '',
  be$ta: '',
  "it's": '',
  'dir/inner': '',
  'bin/zzprogram': '#!/bin/sh\necho ran',
};

for (const mode of ['emacs', 'vi']) {
  await alike(t, `completion in ${mode} mode`, { args: ['-o', mode], files }, async (t, shell) => {
    await checkRows(t, shell, [
      ['echo be\t', 'be$ta', 'a name is quoted'],
      ['echo it\tx', "it's x", 'a blank follows it'],
      ['echo "alpha o\t', 'alpha one', 'an open quote'],
      ['echo al\t', 'alpha', 'as far as the names agree'],
      ['echo d\t\t', 'dir/inner', 'a directory'],
      ['echo ~/d\t', /\/home\/dir\/$/, 'a tilde'],
      ['PATH=~/bin:$PATH; zzvariable=7; function zzfunction { echo called; }', ''],
      ['zzp\t', 'ran', 'a program'],
      ['true; zzf\t', 'called', 'a function'],
      ['echo $zzv\t', '7', 'a variable'],
      ['echo ${zzv\tx', '7x', 'a variable in braces'],
      ['x=it\t; echo $x', "it's", 'the value of an assignment'],
      [`echo al${ESC}*`, 'alpha one alpha.txt', 'all the names'],
    ]);
    await shell.type('echo al\t\t', /^1\) alpha one\n2\) alpha.txt\n.*echo alpha$/m);
    t.equal(await shell.enter('2\t'), 'alpha.txt', 'choosing from the list');
  });
}

await alone(
  t,
  'completion of awkward names',
  { files: { 'a\nb': '', 'c*': '', cd: '', '#d': '', é界: '' } },
  (t, shell) =>
    checkRows(t, shell, [
      ["printf '[%s]\\n' a\t", '[a\nb]'],
      ['echo c\\*\t', 'c*'],
      ['echo \\#\t', '#d'],
      ['echo é\t', 'é界'],
      [`echo $(: >ran)x\t${U}[[ -e ran ]] || echo safe`, 'safe', 'nothing is run'],
    ]),
);

await alike(t, 'the KEYBD trap', { args: ['-o', 'emacs'] }, (t, shell) =>
  checkRows(t, shell, [
    [`trap '[[ \${.sh.edchar} == @ ]] && .sh.edchar="\${.sh.edcol}\${.sh.edtext#echo }"' KEYBD`, ''],
    ['echo ab@', 'ab7ab', 'the trap sees the line, and replaces the key'],
  ]),
);

await alone(t, 'what the screen shows', { columns: 20, rows: 6 }, async (t, shell) => {
  const { terminal } = shell;
  const cursor = (column, row) => terminal.has('cursor_x},#{cursor_y', `${column},${row}`);
  await shell.type('echo 0123456789世界e\u0301', /^<1> echo 0123456789\n世界e\u0301$/);
  await cursor(5, 1);
  await shell.type(`${ERASE}${B}${B}${ERASE}`, /^<1> echo 012345678世\n界$/);
  await cursor(18, 0);
  await shell.type(`${E}${ERASE}`, /^<1> echo 012345678世$/);
  await cursor(0, 1);
  await shell.type('abcdefghij', /世\nabcdefghij$/);
  await terminal.resize(40, 6);
  await shell.type(`${A}${F}${F}${F}${F} x`, /^<1> echo x 012345678世abcdefghij$/);
  await terminal.resize(15, 6);
  await shell.type('y', /(^|\n)<1> echo xy 012\n345678世abcdefg\nhij$/);
  await shell.press(C);
  await terminal.resize(20, 6);
  t.equal(await shell.enter('echo $COLUMNS'), '20');

  await shell.type(`: ${'x'.repeat(200)}end`, /xend$/);
  await shell.type(`${A}X`, /^<3> X: x+\n(x+\n){4}x+$/m);
  await shell.press(`${ERASE}${E}; n=$_\r`);
  t.equal(await shell.enter('echo ${#n}'), '203', 'a line may be taller than the screen');
});

await alone(t, 'pastes and commands of several lines', {}, async (t, shell) => {
  await shell.type(paste('echo one\rfor i in a\tb\rdo echo $i; done'), /echo one\nfor i in a +b\ndo echo \$i; done$/);
  t.match(await shell.enter(''), /done\none\na\nb$/, 'a paste runs only on Return, and its tab completes nothing');
  t.match(await shell.enter(`${UP}${A}${ESC}3${ESC}f z`), /done\nz\na\nb$/, 'a recalled command can be edited whole');
  t.notMatch(await shell.enter(paste('fi\recho ran$?')), /^ran/m, 'an error drops the rest of a paste');
  await shell.type('cat <<END\r', /^>$/m);
  await shell.type(`ext${A}t\r`, /text\n>$/);
  t.match(await shell.enter('END'), /END\ntext$/);
});

await alone(t, 'a dumb terminal', { env: { TERM: 'dumb' }, columns: 30 }, async (t, shell) => {
  await shell.type('echo abcdefghijklmnopqrstuvwxyz', /^<1> [a-z]+z +<$/);
  await shell.type(A, /^<1> echo abcdefghijklmnopqrs>$/);
  t.equal(await shell.enter(`${ESC}f${F}${K}short`), 'short');
  t.notMatch(shell.terminal.output, '\\033', 'it gets no control sequences');
});

await alike(t, 'read and select use the editor', { args: ['-o', 'emacs'] }, async (t, shell) => {
  await shell.typeUntilAsked('v=old; read -v \'v?name: \'; echo "[$v]"\r', /^name: old$/m);
  t.match(await shell.enter(`${A}b`), /\[bold\]$/);
  await shell.typeUntilAsked("PS3='which? '; select x in a b; do echo $x; break; done\r", /^2\) b\nwhich\?$/m);
  t.match(await shell.enter(`1${ERASE}2`), /which\? 2\nb$/);
});

await t.test('read -e in a script', (t) => {
  const script = `before=$(stty -g)
    printf 'name: '; read -e -i 'ann b' first last; print "[$first|$last]"
    read -e --prompt='file: ' --right-prompt=R file; print -r "[$file]"
    read -e -t .05 --partial -i part rest; print "$? [$rest]"
    read -e --prompt='end: ' x; print " $?"
    [[ $(stty -g) == "$before" ]] && print restored; read`;
  return withTerminal(
    [programPath('kornvm'), '-c', script],
    { files: { 'a file': '' }, columns: 30 },
    async (terminal) => {
      await terminal.shows(/^name: ann b$/);
      await terminal.type(`ell${A}jo\r`);
      await terminal.shows(/^name: joann bell\n\[joann\|bell\]\nfile: {23}R$/);
      await terminal.type('a\t\r');
      await terminal.shows(/\[a file\]\npart\n1 \[part\]\nend:$/);
      await terminal.type(D);
      t.ok(await terminal.shows(/end: {2}1\nrestored$/));
    },
  );
});
