import t from 'tap';
import { compiler } from '../compiler/index.ts';
import { Flow } from '../vm/tier/flow.ts';
import { Translator } from '../vm/tier/translate.ts';
import { programPath, runForText } from './support/run.js';

const CONTEXT = { alias: () => undefined, isType: () => false, posix: () => false };

function sourceOf(chunk) {
  const whole = { start: 0, end: chunk.code.length };
  return new Translator(chunk, new Flow(chunk), whole, true).translate('name').source;
}

function run(program, ...args) {
  return runForText(programPath(program), args);
}

t.test('no text of a script reaches the generated source', async (t) => {
  const ksh = 'for MARK in MARK; do MARK=MARK$MARK; MARK "MARK" >MARK; case $((MARK / 2)) in MARK) ;; esac; done';
  const tcl = 'foreach MARK {MARK} { set MARK(MARK) [MARK "MARK$MARK"]; if {$MARK eq "MARK"} { error MARK } }';
  for (const chunk of [compiler.script({ text: ksh }, CONTEXT), compiler.tcl().compile(tcl, 'body')]) {
    t.match(sourceOf(chunk), /constant\d+/);
    t.notMatch(sourceOf(chunk), /MARK/);
  }
});

t.test('a loop too long for one function is run by several', async (t) => {
  const script = `for ((i = 0; i < 100; i++)); do ${'((n += i & 1)); '.repeat(700)} done; print $n`;
  for (const flag of ['--no-jit', '--force-jit', '+x'])
    t.equal((await run('kornvm', flag, '-c', script)).stdout, '35000\n');
});

t.test('a signal reaches a loop that calls nothing', async (t) => {
  const script = 'trap "print stopped; exit 3" USR1; (sleep 0.2; kill -USR1 $$) & for ((;;)); do ((n++)); done';
  t.match(await run('kornvm', '-c', script), { stdout: 'stopped\n', ending: 'exit 3' });
});

t.test('--profile charges time to functions and lines', async (t) => {
  const script =
    'function slow {\n  sleep 0.5\n}\nfunction quick { :; }\nquick & wait\nquick; slow; print done; exit 4';
  const { stdout, stderr, ending } = await run('kornvm', '--profile', '-c', script);
  t.same([stdout, ending], ['done\n', 'exit 4']);
  const [functions, lines, ...others] = stderr.split('\n\n');
  t.same(others, [], 'a background job prints none of its own');
  const timeOf = (table, label) => Number(new RegExp(`^ *([\\d.]+) .*%  ${label}$`, 'm').exec(table)?.[1]);
  t.ok(timeOf(functions, 'slow') >= 500);
  t.ok(timeOf(lines, 'line 2 in slow') >= 500);
  t.ok(timeOf(functions, 'quick') >= 0);
});

t.test('--profile knows the lines of Tcl procedures', async (t) => {
  const script = 'printf "%s\\n" "" "proc slow {} {" "  after 50" "}" slow >p.tcl; exec "$0" --profile p.tcl';
  t.match((await run('tclksh', '-c', script, programPath('tclksh'))).stderr, /% {2}p\.tcl:3 in slow$/m);
});

t.test('a signal reaches a pure procedure', async (t) => {
  const script = `tcl_proc spin '' 'while 1 { incr n }'; trap "print stopped; exit 3" USR1; (sleep 0.2; kill -USR1 $$) & spin`;
  t.match(await run('tclksh', '-c', script), { stdout: 'stopped\n', ending: 'exit 3' });
});

t.test('a pure procedure makes no calls that `info cmdcount` could see', async (t) => {
  const script = `tcl_proc fib n 'expr {$n < 2 ? $n : [fib [expr {$n - 1}]] + [fib [expr {$n - 2}]]}'
    print $(tcl_eval 'set before [info cmdcount]; list [fib 20] [expr {[info cmdcount] - $before < 1000}]')`;
  t.equal((await run('tclksh', '-c', script)).stdout, '6765 1\n');
  t.equal((await run('tclksh', '--no-jit', '-c', script)).stdout, '6765 0\n');
});
