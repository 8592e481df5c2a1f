// The measurements of bytecode and of the library. Each gives a figure, for a row of measurements.js to judge.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { getHeapCodeStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { root, run } from '../scripts/lib/project.js';
import { median } from './timing.js';

const SCRATCH = join(root, 'build', 'bench');
const ZX = 'zx@8.8.5';

const library = () => import(join(root, 'dist', 'index.js'));

/** Ten lines of a typical library: a function, and a command that uses it. */
const stanza = (n) => `function step${n} {
  typeset name=$1 total=0
  for item in "$@"; do
    case $item in *.c | *.h) ((total += \${#item} * ${n}));; esac
  done
  if [[ -n $name && $total -gt ${n} ]]; then
    print -r -- "\${name%.*}: $(printf %5d $total)" >&2
  fi
}
[[ $1 == ${n} ]] && step${n} "$@"
`;

export function bytecodeStart(runs) {
  mkdirSync(SCRATCH, { recursive: true });
  const [empty, source, bytecode] = ['empty.ksh', 'large.ksh', 'large.kbc'].map((name) => join(SCRATCH, name));
  writeFileSync(empty, '');
  writeFileSync(source, `${Array.from({ length: 1000 }, (_, n) => stanza(n)).join('')}exit 0\n`);
  run('bin/kornc', [source]);
  const time = (script) => {
    const started = performance.now();
    if (spawnSync(join(root, 'bin', 'kornvm'), [script]).status !== 0) throw new Error(`${script} failed`);
    return performance.now() - started;
  };
  const rounds = Array.from({ length: runs * 3 }, () => [empty, source, bytecode].map(time));
  const [base, slow, fast] = [0, 1, 2].map((index) => median(rounds.map((round) => round[index])));
  const detail = `${(slow - base).toFixed(0)} ms from source, ${(fast - base).toFixed(0)} ms from .kbc`;
  return { figure: (slow - base) / Math.max(fast - base, 1), detail };
}

async function millisecondsEach($, count) {
  const started = performance.now();
  for (let x = 0; x < count; x++) {
    if ((await $`echo ${x}`).stdout !== `${x}\n`) throw new Error('wrong output');
  }
  return (performance.now() - started) / count;
}

export async function templateAgainstZx(runs) {
  if (!existsSync(join(SCRATCH, 'node_modules', 'zx')))
    run('npm', ['install', `--prefix=${SCRATCH}`, '--no-save', '--ignore-scripts', '--no-audit', '--silent', ZX]);
  const zx = createRequire(join(SCRATCH, 'peer.js'))('zx');
  const sh = new (await library()).Shell();
  const rounds = [];
  for (let round = 0; round <= runs; round++)
    rounds.push([await millisecondsEach(sh.$, 3000), await millisecondsEach(zx.$, 100)]);
  await sh.close();
  const [ours, theirs] = [0, 1].map((index) => median(rounds.slice(1).map((round) => round[index])));
  return { figure: theirs / ours, detail: `${(ours * 1000).toFixed(0)} µs against ${theirs.toFixed(1)} ms` };
}

/** What 1,000 shells leave behind, after as many have warmed everything up. */
async function leftByShells() {
  const { Shell } = await library();
  setFlagsFromString('--expose-gc');
  const cycle = async () => {
    for (let count = 0; count < 1000; count++) {
      const sh = new Shell();
      await sh.run('exec 3</dev/null; x=$(print a | /bin/cat); sleep 9 &');
      await sh.close();
    }
    for (let pass = 0; pass < 3; pass++) {
      await new Promise((resolve) => setTimeout(resolve, 20));
      runInNewContext('gc')();
    }
    // Compiled code goes on growing for a while, and belongs to no shell.
    const { heapUsed, external } = process.memoryUsage();
    const code = getHeapCodeStatistics().code_and_metadata_size;
    return { descriptors: readdirSync('/proc/self/fd').length, kilobytes: (heapUsed + external - code) / 1024 };
  };
  const before = await cycle();
  const after = await cycle();
  return { descriptors: after.descriptors - before.descriptors, kilobytes: after.kilobytes - before.kilobytes };
}

let leaks;

async function leaked(what) {
  leaks ??= await leftByShells();
  return { figure: leaks[what], detail: 'after 1,000 shells' };
}

export const leakedDescriptors = () => leaked('descriptors');
export const leakedKilobytes = () => leaked('kilobytes');
