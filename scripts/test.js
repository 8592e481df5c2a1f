// `npm test` runs the linter, the type checker and every test file. `npm test -- word...` runs only the files whose
// path holds one of the words.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { fail, filesUnder, mapConcurrently, matchesAny, root, run, tool } from './lib/project.js';
import { setUp } from './lib/setup.js';
import { BUNDLES, bundleTests } from './lib/test-bundles.js';

const FILES_AT_ONCE = 2;
const SECONDS_FOR_A_FILE = 480;

const STATIC_CHECKS = [
  { name: 'lint', command: [tool('biome'), 'check', '--error-on-warnings', '.'] },
  { name: 'types', command: [tool('tsc')] },
];

/** Counts the assertions in TAP output. A line with a time sums up a subtest and is not one of them. */
function countAssertions(output) {
  const points = output.match(/^ *(not )?ok \d+.*/gm)?.filter((line) => !/# (time=|SKIP|TODO)/.test(line)) ?? [];
  const failed = points.filter((line) => /^ *not /.test(line)).length;
  return { passed: points.length - failed, failed };
}

function withoutPasses(output) {
  return output.replace(/^ *(ok \d+.*|1\.\.\d+|TAP version \d+|# Subtest.*|)\n/gm, '');
}

/** A test that loads a sanitized addon itself needs the runtime that the launcher would have preloaded. */
function sanitizerEnvironment() {
  if (!process.env.KORNVM_TEST_PACKAGE) return {};
  const runtime = run('g++', ['-print-file-name=libasan.so'], { stdio: 'pipe' }).trim();
  return { LD_PRELOAD: runtime, ASAN_OPTIONS: 'detect_leaks=0' };
}

async function runCheck({ name, command, speaksTap, environment }) {
  const started = performance.now();
  const env = { ...process.env, ...environment, TAP: '1', TAP_TIMEOUT: String(SECONDS_FOR_A_FILE) };
  const options = { cwd: root, env, stdio: ['ignore', 'pipe', 'pipe'], timeout: (SECONDS_FOR_A_FILE + 10) * 1000 };
  const child = spawn(command[0], command.slice(1), { ...options, killSignal: 'SIGKILL' });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => {
      output += text;
    });
  }
  const [status] = await once(child, 'close');
  const count = speaksTap ? countAssertions(output) : { passed: Number(status === 0), failed: 0 };
  // A file that crashes, or asserts nothing, has failed even though no assertion did.
  if (status !== 0 || count.passed === 0) count.failed ||= 1;
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  if (count.failed > 0) console.log(withoutPasses(output));
  console.log(
    `${count.failed > 0 ? 'FAIL' : 'ok  '} ${name} (${count.passed} of ${count.passed + count.failed}, ${seconds} s)`,
  );
  return count;
}

const filters = process.argv.slice(2);
const files = filesUnder('test', /\.test\.js$/).filter((file) => matchesAny(file, filters));
if (files.length === 0) fail(`no test file matches ${filters.join(' or ')}`);
setUp();
await bundleTests(files);

const tests = files.map((name) => ({
  name,
  command: [process.execPath, '--enable-source-maps', join(BUNDLES, name)],
  speaksTap: true,
  environment: sanitizerEnvironment(),
}));
const counts = await mapConcurrently([...(filters.length > 0 ? [] : STATIC_CHECKS), ...tests], FILES_AT_ONCE, runCheck);
const total = (key) => counts.reduce((sum, count) => sum + count[key], 0);
console.log(`${total('passed')} passed, ${total('failed')} failed`);
process.exitCode = total('failed') > 0 ? 1 : 0;
