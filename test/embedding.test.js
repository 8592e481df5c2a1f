// Each promise that docs/embedding.md makes, and its examples.
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Readable, Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import t from 'tap';
import { root } from '../scripts/lib/project.js';
import { library, libraryPath, runHost } from './support/hosts.js';
import { isAlive, withTemporaryFolder } from './support/run.js';

const { Shell, ShellError, Program, compile } = library;

function shellTest(name, body, options) {
  t.test(name, (t) =>
    withTemporaryFolder(async (cwd) => {
      const sh = new Shell({ cwd, timeout: 20_000, ...options });
      const out = async (script, more) => (await sh.run(script, more)).stdout;
      try {
        await body(t, sh, out, cwd);
      } finally {
        await sh.close();
      }
    }),
  );
}

const failure = (job) =>
  job.then(
    (result) => ({ unexpected: result }),
    (error) => error,
  );

t.same(Object.keys(library).sort(), ['Program', 'Shell', 'ShellError', 'compile'], 'exports nothing else');

shellTest('state lasts, and runs queue in order', async (t, sh, out, cwd) => {
  await sh.run('x=1; f() { print f$1; }; set -f; mkdir d; cd d; exec 3>log 4>&1; alias hi="print hi"');
  t.equal(await out('print $x *; f 2; print kept >&3; cat log; print four >&4\nhi'), '1 *\nf2\nkept\nfour\nhi\n');
  t.equal(sh.cwd, join(cwd, 'd'));
  const jobs = [sh.run('sleep 0.05; x=2'), sh.run('exit 7; x=0'), sh.run('exec sh -c "exit 4"'), sh.run('print $x')];
  t.match(await Promise.all(jobs), [{ exitCode: 0 }, { exitCode: 7 }, { exitCode: 4 }, { stdout: '2\n' }]);
  t.equal(await out('print $# $2', { args: ['a b', 5] }), '2 5\n');
  writeFileSync(join(cwd, 'd', 'file'), 'print $0 $1');
  t.equal((await sh.runFile('file', { args: [1] })).stdout, 'file 1\n');
  t.equal(await out('print $0 $#'), 'kornvm 0\n');
  await sh.run('sleep 30 & pid=$!');
  t.equal(await out('kill $pid; wait $pid; print $?'), '271\n');
});

shellTest('values in a template stay text', async (t, sh) => {
  const nasty = `a  b * $HOME $(echo no) \`x\` ' " \\n ; ~ {a,b}\nEND`;
  t.equal(
    (await sh.$`printf '[%s]' ${nasty} "<${nasty}>" '<${nasty}>' ${''}`).stdout,
    `[${nasty}][<${nasty}>][<${nasty}>][]`,
  );
  t.equal((await sh.$`echo ${nasty}`).stdout, `${nasty}\n`);
  const documents = await sh.$`cat <<END; cat <<'END'
${nasty}
END
$x ${nasty}
END`;
  t.equal(documents.stdout, `${nasty}\n$x ${nasty}\n`);
  t.equal((await sh.$`set -u; printf '[%s]' ${['a b', 2, 3n]} ${[]} "${['c', 'd']}"`).stdout, '[a b][2][3][c d]');
  t.equal(
    (await sh.$`[[ abc == ${'a*'} ]] || case abc in ${'*'}) ;; *) x=a*b; print \${x#${'a*'}};; esac`).stdout,
    'b\n',
  );
  t.equal((await sh.$`print $((${6} * ${7n})) $((1 - ${-1}))`).stdout, '42 2\n');
  const text = 'x=1';
  for (const job of [
    sh.$`: $((${text}))`,
    sh.$`((${text}))`,
    sh.$`[[ ${text} -eq 1 ]]`,
    sh.$`a[${text}]=1`,
    sh.$`: \${x:${text}}`,
    sh.$`: ${undefined}`,
  ].map(failure))
    t.type(await job, TypeError);
  t.equal((await sh.$`typeset -A m; m[${'k ]'}]=1; print -r "\${!m[@]}"`).stdout, 'k ]\n');
  const define = (name, value) => sh.$`function get { print -r ${value}; }; ${name}`;
  await define(':', 'first');
  await sh.$`: ${'second'} ${'third'}`;
  t.equal((await sh.call('get')).stdout, 'first\n', 'a function keeps the values that it was defined with');
});

