// The launcher, and the parts of the addon that need a launched process: fork, exec and signals.
import { chmodSync, copyFileSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import * as os from '../../native/posix/constants.ts';
import { buildSnapshot, bundlePrograms, installPrograms } from '../../scripts/lib/programs.js';
import { isSanitized, packageUnderTest, runProgram, withTemporaryFolder } from '../support/run.js';

async function buildProbePackage(folder) {
  chmodSync(folder, 0o755);
  mkdirSync(join(folder, 'build/Release'), { recursive: true });
  for (const file of ['build/Release/launcher', 'build/Release/posix.node']) {
    copyFileSync(join(packageUnderTest, file), join(folder, file));
  }
  installPrograms(folder);
  const path = join(import.meta.dirname, 'fixtures/probe.js');
  const setup = (build) => build.onResolve({ filter: /^\.\/main\.ts$/ }, () => ({ path }));
  await bundlePrograms(folder, { plugins: [{ name: 'probe', setup }] });
  buildSnapshot(folder);
}

await withTemporaryFolder(async (folder) => {
  await buildProbePackage(folder);
  const probe = join(folder, 'bin/kornvm');
  const shell = (script) => runProgram('/bin/sh', ['-c', script], { env: { SUT: probe }, seconds: 120 });
  const lines = ({ stdout }) => stdout.toString().trim().split('\n');
  const answer = async (script) => JSON.parse(lines(await shell(script))[0]);

  await t.test('arguments and environment arrive byte for byte', async (t) => {
    const seen = await answer(
      `env -i "V=$(printf 'a\\377')" NODE_OPTIONS=--bad GLIBC_TUNABLES=x KORNVM_LAUNCH=1 KORNVM_LAUNCH_HIDDEN_X=2 LAST= \
       "$SUT" inheritance --version '' "$(printf '\\303 é')" -- ''`,
    );
    t.strictSame(seen.args, [probe, 'inheritance', '--version', '', '\udcc3 é', '--', '']);
    t.strictSame(seen.environment, [
      'V=a\udcff',
      'NODE_OPTIONS=--bad',
      'GLIBC_TUNABLES=x',
      'KORNVM_LAUNCH=1',
      'KORNVM_LAUNCH_HIDDEN_X=2',
      'LAST=',
    ]);
    t.has(seen, { launched: true, cameFromSnapshot: true });
    t.strictSame((await answer('env -i "$SUT" inheritance')).environment, []);
  });

  await t.test('a link keeps its name, and knows its program', async (t) => {
    symlinkSync(join(folder, 'bin/dtksh'), join(folder, 'sh'));
    const { stdout } = await runProgram(join(folder, 'sh'), ['inheritance'], { argv0: '-sh' });
    t.has(JSON.parse(stdout), { program: 'dtksh', args: ['-sh', 'inheritance'] });
  });

  await t.test('descriptors, signals and limits are those of the caller', async (t) => {
    const seen = await answer(`trap '' HUP TERM; ulimit -Sn 100; "$SUT" inheritance <&- 7</dev/null`);
    t.strictSame(
      seen.openDescriptors.filter((fd) => fd < 10),
      [1, 2, 7],
    );
    t.strictSame(seen.ignoredSignals, [os.SIGHUP, os.SIGTERM]);
    t.equal(seen.openFilesLimit[0], 100);
    t.equal(await answer(`trap '' HUP; "$SUT" signal ${os.SIGHUP}`), 'survived');
    t.equal((await shell(`exec "$SUT" signal ${os.SIGUSR1}`)).ending, 'signal SIGUSR1', 'no debugger starts');
    t.equal((await shell(`exec "$SUT" dieOf ${os.SIGINT}`)).ending, 'signal SIGINT');
  });

  await t.test('the JavaScript stack follows the real one', async (t) => {
    t.ok((await answer('ulimit -s 8192; "$SUT" recursion')) > 50_000);
    t.ok((await answer('ulimit -s 1024; "$SUT" recursion')) > 1000);
    t.ok((await answer('ulimit -s 8192; "$SUT" recursion $(seq 100000)')) > 30_000);
  });

  await t.test('too few descriptors is one clear line', async (t) => {
    const { stderr } = await shell('ulimit -n 16; "$SUT" inheritance');
    t.equal(stderr.toString(), 'kornvm: the hard limit on open files is too low to start\n');
    t.equal((await answer('ulimit -Sn 16; "$SUT" inheritance')).openFilesLimit[0], 16);
  });

  await t.test('another user can run it', { skip: process.getuid() !== 0 && 'needs root' }, async (t) => {
    const { stdout } = await runProgram(probe, ['inheritance'], { uid: 65534, gid: 65534, cwd: '/' });
    t.equal(JSON.parse(stdout).launched, true);
  });

  await t.test('exec keeps the pid, and changes nothing when it fails', async (t) => {
    const [first, second] = lines(await shell('"$SUT" exec'));
    const { error, before, after, pid } = JSON.parse(first);
    t.equal(error, -os.ENOENT);
    t.strictSame(after, before);
    t.equal(second, `${pid} / 0027 99`);
  });

  await t.test('forked children collect garbage, compile and fork again', async (t) => {
    t.equal(await answer('"$SUT" forks 200'), 200);
  });

  await t.test('a forked child has a signal queue of its own', async (t) => {
    t.strictSame(lines(await shell('"$SUT" signalQueues')), ['{"child":[0,0]}', '{"parent":1}']);
  });

  await t.test('terminal modes, size and foreground group', async (t) => {
    t.strictSame(await answer(`script -qec 'stty rows 31 cols 97; "$SUT" terminal' /dev/null`), {
      isTerminal: true,
      echo: [true, false],
      interrupt: 3,
      size: { rows: 31, columns: 97 },
      isForeground: true,
      setForeground: 0,
    });
  });

  await t.test('Node started directly is not launched, and may not fork', { skip: isSanitized }, async (t) => {
    const direct = (...args) => runProgram(process.execPath, [join(folder, 'dist/programs.cjs'), ...args]);
    const { launched, args } = JSON.parse((await direct('inheritance', 'x')).stdout);
    t.strictSame([launched, args.slice(1)], [false, ['inheritance', 'x']]);
    t.match((await direct('forks', '1')).stderr.toString(), 'only a launched program may fork');
  });

  await t.test('another Node runs the plain bundle', async (t) => {
    rmSync(join(folder, 'build/node'));
    t.equal((await answer('"$SUT" inheritance')).launched, true, 'found on PATH');
    writeFileSync(join(folder, 'build/node'), `#!/bin/sh\nexec '${process.execPath}' "$@"\n`, { mode: 0o755 });
    t.equal((await answer('"$SUT" inheritance')).cameFromSnapshot, false);
    t.equal(await answer('"$SUT" forks 20'), 20);
  });

  await t.test('a missing bundle is one clear line', async (t) => {
    rmSync(join(folder, 'dist'), { recursive: true });
    const { stderr, ending } = await runProgram(probe, []);
    t.match(stderr.toString(), /^kornvm: cannot read .*programs.cjs: No such file or directory\n$/);
    t.equal(ending, 'exit 126');
  });
});
