// How much later the first prompt comes on a terminal when the history file is long.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withTemporaryFolder } from '../scripts/lib/temporary.js';
import { median } from './timing.js';

const LINES = 100_000;
/** Each takes a tenth of a second, and the figure is a ratio of two. */
const STARTS_IN_A_RUN = 5;

/** The hard case: ksh93 would have put a command's number in it every so often, for a reader to start from. */
function longHistory() {
  const records = Array.from({ length: LINES }, (_, index) => `grep -n 'pattern ${index}' notes/*.txt\n\0`);
  return Buffer.from(
    `\x81\x01${records.map((record) => (record.length % 2 ? `${record}\0` : record)).join('')}`,
    'latin1',
  );
}

async function millisecondsToPrompt(env) {
  const started = performance.now();
  const terminal = spawn('script', ['-qc', 'exec bin/kornvm', '/dev/null'], {
    env,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  let [shown, elapsed] = ['', undefined];
  terminal.stdout.on('data', (bytes) => {
    shown += bytes;
    if (elapsed !== undefined || !shown.includes('$ ')) return;
    elapsed = performance.now() - started;
    terminal.stdin.write('\x04');
  });
  await once(terminal, 'exit');
  return elapsed ?? Number.NaN;
}

export const promptDelay = (variables) => (runs) =>
  withTemporaryFolder(async (home) => {
    const env = { PATH: process.env.PATH, HOME: home, TERM: 'xterm', PS1: '$ ', ...variables };
    const times = { none: [], long: [] };
    writeFileSync(join(home, 'long'), longHistory());
    for (let start = 0; start < runs * STARTS_IN_A_RUN; start++) {
      for (const name in times) times[name].push(await millisecondsToPrompt({ ...env, HISTFILE: join(home, name) }));
    }
    const [none, long] = [median(times.none), median(times.long)];
    return {
      figure: long / none,
      detail: `${long.toFixed(0)} ms with ${LINES} lines, ${none.toFixed(0)} ms with none`,
    };
  });
