// The measurements of tksh. Each gives a figure, for a row of measurements.js to judge.
import { spawnSync } from 'node:child_process';
import { withXvfb } from '../scripts/lib/xvfb.js';
import { median } from './timing.js';

function run(program, args, DISPLAY) {
  const env = { PATH: process.env.PATH, LC_ALL: 'C.UTF-8', DISPLAY };
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, { env, encoding: 'utf8', timeout: 120_000 });
  if (status !== 0) throw new Error(`${program} failed: ${stderr}`);
  return { milliseconds: performance.now() - started, stdout };
}

/** tksh's time over wish's. */
export const overWish = (name) => (runs) =>
  withXvfb((display) => {
    const commands = [name, 'empty'].flatMap((file) =>
      ['bin/tksh', 'wish'].map((one) => [one, [`bench/tk/${file}.tk`]]),
    );
    const rounds = Array.from({ length: runs }, () => commands.map((command) => run(...command, display)));
    if (rounds[0][0].stdout !== rounds[0][1].stdout) throw new Error(`${name}: the output differs from wish's`);
    const times = commands.map((_, index) => Math.round(median(rounds.map((round) => round[index].milliseconds))));
    const [ours, theirs, ourStart, theirStart] = times;
    const detail = `${ours} ms against ${theirs}, of which start-up is ${ourStart} against ${theirStart}`;
    return { figure: ours / theirs, detail };
  });

const CALLBACKS = `pack $(frame .f -width 50 -height 50) $(label .l -textvariable last); update
  bind .f '<<Go>>' 'last=%d'
  tcl_eval 'bind .f <<Go>> {+set seen %d}'
  for count in 50000 500000; do
    for ((; i < count; i++)); do event generate .f '<<Go>>' -data "event$i"; done
    sed -n 's/^VmHWM:\\s*\\([0-9]*\\).*/\\1/p' /proc/$$/status
  done`;

/** Half of the callbacks are in each language. */
export const memoryGrowth = () =>
  withXvfb((display) => {
    const [before, after] = run('bin/tksh', ['-c', CALLBACKS], display).stdout.split('\n').map(Number);
    const detail = `peak of ${before} kB after 100,000 callbacks, and ${after} kB after 1,000,000`;
    return { figure: (100 * (after - before)) / before, detail };
  });

const IDLE = `pack $(button .b) $(entry .e); update
  function spent { typeset nanoseconds rest; read nanoseconds rest </proc/$$/schedstat; print $nanoseconds; }
  after 1000 'spent; after 5000 "spent; exit"'
  tkloop`;

export const idleMilliseconds = () =>
  withXvfb((display) => {
    const [before, after] = run('bin/tksh', ['-c', IDLE], display).stdout.split('\n').map(Number);
    return { figure: (after - before) / 1e6, detail: 'of processor time in 5 s, with that of measuring it' };
  });
