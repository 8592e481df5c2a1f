import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { bundlePrograms } from '../../scripts/lib/programs.js';
import { alike, alone, checkRows, control } from '../support/dialogue.js';
import { isAlive, programPath, runProgram, withTemporaryFolder } from '../support/run.js';
import { eventually } from '../support/terminal.js';

const [INTERRUPT, END, SUSPEND, QUIT] = [...'CDZ\\'].map(control);

/** A signal that reaches less between its prompt and its read waits for the next key, under any shell. */
async function suspendPager(shell) {
  await shell.process('less', 'S\\S*\\+');
  return shell.press(SUSPEND);
}

const ended = (pid) =>
  eventually(
    () => !isAlive(pid),
    () => `the end of ${pid}`,
  );

const startupFiles = { '.profile': 'PS1=$own; echo profile; ENV=~/rc', rc: 'echo rc; alias hi="echo hello"' };

await alike(
  t,
  'start-up files',
  { args: ['-l'], env: { own: '<$((prompts+=1))> ' }, files: startupFiles },
  async (t, shell) => {
    t.match(shell.greeting, /profile\nrc$/);
    t.equal(await shell.enter('hi'), 'hello');
  },
);

await alike(t, 'prompts, mail and ignoreeof', { files: { '.kshrc': 'fi' } }, async (t, shell) => {
  t.match(shell.greeting, /syntax error/, 'a broken start-up file leaves a shell');
  t.equal(await shell.enter("PS1='! !! $? $(echo sub) \\$ '$PS1; false"), '2 ! 1 sub $');
  await shell.enter("PS1=${PS1##*\\$ }; PS2='more2 ' PS4='[$((2+2))] '");
  await shell.typeUntilAsked('echo "a\r', /^more2$/m);
  t.match(await shell.enter('b"'), /a\nb$/);
  t.equal(await shell.enter('(set -x; : traced)'), '[4] : traced');
  await shell.enter("MAILCHECK=0 MAILPATH='box?post in $_'");
  t.match(await shell.enter("echo letter >box; touch -m -d '1 hour' box"), /post in box$/);
  await shell.enter('unset MAILPATH; set -o ignoreeof; trap "echo goodbye" EXIT');
  await shell.typeUntilAsked(END, /Use 'exit' to terminate this shell\n<\d+>$/);
  shell.count++;
  await shell.enter('set +o ignoreeof');
  await shell.type(END, /goodbye/);
});

await alike(t, 'TMOUT', {}, async (t, shell) => {
  t.ok(await shell.type('TMOUT=1\r', /shell will timeout in 60 seconds due to inactivity/));
});