shellTest('streams', async (t, sh, out) => {
  const bytes = Buffer.from(Array.from({ length: 300_000 }, (_, index) => index * 7));
  const chunks = [];
  const stdout = new Writable({ write: (chunk, _, done) => setImmediate(done, null, chunks.push(chunk)) });
  await sh.run('cat', { stdin: Readable.from([bytes.subarray(0, 999), bytes.subarray(999)]), stdout });
  await sh.run('read -r line; print -rn -- "$line"', { stdin: Buffer.of(0xff, 0xc3, 10), stdout });
  t.notOk(stdout.writableEnded);
  await new Promise((resolve) => stdout.end(resolve));
  t.ok(Buffer.concat(chunks).equals(Buffer.concat([bytes, Buffer.of(0xff, 0xc3)])), 'bytes are unchanged');
  t.equal(await out('cat; read x; print $?'), '1\n', 'input is empty by default');

  for (const script of ['while :; do print 0123456789; done', 'yes']) {
    const stuck = new Writable({ write() {} });
    t.equal((await failure(sh.run(script, { stdout: stuck, timeout: 300 }))).code, 'TIMEOUT');
    t.ok(stuck.writableLength < 500_000, `${script} waits for its reader`);
  }

  const stdin = new PassThrough();
  const lines = [];
  for await (const line of sh.run('print one; read x; print $x; while :; do print more; done', { stdin })) {
    stdin.write('two\n');
    if (lines.push(line) === 3) break;
  }
  t.same(lines, ['one', 'two', 'more']);
  let count = 0;
  for await (const _ of sh.run('seq 100000; printf last', { maxBuffer: 100 })) count++;
  t.equal(count, 100_001);
  t.match(await failure(sh.run('yes', { maxBuffer: 4 })), { code: 'MAX_BUFFER', result: { stdout: /^y\ny\n$/ } });
});

shellTest('stopping', async (t, sh, out) => {
  const endless = [
    'while :; do :; done',
    'trap "" TERM INT KILL; function f { trap "while :; do :; done" EXIT; while :; do :; done; }; f',
    'function f { trap "f; f" EXIT; f; }; f',
    '(trap "print no" EXIT; function f { trap "print no" EXIT; while :; do :; done; }; f)',
    'f() { f & f & }; f; sleep 30',
    'f() { f | f & }; f; sleep 30',
    'read x',
    'while :; do print {1..2000}; done >/dev/null',
    'x=$(</dev/zero)',
    'sleep 30',
    'x=$(while :; do :; done) | (while :; do :; done)',
    'function v.get { while :; do :; done; }; print $v',
    'function w.get { read x; }; print $w',
  ];
  for (const script of endless) {
    const error = await failure(sh.run(`print go; ${script}`, { timeout: 150, stdin: new PassThrough() }));
    t.match(error, { code: 'TIMEOUT', line: 1, result: { stdout: 'go\n' } }, script);
  }
  const endlessTraces = [
    'proc f args {set x 1; trace add variable x unset f; f}; f',
    'proc g args {proc h {} {}; trace add command h delete g; rename h {}; g}; g',
  ];
  for (const script of endlessTraces)
    t.match(await failure(sh.run(script, { language: 'tcl', timeout: 150 })), { code: 'TIMEOUT' }, script);
  await sh.run('trap - TERM INT; /bin/sleep 30 & kept=$!');
  const controller = new AbortController();
  const script = `sh -c 'trap "" TERM; sleep 30 & echo $$ $!; wait'`;
  const job = sh.run(script, { signal: controller.signal });
  const queued = failure(sh.run('print never', { signal: controller.signal }));
  const { value } = await job[Symbol.asyncIterator]().next();
  controller.abort();
  t.match([await failure(job), await queued], [{ code: 'ABORTED' }, { code: 'ABORTED' }]);
  t.same(value.split(' ').filter(isAlive), [], 'descendants are gone');
  t.ok(isAlive(sh.get('kept')), "an earlier run's job is not");
  t.equal(await out('print usable'), 'usable\n');
});

shellTest('errors have positions, from bytecode too', async (t, sh, _, cwd) => {
  t.match(await failure(sh.run(':\n  fi', { filename: 'a.ksh' })), {
    code: 'SYNTAX',
    message: /^a.ksh:2:3: /,
    line: 2,
  });
  t.throws(() => compile('if'), { code: 'SYNTAX' });
  t.match(await failure(sh.$`true; print -u2 why; false`), { code: 'EXIT', column: 22, result: { stderr: 'why\n' } });
  t.equal((await sh.$({ check: false })`exit 3`).exitCode, 3);
  const bytes = compile('function f {\n  exit 5\n}\nf\n', { filename: 'b.ksh' }).toBytes();
  const error = await failure(sh.run(Program.from(bytes), { check: true }));
  t.type(error, ShellError);
  t.match(error, { message: /^b.ksh:2:3: /, result: { exitCode: 5 } });
  writeFileSync(join(cwd, 'good'), bytes);
  writeFileSync(join(cwd, 'cut'), bytes.subarray(0, 50));
  t.match(await failure(sh.runFile('good', { check: true })), { message: /^good:2:3: / });
  t.match(await failure(sh.runFile('cut')), { code: 'BYTECODE', file: 'cut' });
  t.throws(() => Program.from(bytes.subarray(1)), { code: 'BYTECODE' });
  t.match(Program.from(bytes).disassemble(), /exit 5\n.*NewList/);
  t.type(await failure(sh.run(':', { timout: 1 })), TypeError);
});

