// `npm start` opens the example, and `npm start -- script args` runs another script.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fail, root, run } from './lib/project.js';
import { setUp } from './lib/setup.js';
import { withXvfb } from './lib/xvfb.js';

const DTKSH = join(root, 'bin', 'dtksh');
const EXAMPLE = join(root, 'examples', 'log-viewer.dtksh');
const SCREENSHOT = join(root, 'build', 'screenshot.png');

/** What a user might do with the example, as xdotool commands on its window. */
const demonstration = (window) => [
  ['mousemove', '--window', window, '200', '20', 'click', '1'],
  ['type', '--delay', '60', 'error'],
];

async function findWindow(example, env) {
  const deadline = Date.now() + 30_000;
  while (example.exitCode === null && example.signalCode === null && Date.now() < deadline) {
    const search = ['search', '--maxdepth', '1', '--onlyvisible', '--name', '.'];
    const [window] = spawnSync('xdotool', search, { env, encoding: 'utf8' }).stdout.split('\n');
    if (window) return window;
    await sleep(100);
  }
  fail('the example opened no window');
}

async function demonstrate(display) {
  const env = { ...process.env, DISPLAY: display };
  const example = spawn(DTKSH, [EXAMPLE], { env, stdio: ['ignore', 'inherit', 'inherit'], detached: true });
  const ended = once(example, 'exit');
  // The whole group, so that the example's background jobs end too.
  const stop = () => example.exitCode === null && example.signalCode === null && process.kill(-example.pid);
  process.once('exit', stop).once('SIGINT', () => process.exit(130));
  const window = await findWindow(example, env);
  for (const step of demonstration(window)) {
    await sleep(1000);
    run('xdotool', step, { env });
  }
  await sleep(1000);
  run('import', ['-window', window, SCREENSHOT], { env });
  stop();
  await ended;
  console.log(`There is no display, so the example ran on a private one. Screenshot: ${SCREENSHOT}`);
}

function runScript(args) {
  // npm has moved to the project's folder, but the user's paths start where they typed the command.
  const { status, signal } = spawnSync(DTKSH, args, { cwd: process.env.INIT_CWD, stdio: 'inherit' });
  process.exitCode = status ?? 128 + constants.signals[signal];
}

setUp();
const args = process.argv.slice(2);
if (args.length > 0) runScript(args);
else if (process.env.DISPLAY) runScript([EXAMPLE]);
else await withXvfb(demonstrate);
