// Seeded random programs must give what they give on the real ksh.
import t from 'tap';
import { randomPrograms, scriptRunning, transcripts } from './support/random-programs.js';
import { programPath, runProgram } from './support/run.js';

const programs = randomPrograms(Number(process.env.SEED ?? 1993), Number(process.env.PROGRAMS ?? 3000));
const input = scriptRunning(programs);
const run = async (shell) => transcripts((await runProgram(shell, [], { input, seconds: 120 })).stdout);
const [ours, theirs] = await Promise.all([run(programPath('kornvm')), run('ksh')]);

t.equal(theirs.length, programs.length + 1, 'ksh ran every program');
const differences = programs.flatMap((program, index) =>
  ours[index] === theirs[index] ? [] : [{ program, kornvm: ours[index], ksh: theirs[index] }],
);
t.same(differences.slice(0, 25), [], `${differences.length} of ${programs.length} programs differ`);
