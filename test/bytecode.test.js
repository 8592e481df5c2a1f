// kornc and the .kbc format. The script cases, which all run from bytecode too, show that it behaves as its source.
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import t from 'tap';
import { precompile } from '../shell/precompile.ts';
import { writeKbc } from '../vm/bytecode/kbc.ts';
import { INSTRUCTION_WIDTH, Op } from '../vm/bytecode/opcodes.ts';
import { library } from './support/hosts.js';
import { mended, withCode } from './support/kbc.js';
import { programPath, runForText, withTemporaryFolder } from './support/run.js';
import { seeded } from './support/seeded.js';

const { compile, Program, Shell } = library;
const FIXTURES = join(import.meta.dirname, 'bytecode', 'fixtures');
const SAMPLE = readFileSync(join(FIXTURES, 'sample.ksh'), 'utf8');
const SAMPLE_OUTPUT = 'a=1 b=2.5 c=9007199254740993\nfunction show { print -r -- "$@"; }\n';

/** Runs shell text in a folder that holds `files`, with the programs on PATH. */
function inFolder(files, script) {
  return withTemporaryFolder(async (cwd) => {
    for (const [name, contents] of Object.entries(files)) writeFileSync(join(cwd, name), contents);
    const env = { PATH: `${dirname(programPath('kornc'))}:${process.env.PATH}` };
    const outcome = await runForText(programPath('kornvm'), ['-c', script], { cwd, env });
    const modes = Object.fromEntries(readdirSync(cwd).map((name) => [name, statSync(join(cwd, name)).mode]));
    return { ...outcome, modes };
  });
}

t.test('kornc writes the same bytes, and every way of running knows them', async (t) => {
  const files = { 'a.ksh': SAMPLE, 'f.src': 'function f { print loaded; }', 't.tcl': 'puts [expr {6 * 7}]' };
  const { stdout, stderr } = await inFolder(
    files,
    `kornc a.ksh t.tcl; kornc - <a.ksh | cmp - a.kbc; kornc -x a.ksh -o tool; kornc -o f f.src; rm *.ksh *.src *.tcl
     dtksh a.kbc; ./tool; . ./a.kbc; FPATH=$PWD; f; kornvm t.kbc; tclksh -c 'source t.kbc'; head -1 tool`,
  );
  t.equal(stdout, `${SAMPLE_OUTPUT.repeat(3)}loaded\n42\n42\n#!/usr/bin/env kornvm\n`, stderr);
});

t.test('aliases and types of the moment apply', async (t) => {
  const files = {
    a: "alias once='for i in 1; do'\nonce print one; done\nprint $LINENO",
    b: 'greet\nPoint p=(x=2)\nprint ${p.x}',
  };
  const script = "kornc a b; kornvm a.kbc\nalias greet='print hi'; typeset -T Point=(integer x)\n. ./b.kbc";
  t.has(await inFolder(files, script), { stdout: 'one\n3\nhi\n2\n', stderr: '' });
});

t.test('the bodies of Tcl procedures come compiled', async (t) => {
  const files = { 't.tcl': 'namespace eval n { if 1 { proc square x { expr {$x * $x} } } }\nputs [n::square 7]' };
  const { stdout } = await inFolder(files, 'kornc t.tcl; tclksh t.kbc; kornc --disassemble t.kbc');
  t.match(stdout, /^49\n.*TclMultiply/s);
});

t.test('a failure leaves the files as they were', async (t) => {
  const files = { 'bad.ksh': ':\n  done', 'bad.kbc': 'old', 'bad.tcl': 'puts a\nputs "b', ok: ':' };
  const script =
    'for a in bad.ksh bad.tcl none "ok -o ok" "ok -o no/x" --what; do kornc $a; print -n $?; done; cat *.kbc';
  const { stdout, stderr, modes } = await inFolder(files, script);
  t.equal(stdout, '331112old');
  t.match(stderr, /^bad.ksh:2:3: .*^bad.tcl:2:\d+: .*none: cannot open.*its own input.*no\/x: cannot write/ms);
  t.same(Object.keys(modes).sort(), Object.keys(files).sort());
});

t.test('--check and --disassemble', async (t) => {
  const script = `XtRealizeWidgt $top
function f { XtCreateWidget w w XmPushButon $top; }
  XtMainLoop now
XtAddCallback "$w" activateCallback
XtAddCallback $unknown_count; XtMine() { :; }; XtMine; XtCreateWidget w w label $top
DtDtsFileToDatatype - x; catopen id`;
  const { stdout, stderr, ending } = await inFolder({ s: script }, 'kornc -d s | head -2; kornc --check s');
  t.match(stdout, /\n {4}1 \| XtRealizeWidgt \$top\n$/);
  t.equal(ending, 'exit 1');
  t.match(stderr.split('\n'), [
    's:1:1: warning: XtRealizeWidgt: unknown command; did you mean XtRealizeWidget?',
    's:2:14: warning: XmPushButon: unknown widget class; did you mean XmPushButton?',
    's:3:3: warning: too many arguments',
    's:4:1: warning: too few arguments',
    's:6:1: warning: DtDtsFileToDatatype: unknown command; did you mean DtDtsFileToDataType?',
    's:6:26: warning: too few arguments; usage: catopen var name',
    /^$/,
  ]);
  const examples = join(import.meta.dirname, '..', 'examples');
  t.has(await inFolder({}, `kornc --check ${examples}/*.dtksh`), { stderr: '', ending: 'exit 0' });
});

