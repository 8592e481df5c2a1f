// npm run soak -- [motif|tk] [--minutes N]: keeps graphical applications at work, and fails if they grow.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { fail } from '../../scripts/lib/project.js';
import { setUp } from '../../scripts/lib/setup.js';
import { programPath, withXvfb } from '../support/run.js';

const APPLICATIONS = [
  { script: 'motif.dtksh', program: 'dtksh' },
  { script: 'tk.tksh', program: 'tksh' },
];
const PAUSE = 500;
/** This many bursts come with no pause. V8 lets its heap grow for about so long before it collects in earnest. */
const WARM_UP = 400;
const TIME_FOR_A_BURST = 60_000;
/** What each burst adds to an application's counts. */
const BURST = { clicks: 21, ticks: 100, jobs: 1, lines: 50, answers: 1, keys: 1 };
/** How much each measure may grow from the third quarter of the run to the last. Before that, caches are filling. */
const GROWTH = { 'kB of memory': 0.03, descriptors: 0, children: 0 };

const { values: options, positionals: names } = parseArgs({
  allowPositionals: true,
  options: { minutes: { type: 'string', default: '20' } },
});

function measure(pid) {
  const read = (name) => readFileSync(`/proc/${pid}/${name}`, 'utf8');
  return {
    'kB of memory': Number(/^RssAnon:\s*(\d+)/m.exec(read('status'))[1]),
    descriptors: readdirSync(`/proc/${pid}/fd`).length,
    children: read(`task/${pid}/children`).split(' ').length - 1,
  };
}

function medianOfEachQuarter(values) {
  return [0, 1, 2, 3].map((quarter) => {
    const part = values.slice((quarter * values.length) / 4, ((quarter + 1) * values.length) / 4);
    return part.sort((left, right) => left - right)[part.length >> 1];
  });
}

/** Gives the measures after each burst, and what went wrong. */
async function drive({ script, program }, DISPLAY) {
  const env = { PATH: process.env.PATH, LC_ALL: 'C.UTF-8', DISPLAY };
  const application = spawn(programPath(program), [join(import.meta.dirname, script)], { env });
  const ended = once(application, 'close');
  const answers = createInterface({ input: application.stdout })[Symbol.asyncIterator]();
  const [samples, faults] = [[], []];
  application.stderr.on('data', (text) => faults.push(`${text}`.trim()));
  application.stdin.on('error', (error) => faults.push(error.message));
  const watchdog = setTimeout(() => application.kill('SIGKILL'), TIME_FOR_A_BURST);
  let answer;
  for (const deadline = Date.now() + options.minutes * 60_000; Date.now() < deadline && faults.length === 0; ) {
    watchdog.refresh();
    application.stdin.write('burst\n');
    answer = (await answers.next()).value;
    await sleep(samples.length < WARM_UP ? 0 : PAUSE);
    if (answer === undefined || application.exitCode !== null || application.signalCode !== null) break;
    samples.push(measure(application.pid));
  }
  application.stdin.end();
  const [status, signal] = await ended;
  clearTimeout(watchdog);
  if (status !== 0) faults.push(`it ended with ${signal ?? `status ${status}`}`);
  for (const [name, share] of Object.entries(BURST)) {
    // The events of the last burst may still have been on their way.
    const count = Number(new RegExp(`(\\d+) ${name}`).exec(answer)?.[1]);
    if (!(count >= share * (samples.length - 1) && count <= share * samples.length))
      faults.push(`${count} ${name} in ${samples.length} bursts`);
  }
  return { samples, faults };
}

async function soak(application) {
  const { samples, faults } = await withXvfb((display) => drive(application, display));
  const figures = Object.entries(GROWTH).map(([name, allowed]) => {
    const quarters = medianOfEachQuarter(samples.map((sample) => sample[name]));
    if (!(quarters[3] <= quarters[2] * (1 + allowed))) faults.push(`growth in ${name}`);
    return `${name} by quarter: ${quarters.join(', ')}`;
  });
  const heading = `${faults.length > 0 ? 'FAIL' : 'ok  '} ${application.script}: ${samples.length} bursts`;
  console.log([heading, ...figures, ...faults].join('\n     '));
  return faults.length === 0;
}

setUp();
const chosen = APPLICATIONS.filter(({ script }) => names.length === 0 || names.includes(script.split('.')[0]));
if (chosen.length === 0) fail('the applications are motif and tk');
const passed = await Promise.all(chosen.map(soak));
process.exitCode = passed.every(Boolean) ? 0 : 1;
