// Runs a program the way every test wants it: isolated, in a fixed locale, and leaving nothing behind.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, mkdirSync, openSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { root } from '../../scripts/lib/project.js';
import { withTemporaryFolder } from '../../scripts/lib/temporary.js';

export { withXvfb } from '../../scripts/lib/xvfb.js';
export { withTemporaryFolder };

/** The built package under test. `npm run test:sanitize` points this at its own. */
export const packageUnderTest = resolve(root, process.env.KORNVM_TEST_PACKAGE ?? '.');

/** Sanitized addons load only under the launcher, which preloads their runtime. */
export const isSanitized = packageUnderTest.endsWith('build-sanitize');

/** A program has hung after this long. A fork takes five times as long under ASan, which maps far more memory. */
const SECONDS_FOR_A_HANG = isSanitized ? 150 : 30;

/** Descriptors that the caller of the tests left open would reach the programs, and some cases count theirs. */
function closeInheritedDescriptors() {
  const closeOnExec = 0o2000000;
  for (const fd of readdirSync('/proc/self/fdinfo').map(Number)) {
    const path = `/proc/self/fdinfo/${fd}`;
    const flags = fd > 2 && existsSync(path) ? /^flags:\s*(\d+)/m.exec(readFileSync(path, 'utf8')) : null;
    if (flags && !(Number.parseInt(flags[1], 8) & closeOnExec)) closeSync(fd);
  }
}

closeInheritedDescriptors();

export function programPath(name) {
  return join(packageUnderTest, 'bin', name);
}

export function isAlive(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

function killGroup(leader) {
  try {
    process.kill(-leader, 'SIGKILL');
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

/**
 * Runs in an empty folder that is also HOME, with SUT naming the program. Gives `stdout` and `stderr` as Buffers, and
 * `ending` as "exit N", "signal NAME" or "timed out". Other options go to `spawn`.
 */
export function runProgram(program, args, { env, input, seconds = SECONDS_FOR_A_HANG, ...options } = {}) {
  return withTemporaryFolder(async (folder) => {
    const [home, stdin, stdout, stderr] = ['home', 'stdin', 'stdout', 'stderr'].map((name) => join(folder, name));
    mkdirSync(home);
    if (input !== undefined) writeFileSync(stdin, input);
    // Files, because a background job that outlives the program would hold a pipe open.
    const stdio = [openSync(input === undefined ? '/dev/null' : stdin), openSync(stdout, 'w'), openSync(stderr, 'w')];
    const child = spawn(program, args, {
      cwd: home,
      env: { PATH: process.env.PATH, HOME: home, LC_ALL: 'C.UTF-8', TZ: 'UTC', SUT: program, ...env },
      stdio,
      detached: true,
      timeout: seconds * 1000,
      killSignal: 'SIGKILL',
      ...options,
    });
    for (const fd of stdio) closeSync(fd);
    const [status, signal] = await once(child, 'exit');
    killGroup(child.pid);
    const ending = child.killed ? 'timed out' : signal ? `signal ${signal}` : `exit ${status}`;
    return { stdout: readFileSync(stdout), stderr: readFileSync(stderr), ending };
  });
}

/** As `runProgram`, with the output as text. */
export async function runForText(program, args, options) {
  const { stdout, stderr, ending } = await runProgram(program, args, options);
  return { stdout: `${stdout}`, stderr: `${stderr}`, ending };
}