t.test('a file of each format still runs, and one of a later format is refused', async (t) => {
  const stored = readFileSync(join(FIXTURES, 'format-1.kbc'));
  const foreign = Buffer.from(compile(SAMPLE).toBytes());
  foreign[16] ^= 1;
  const later = Buffer.from(foreign).fill(99, 12, 13);
  const files = { stored, foreign: withCode(foreign, () => Buffer.of(1)), later: mended(later) };
  const { stdout, stderr, ending } = await inFolder(files, 'kornvm stored; . ./foreign; kornvm later');
  t.same([stdout, ending], [SAMPLE_OUTPUT.repeat(2), 'exit 126']);
  t.match(stderr, 'later: bytecode of format 99 needs a newer kornvm');
});

t.test('a loop that could not be interrupted is refused', async (t) => {
  const image = precompile('while :; do :; done', 'ksh');
  const { code } = image.code.whole;
  code[code.findIndex((op, at) => at % INSTRUCTION_WIDTH === 0 && op === Op.Loop)] = Op.Jump;
  t.throws(() => Program.from(writeKbc(image)), { code: 'BYTECODE', message: /a jump goes backward/ });
});

t.test('an exception may not land before the code that raised it', async (t) => {
  const image = precompile('set a 1; catch { error again }', 'tcl');
  image.code.whole.tcl.regions.find(({ kind }) => kind === 'catch').target = 0;
  t.throws(() => Program.from(writeKbc(image)), { code: 'BYTECODE', message: /invalid region/ });
});

t.test('a region of no known kind is refused', async (t) => {
  const image = precompile('error again', 'tcl');
  Object.assign(image.code.whole.tcl.regions[0], { kind: 'other', text: undefined, note: '' });
  t.throws(() => Program.from(writeKbc(image)), { code: 'BYTECODE', message: /invalid region/ });
});

t.test('code of the other language is refused', async (t) => {
  for (const [written, claimed] of Object.entries({ ksh: 'tcl', tcl: 'ksh' })) {
    const bytes = writeKbc({ ...precompile('nothing', written), language: claimed });
    t.throws(() => Program.from(bytes), { code: 'BYTECODE', message: new RegExp(`the code is not ${claimed}`) });
  }
});

t.test('a forged count of loop variables is an error', async (t) => {
  for (const script of ['foreach {a b} {1 2 3} {}', 'foreach {a b} {1 2 3} c 4 {}']) {
    for (const count of [0, -1, 2n ** 60n, 'two', 2 ** 40]) {
      const image = precompile(script, 'tcl');
      const { constants } = image.code.whole;
      constants[constants.indexOf(2)] = count;
      const sh = new Shell();
      const outcome = await sh.run(Program.from(writeKbc(image)));
      await sh.close();
      t.match(outcome, { exitCode: 1, stderr: /invalid count of loop variables/ }, `${count} in ${script}`);
    }
  }
});

t.test('damage gives a message, never a crash', async (t) => {
  const { below } = seeded(5);
  const altered = (original) => {
    const bytes = Buffer.from(original);
    bytes[below(bytes.length)] ^= 1 << below(8);
    return bytes;
  };
  const sound = Buffer.from(compile(SAMPLE).toBytes());
  const unmended = [() => altered(sound), () => sound.subarray(0, 1 + below(sound.length - 1))];
  const kinds = [...unmended, () => mended(altered(sound)), () => withCode(sound, altered)];
  const counts = { refused: 0, ran: 0 };
  const wrong = [];
  await withTemporaryFolder(async (cwd) => {
    for (let round = 0; round < 2000; round++) {
      const damage = kinds[round % kinds.length];
      let program;
      try {
        program = Program.from(damage());
      } catch (error) {
        if (error.code !== 'BYTECODE') wrong.push(`${round}: ${error.stack}`);
        counts.refused++;
        continue;
      }
      if (unmended.includes(damage)) wrong.push(`${round}: accepted`);
      const sh = new Shell({ cwd, env: { PATH: cwd }, timeout: 200 });
      const outcome = await sh.run(program).catch((error) => error);
      if (outcome instanceof Error ? !outcome.code : /\n +at /.test(outcome.stderr)) wrong.push(`${round}: ${outcome}`);
      await sh.close();
      counts.ran++;
    }
  });
  t.same(wrong, []);
  t.ok(counts.refused > 1000 && counts.ran > 50, JSON.stringify(counts));

  const files = Object.fromEntries(Array.from({ length: 8 }, (_, index) => [`f${index}`, unmended[index % 2]()]));
  const { stdout, stderr } = await inFolder(files, 'for f in f?; do kornvm $f; print -n "$? "; done');
  t.equal(stdout, '126 '.repeat(8));
  t.match(stderr, /^(kornvm: f\d: (damaged|truncated) bytecode: .*\n){8}$/);
});