shellTest('builtins in JavaScript', async (t, sh, out) => {
  sh.define('upper', async (_, { stdin, stdout }) => {
    for await (const chunk of stdin) stdout.write(`${chunk}`.toUpperCase());
  });
  sh.define('boom', () => {
    throw new Error('it broke');
  });
  sh.define('inner', async ([word], { get, set, call, stdout }) => {
    set('local', `${get('local')}+${word}`);
    stdout.write((await call('print', ['nested'])).stdout);
    return 9;
  });
  sh.define('flood', async (_, { stdout, signal }) => {
    while (!signal.aborted) if (!stdout.write('y\n'.repeat(9999))) await once(stdout, 'drain', { signal });
  });
  t.equal(await out('x=$(print a | upper | cat); upper <<<b >f; print $x $(<f); whence -t upper'), 'A B\nbuiltin\n');
  t.match(await sh.run('boom'), { exitCode: 1, stderr: /boom: it broke\n$/ });
  t.equal(await out('function f { typeset local=a; inner b; print $? $local; }; f; (f)'), 'nested\n9 a+b\n'.repeat(2));
  t.equal(sh.get('local'), undefined);
  t.equal(await out('set -o pipefail; flood | head -1'), 'y\n');
  const stopped = new Promise((resolve) => sh.define('hang', (_, { signal }) => once(signal, 'abort').then(resolve)));
  t.equal((await failure(sh.run('hang', { timeout: 50 }))).code, 'TIMEOUT');
  await stopped;
  t.match(await sh.run('function v.get { hang; }; : $v'), { stderr: /hang: an asynchronous builtin cannot wait/ });
});

shellTest('values', async (t, sh, out) => {
  const values = [
    ...['text', '007', 5, 0.1 + 0.2, 'again', 2n ** 62n, [], ['a', 'b'], [1, 2], [['a'], ['b', 'c']], {}],
    new Map([['k 1', 'v']]),
    { host: 'alpha', ports: [80, 443], inner: { ratio: 0.5, map: new Map([['a', { b: 1 }]]) }, list: [{ n: 'x' }] },
    undefined,
  ];
  for (const value of values) {
    sh.set('v', value);
    t.strictSame(sh.get('v'), value);
  }
  sh.set('c', { a: [1, 2], b: { c: 'd' } });
  sh.set('E', 'e', { export: true });
  t.equal(await out('print ${c.a[1]} ${c.b.c}; printenv E'), '2 d\ne\n');
  await sh.run('typeset -u u; integer i; readonly r=1; s=$((1+1)); function d.set { .sh.value=${.sh.value}!; }');
  for (const name of ['u', 'i', 'd']) sh.set(name, name === 'i' ? '6*7' : 'a');
  t.strictSame(
    ['u', 'i', 'd', 's'].map((name) => sh.get(name)),
    ['A', 42, 'a!', '2'],
  );
  t.throws(() => sh.set('r', 2), /r: is read only/);
  t.throws(() => sh.set('u', [null]), TypeError);
  t.equal(sh.get('u'), 'A');
});

shellTest('a good guest', async (t, sh, out, cwd) => {
  const state = () => [
    process.cwd(),
    process.umask(),
    { ...process.env },
    readFileSync('/proc/self/limits', 'utf8'),
    /SigIgn.*\n.*/.exec(readFileSync('/proc/self/status', 'utf8'))[0],
  ];
  const before = state();
  await sh.run('umask 0; : >f; cd /; export A=1; ulimit -n 50; trap "print got" USR1; trap "" HUP');
  t.equal(await out('kill -USR1 $$; sh -c "ulimit -n"'), 'got\n50\n');
  t.equal((await sh.run('kill $$; print no')).exitCode, 143);
  t.equal(statSync(join(cwd, 'f')).mode & 0o777, 0o666);
  t.same(state(), before);
  const idle = "await new Shell().run('sleep 60 & while :; do :; done & /bin/sleep 5 &'); console.log('idle')";
  t.match(await runHost(idle), { stdout: 'idle\n', ending: 'exit 0' }, 'an idle shell lets its host end');
});

