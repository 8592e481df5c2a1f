// Fuzzes one target in an empty folder, until it is killed: worker.js TARGET SEED FIRST-ROUND.
// Before each round it writes a header and the input to descriptor 3, so that both outlast a crash or a hang.
import { createHash } from 'node:crypto';
import { writeSync } from 'node:fs';
import { inspect } from 'node:util';
import { setPackageRoot } from '../../native/addon.ts';
import { root } from '../../scripts/lib/project.js';
import { seeded } from '../support/seeded.js';
import { confine } from './confine.js';
import { TARGETS } from './targets.js';

const [name, seed, firstRound] = process.argv.slice(2);
const { make, check } = TARGETS[name];
const write = writeSync;
setPackageRoot(root);
confine(process.cwd());

for (let round = Number(firstRound), accepted = 0; process.ppid > 1; round++) {
  const input = make(seeded(createHash('md5').update(`${seed} ${round}`).digest().readUInt32LE()));
  const record = Buffer.concat([Buffer.from(Uint32Array.of(round, accepted, input.length).buffer), input]);
  write(3, record, 0, record.length, 0);
  try {
    if (await check(input)) accepted++;
  } catch (thrown) {
    write(2, thrown?.stack ?? inspect(thrown));
    process.exit(1);
  }
}
