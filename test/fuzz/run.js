// npm run fuzz -- [target...] [--seconds N] [--seed N] [--jobs N]. docs/development.md has the method.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdirSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { fail, mapConcurrently, root } from '../../scripts/lib/project.js';
import { setUp } from '../../scripts/lib/setup.js';
import { BUNDLES, bundleTests } from '../../scripts/lib/test-bundles.js';
import { withTemporaryFolder } from '../support/run.js';

const TARGETS = ['ksh', 'tcl', 'pattern', 'regexp', 'arithmetic', 'kbc', 'dt', 'sdl'];
const WORKER = 'test/fuzz/worker.js';
const FINDINGS = join(root, 'build', 'fuzz');
/** One input has hung when it has computed, or slept, for this long. Waiting for a processor does not count. */
const SECONDS_FOR_A_HANG = 10;
const HEADER_SIZE = 12;

const { values: options, positionals: chosen } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: 'string', default: '600' },
    seed: { type: 'string', default: '1' },
    jobs: { type: 'string', default: '2' },
  },
});

function readProgress(file) {
  const record = readFileSync(file);
  if (record.length < HEADER_SIZE) return undefined;
  const [round, accepted, length] = [0, 4, 8].map((offset) => record.readUInt32LE(offset));
  return { round, accepted, input: record.subarray(HEADER_SIZE, HEADER_SIZE + length) };
}

function activityOf(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return { asleep: fields[0] === 'S', seconds: (Number(fields[11]) + Number(fields[12])) / 100 };
}

/** Runs a worker until the deadline or its first fault. */
async function watchWorker(target, firstRound, deadline, folder) {
  const [file, cwd] = [join(folder, 'progress'), join(folder, 'empty')];
  mkdirSync(cwd);
  const progress = openSync(file, 'w');
  const flags = ['--enable-source-maps', '--max-old-space-size=2048'];
  const worker = spawn(process.execPath, [...flags, join(BUNDLES, WORKER), target, options.seed, firstRound], {
    cwd,
    stdio: ['ignore', 'ignore', 'pipe', progress],
  });
  closeSync(progress);
  let [complaint, seconds, stalled, lastRound] = ['', 0, 0, undefined];
  worker.stderr.on('data', (text) => {
    complaint += text;
  });
  const watchdog = setInterval(() => {
    if (worker.killed) return;
    const [round, now] = [readProgress(file)?.round, activityOf(worker.pid)];
    stalled = round === lastRound ? stalled + (now.asleep ? 1 : now.seconds - seconds) : 0;
    [lastRound, seconds] = [round, now.seconds];
    // An input that is slow at the deadline gets the time to show whether it hangs.
    if (stalled >= SECONDS_FOR_A_HANG || (stalled === 0 && Date.now() >= deadline)) worker.kill('SIGKILL');
  }, 1000);
  worker.on('exit', () => clearInterval(watchdog));
  const [status, signal] = await once(worker, 'close');
  const last = readProgress(file) ?? fail(`the ${target} worker did not start\n${complaint}`);
  if (worker.killed) return { ...last, seconds, fault: stalled > 0 ? 'hang' : undefined };
  return { ...last, seconds, fault: complaint.trim() || `ended with ${signal ?? `status ${status}`}` };
}

async function fuzz(target) {
  const deadline = Date.now() + options.seconds * 1000;
  const total = { inputs: 0, accepted: 0, seconds: 0, faults: 0 };
  while (Date.now() < deadline) {
    const last = await withTemporaryFolder((folder) => watchWorker(target, total.inputs, deadline, folder));
    total.inputs = last.round + 1;
    total.accepted += last.accepted;
    total.seconds += last.seconds;
    if (last.fault === undefined) break;
    total.faults++;
    const file = join(FINDINGS, `${options.seed}-${last.round}.${target}`);
    writeFileSync(file, last.input);
    writeFileSync(`${file}.log`, `${last.fault}\n`);
    console.log(`${relative(root, file)}: ${last.fault.split('\n')[0].slice(0, 200)}`);
  }
  const { inputs, accepted, seconds, faults } = total;
  console.log(
    `${faults > 0 ? 'FAIL' : 'ok  '} ${target}: ${faults} faults in ${inputs} inputs, ` +
      `${Math.round((100 * accepted) / inputs)}% well formed, ${Math.round(seconds)} s of processor time`,
  );
  return faults;
}

for (const name of chosen) if (!TARGETS.includes(name)) fail(`${name} is not one of ${TARGETS.join(', ')}`);
setUp();
await bundleTests([WORKER]);
mkdirSync(FINDINGS, { recursive: true });
const faults = await mapConcurrently(chosen.length > 0 ? chosen : TARGETS, Number(options.jobs), fuzz);
process.exitCode = faults.some(Boolean) ? 1 : 0;
