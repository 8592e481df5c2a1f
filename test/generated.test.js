// Seeded random programs must give what they give on the real ksh.
import t from 'tap';
import { randomPrograms, scriptRunning, transcripts } from './support/random-programs.js';
import { programPath, runProgram } from './support/run.js';

const programs = randomPrograms(Number(process.env.SEED ?? 1993), Number(process.env.PROGRAMS ?? 3000));
const input = scriptRunning(programs);
const run = async (shell, ...flags) => transcripts((await runProgram(shell, flags, { input, seconds: 120 })).stdout);
const theirs = await run('ksh');
t.equal(theirs.length, programs.length + 1, 'ksh ran every program');

for (const flag of ['--no-jit', '--force-jit']) {
  const ours = await run(programPath('kornvm'), flag);
  const differences = programs.flatMap((program, index) =>
    ours[index] === theirs[index] ? [] : [{ program, kornvm: ours[index], ksh: theirs[index] }],
  );
  t.same(differences.slice(0, 25), [], `with ${flag}, ${differences.length} of ${programs.length} programs differ`);
}