t.test('close', async (t) => {
  const stdout = new PassThrough();
  const sh = new Shell({ stdout });
  await sh.run('trap "print bye" EXIT; /bin/sleep 30 & pid=$!');
  const pid = sh.get('pid');
  const jobs = [failure(sh.run('while :; do :; done')), failure(sh.run(':'))];
  await sleep(20);
  await sh[Symbol.asyncDispose]();
  t.match(await Promise.all([...jobs, failure(sh.run(':'))]), Array(3).fill({ code: 'CLOSED' }));
  t.equal(`${stdout.read()}`, 'bye\n');
  t.notOk(isAlive(pid));
  const descriptors = readdirSync('/proc/self/fd').length;
  for (let round = 0; round < 30; round++) {
    const other = new Shell();
    await other.run('exec 3</dev/null; cat |& print $(ls | cat); sleep 9 &', { stdin: new PassThrough() });
    await other.close();
  }
  t.equal(readdirSync('/proc/self/fd').length, descriptors, 'no descriptor is left');
});

t.test('a recursion in which no command ends is stopped on its way down', async (t) => {
  const sh = new Shell();
  const error = await sh.run('f() { f "$@" $((++depth)); }; f', { timeout: 20 }).catch((error) => error);
  t.match(error.message, /timed out/);
  t.notMatch(error.stderr, /too deep/);
  await sh.close();
});

t.test('an error deep in evaluated text leaves the host standing', async (t) => {
  const sh = new Shell();
  t.match((await sh.run(`x='eval "$x"'; eval "$x"`)).stderr, /recursion too deep/);
  await sh.close();
});

t.test('require, and worker threads', async (t) => {
  const code = `const { Shell } = require(${JSON.stringify(libraryPath)});
    const sh = new Shell();
    sh.run('echo a | tr a b').then(({ stdout }) => {
      sh.run('/bin/sleep 1');
      setTimeout(() => require('node:worker_threads').parentPort.postMessage(stdout), 50);
    });`;
  const worker = new Worker(code, { eval: true });
  t.same(await once(worker, 'message'), ['b\n']);
  t.equal(await worker.terminate(), 1, 'a worker can end in the middle of a wait');
});

t.test('windows', async (t) => {
  const { stdout, stderr } = await runHost(
    readFileSync(join(root, 'test/embedding/fixtures/windows.js'), 'utf8'),
    true,
  );
  t.equal(stdout, readFileSync(join(root, 'test/embedding/fixtures/windows.expected'), 'utf8'), stderr);
});

t.test('a lost display fails the run, not the host', async (t) => {
  const host = `const sh = new Shell();
    await sh.run('Xvfb -displayfd 1 -nolisten tcp 2>/dev/null |& server=$!; read -p n; export DISPLAY=:$n');
    await sh.run('XtInitialize top lost Lost lost; XtSetValues $top width:9 height:9; XtRealizeWidget $top');
    const loop = sh.run('XtMainLoop');
    await sh.run('kill $server');
    console.log((await loop).exitCode, (await sh.run('print -n usable')).stdout);
    await sh.close();`;
  t.has(await runHost(host), { stdout: '1 usable\n', stderr: '', ending: 'exit 0' });
});

t.test('the examples of the manual', async (t) => {
  const pages = ['README.md', 'docs/embedding.md'].map((page) => readFileSync(join(root, page), 'utf8'));
  const examples = [...pages.join('').matchAll(/^```js\n(.*?)^```/gms)];
  t.ok(examples.length > 0);
  for (const [, code] of examples) {
    const expected = Array.from(code.matchAll(/\/\/ prints: (.*)/g), ([, line]) => `${line}\n`).join('');
    t.has(await runHost(code, code.includes('XtInitialize')), { stdout: expected, stderr: '', ending: 'exit 0' });
  }
});

shellTest('Tcl', async (t, sh, out) => {
  const tcl = { language: 'tcl' };
  t.equal(await out('proc twice x { puts -nonewline [expr {2 * $x}] }; twice 2', tcl), '4');
  t.equal((await sh.call('twice', [21])).stdout.trim(), '42');
  const waiting = sh.run(Program.from(compile('vwait done; puts $done', tcl).toBytes()));
  await sh.run('set done yes', tcl);
  t.equal((await waiting).stdout, 'yes\n', 'runs are served during vwait');
  const recursions = ['proc again {} { tailcall again }; again', 'set s {catch {eval $s}; catch {eval $s}}; eval $s'];
  for (const script of ['while 1 { catch { while 1 {} } }', 'vwait forever', ...recursions])
    t.equal((await failure(sh.run(script, { ...tcl, timeout: 100 }))).code, 'TIMEOUT', script);
});