await alike(t, 'errors and interrupts return to the prompt', {}, async (t, shell) => {
  await checkRows(t, shell, [
    ['do', /syntax error.*`do' unexpected$/],
    ['. ./none; echo no', /cannot open \[No such file or directory\]$/],
    ['readonly r=1; r=2; echo no', /r: is read only$/],
    ['echo ${none?gone}; echo no', /none: gone$/],
    ['kill $$; kill -QUIT $$; echo alive', 'alive'],
  ]);
  const loops = ['while :; do :; done', 'while sleep 1; do :; done', 'x=$(while :; do :; done)', 'read x'];
  for (const [index, loop] of loops.entries()) {
    await shell.type(`echo begun${index}; ${loop}; echo no\r`, new RegExp(`^begun${index}$`, 'm'));
    t.notMatch(await shell.press(INTERRUPT), /^no$/m, loop);
  }
  await shell.start('while :; do cat; done; echo no', 'cat');
  await shell.press(INTERRUPT);
  t.equal(await shell.enter('echo $?'), '258');
  await shell.type('echo half', /half$/);
  t.equal(await shell.press(INTERRUPT), '', 'a line is given up');
  await shell.start('ulimit -c 0; cat; echo on', 'cat');
  t.match(await shell.press(QUIT), /Quit.*\non$/);
});

await alike(t, 'a pipeline is stopped and resumed', {}, async (t, shell) => {
  await shell.start('cat | tr a-z A-Z', 'tr');
  await shell.process('cat', 'S\\S*\\+');
  t.match(await shell.press(SUSPEND), /\[1\] \+ Stopped {18}cat \| tr a-z A-Z$/);
  await shell.process('cat', 'T');
  await shell.enter('/bin/sleep 600 &');
  t.match(
    await shell.enter('jobs'),
    /^\[2\] \+ {2}Running {17}\/bin\/sleep 600 &\n\[1\] - Stopped {18}cat \| tr a-z A-Z$/,
  );
  await shell.start('fg %-', 'cat');
  t.match(await shell.press(`resumed\r${END}`), /^cat \| tr a-z A-Z\nresumed\nRESUMED$/);

  await shell.start('fg %?600', 'sleep');
  t.match(await shell.press(SUSPEND), /\[2\] \+ Stopped/);
  t.match(await shell.enter('bg'), /^\[2\] +\/bin\/sleep 600 ?&$/);
  await shell.process('sleep', 'S');
  t.match((await shell.enter('kill %2')) || (await shell.report()), /^\[2\] \+ Terminated/);
  await shell.enter('mkfifo go; (read <go; exit 3) &');
  t.match((await shell.enter('echo >go')) || (await shell.report()), /^\[1\] \+ {2}Done\(3\)/);
  const started = await shell.enter('cat &');
  t.match(started.includes('Stopped') ? started : await shell.report(), /\[1\] \+ Stopped \(SIGTTIN\) +cat &$/);
  t.match(await shell.enter('fg %7'), /fg: .*no such job$/);
});

await alone(t, 'a pager as a job', { env: { LESS: '-X -Ps:' } }, async (t, shell) => {
  await shell.type('seq -f "line %g" 99 >text; less text\r', /^line 23\n:$/m);
  t.match(await suspendPager(shell), /\[1\] \+ Stopped/);
  t.equal(await shell.enter('echo between'), 'between');
  await shell.type('fg\r', /between\n.*\n:$/s);
  await shell.type(' ', /^line 46\n:$/m);
  await shell.press('q');
});

await alike(t, 'a subshell as a job', {}, async (t, shell) => {
  await shell.start('(x=inner; cat; echo $x; exit 4)', 'cat');
  await shell.press(SUSPEND);
  t.equal(await shell.enter('x=outer'), '');
  await shell.start('fg', 'cat');
  t.match(await shell.press(END), /\ninner$/);
  t.equal(await shell.enter('echo $? $x'), '4 outer');
});

await alone(t, 'shell code as part of a job', {}, async (t, shell) => {
  await shell.start('while sleep .01; do echo >>ticks; done | cat', 'cat');
  await shell.press(SUSPEND);
  t.equal(await shell.enter(': >ticks; sleep .1; wc -c <ticks'), '0', 'it stops with the programs');
  t.match(await shell.enter('bg; until [[ -s ticks ]]; do sleep .01; done'), /&$/, 'and goes on with them');
  t.match((await shell.enter('kill %1')) || (await shell.report()), /Terminated/);

  await shell.type('for ((i = 1; ; i++)); do echo line $i; done | less -X\r', /^line 23\n:$/m);
  t.match(await suspendPager(shell), /Stopped/, 'it may be waiting for room in a pipe');
  await shell.type('fg\r', /fg\n.*\n:$/s);
  await shell.type('20000g', /^line 20000$/m);
  await shell.press('q');

  await shell.enter('{ sleep 600; } &');
  const inForeground = () => shell.process('\\S+', 'SN\\S*\\+');
  await Promise.all([shell.terminal.type('fg\r'), inForeground()]);
  t.match(await shell.press(SUSPEND), /Stopped/, 'a forked job');
  await Promise.all([shell.terminal.type('fg\r'), inForeground()]);
  await shell.press(INTERRUPT);

  await shell.type('(echo begun; sleep 600)\r', /^begun$/m);
  t.match(await shell.press(SUSPEND), /Stopped/, 'a job need have no program');
  await shell.type('fg %\\(ec\r', /^\(echo begun; sleep 600\)$/m);
  await shell.press(INTERRUPT);
  t.equal(await shell.enter('jobs'), '');

  await shell.type("{ read 'a?first: '; echo $a; } | tr a-z A-Z\r", /^first:$/m);
  t.match(await shell.enter('typed'), /TYPED$/, 'a stage can read the terminal');
  await shell.start('/bin/sleep 600 | while :; do :; done', 'sleep');
  await shell.terminal.type(SUSPEND);
  await shell.terminal.shows(/\^Z$/);
  await shell.press(INTERRUPT);
  await shell.start('(while :; do :; done) | (cat; echo no)', 'cat');
  t.equal(await shell.press(INTERRUPT), '^C', 'an interrupt ends every stage');
  await shell.start('x=$(cat); echo $x', 'cat');
  await shell.type(SUSPEND, /\^Z$/);
  t.match(await shell.press(`on\r${END}`), /\non$/, 'what cannot be resumed is not stopped');
  t.equal(
    await shell.enter('set +m; ps -o pgid= -p $$ | read own; sh -c "ps -o pgid= -p \\$\\$" | grep -cw $own'),
    '1',
  );
});

await alike(t, 'set -b', {}, async (t, shell) => {
  await shell.enter('set -b; /bin/sleep 600 &');
  const pid = await shell.process('sleep', 'S');
  await shell.type('echo ha', /ha$/);
  process.kill(pid, 'SIGKILL');
  await shell.terminal.shows(/\[1\] \+ Killed .*\n<2> echo ha$/);
  t.equal(await shell.enter('lf'), 'half');
});

await alike(t, 'leaving stopped jobs', {}, async (t, shell) => {
  const pid = await shell.start('/bin/sleep 600', 'sleep');
  await shell.press(SUSPEND);
  t.equal(await shell.enter('exit'), 'You have stopped jobs');
  await shell.terminal.type('exit\r');
  await shell.ended();
  await ended(pid);
});

await alone(t, 'a hang-up', {}, async (t, shell) => {
  await shell.enter('/bin/sleep 600 & echo $! >job; /bin/sleep 600 & echo $! >disowned; disown');
  const foreground = await shell.start('cat', 'cat');
  const [job, disowned] = ['job', 'disowned'].map((name) => Number(shell.file(name)));
  process.kill(await shell.pid(), 'SIGHUP');
  await Promise.all([ended(job), ended(foreground), shell.ended()]);
  t.ok(isAlive(disowned), 'spares a job that was disowned');
  process.kill(disowned);
});

await alike(t, "the terminal's modes after a job", {}, async (t, shell) => {
  await shell.enter("stty erase '^K'");
  t.equal(await shell.enter(`echo ab${control('K')}`), 'a', 'stty has its way');
  const modes = await shell.enter('stty -g');
  t.match(await shell.enter("sh -c 'stty raw -echo; kill -9 $$'"), /Killed$/);
  t.equal(await shell.enter('stty -g'), modes, 'that was killed');
  await shell.enter("sh -c 'stty -echo; kill -TSTP $$; stty -a | grep -ow -- -echo; stty echo'");
  t.equal(await shell.enter('stty -g'), modes, 'that has stopped');
  t.ok(await shell.type('fg\r', /^-echo$/m), 'which gets its own back');
});

await alone(
  t,
  "the terminal's modes after a shell",
  { args: ['+m'], env: { SUT: programPath('kornvm') } },
  async (t, shell) => {
    const modes = await shell.enter('stty -g');
    for (const signal of ['SIGHUP', 'SIGUSR1']) {
      const [, pid] = await shell.type(`PS1='${signal} $$ ' $SUT; stty -g\r`, new RegExp(`^${signal} (\\d+)$`, 'm'));
      process.kill(Number(pid), signal);
      t.ok((await shell.prompt()).endsWith(modes), `that ${signal} ends`);
    }
  },
);

await t.test('without a terminal', async (t) => {
  const input = 'echo one\nfi\nr\nif true\nthen echo two; fi\nhist -ln 1 1\n';
  const { stdout, stderr } = await runProgram(programPath('kornvm'), ['-i'], { input, env: { PS1: '!: ' } });
  t.equal(`${stdout}`, 'one\ntwo\n\techo one\n');
  t.match(`${stderr}`, /^1: 2: .*unexpected\n3: fi\n.*unexpected\n4: > 5: 6: $/);
});

t.test('a script loads none of the editor', async (t) => {
  // The bundler wraps the modules that are only required in functions, which run on first use.
  const bundle = await withTemporaryFolder(async (folder) => {
    await bundlePrograms(folder, { minifyWhitespace: false });
    return readFileSync(join(folder, 'dist/programs.cjs'), 'utf8');
  });
  const modules = bundle
    .split(/^(?=\/\/ \S+\.ts$)/m)
    .filter((text) => /^\/\/ (cli\/(editor|interactive)\/|vm\/process\/control)/.test(text));
  t.ok(modules.length > 10);
  t.same(
    modules.filter((text) => !text.includes('__esm(')).map((text) => text.split('\n', 1)[0]),
    [],
  );
  t.notMatch(bundle, /^init_(editor|interactive)\d*\(\)/m);
});
