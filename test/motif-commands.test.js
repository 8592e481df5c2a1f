// What holds for every X command. RANDOM_SEEDS="first last" makes a longer run of the random part.
import { readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import t from 'tap';
import { filesUnder, mapConcurrently, root } from '../scripts/lib/project.js';
import { loadCommandRows, REFERENCE_PAGE, referencePage } from '../scripts/lib/x-reference.js';
import { learnResources, PROLOGUE, RandomCommands, toShell } from './support/random-commands.js';
import { programPath, runProgram, withXvfb } from './support/run.js';

const ROUNDS = 8;
const COMMANDS_IN_A_ROUND = 200;
/** `settle` lets the main loop run for a moment. The depth keeps handlers from setting each other off for ever. */
const PREAMBLE = `
function handle { ((depth < 4)) && { ((depth++)); "$@"; ((depth--)); }; return 1; }
function settle { XSync $display false; (XtAddTimeOut idle 2 exit; XtMainLoop); }
`;

const rows = await loadCommandRows();

t.equal(readFileSync(REFERENCE_PAGE, 'utf8'), referencePage(rows), 'the reference page is current: npm run docs');

const scripts = ['test/motif', 'test/desktop'].flatMap((folder) => filesUnder(folder, /\.dtksh$/));
const cases = scripts.map((file) => readFileSync(join(root, file), 'utf8'));
const words = new Set(cases.join('\n').match(/\w+/g));
// The creators are all run by one loop over their names.
const names = rows.flatMap(({ name, alias }) => [name, alias ?? name]).filter((name) => !name.startsWith('XmCreate'));
t.same(
  names.filter((name) => !words.has(name)),
  [],
  'every command is in a case',
);

function scriptOf(commands) {
  return `${PREAMBLE}${[...PROLOGUE, ...commands].map(toShell).join('\n')}\nprint survived\n`;
}

function run(script) {
  return withXvfb((DISPLAY) =>
    runProgram(programPath('dtksh'), ['-c', 'cat >script; exec "$SUT" script </dev/null'], {
      input: script,
      env: { DISPLAY },
      seconds: 60,
    }),
  );
}

const knowledge = await learnResources(async (commands) => {
  const { stdout, stderr } = await run(scriptOf(commands));
  return `${stdout}${stderr}`;
});

async function checkSeed(seed) {
  const random = new RandomCommands(seed, rows, knowledge);
  const share = (round) => random.rows.filter((_, index) => index % ROUNDS === round);
  const rounds = Array.from({ length: ROUNDS }, (_, round) => [...random.round(COMMANDS_IN_A_ROUND, share(round))]);
  const script = scriptOf(rounds.flat());
  const { stdout, stderr, ending } = await run(script);
  // A fault that the last resort caught did not end the shell, but it shows that a check is missing.
  const complaint = /.*(faulted|internal error|Sanitizer|runtime error).*/.exec(stderr)?.[0];
  const outcome = { ending, finished: `${stdout}`.endsWith('survived\n'), complaint };
  const kept = join(tmpdir(), `kornvm-random-${seed}.dtksh`);
  const expected = { ending: 'exit 0', finished: true, complaint: undefined };
  if (!t.same(outcome, expected, `random commands, seed ${seed}`, { script: kept })) writeFileSync(kept, script);
}

const [first, last] = (process.env.RANDOM_SEEDS ?? '1 6').split(' ').map(Number);
const seeds = Array.from({ length: last - first + 1 }, (_, index) => first + index);
await mapConcurrently(seeds, 2, checkSeed);
