// `npm run bench -- [--runs N] [--peer NAME]... [word]...` times the measurements whose group/name holds a word.
import { parseArgs } from 'node:util';
import { fail, matchesAny } from '../scripts/lib/project.js';
import { setUp } from '../scripts/lib/setup.js';
import { withXvfb } from '../scripts/lib/xvfb.js';
import { MEASUREMENTS, UNIT } from './measurements.js';
import { measure as measureInTurns } from './timing.js';

const NAME_WIDTH = 22;
const CELL_WIDTH = 18;

const { values: options, positionals: filters } = parseArgs({
  options: { runs: { type: 'string', default: '3' }, peer: { type: 'string', multiple: true } },
  allowPositionals: true,
});

const measure = (commands, display) => measureInTurns(commands, Number(options.runs), display);

function printRow(name, cells) {
  console.log(name.padEnd(NAME_WIDTH) + cells.map((cell) => cell.padStart(CELL_WIDTH)).join(''));
}

function printFailure(name, reason) {
  console.log(`${name.padEnd(NAME_WIDTH)}FAILED, ${reason}`);
  process.exitCode = 1;
}

function withMemory(figure, megabytes) {
  return `${figure} ${megabytes.toFixed(0).padStart(4)} MB`;
}

function geometricMean(ratios) {
  return Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
}

function compareWithPeers(group, rows, display) {
  const known = new Set(rows.flatMap((row) => Object.keys(row.peers)));
  const peers = [...known].filter((peer) => options.peer?.includes(peer) ?? true);
  const ratios = new Map(peers.map((peer) => [peer, []]));
  console.log(`\n${group}: kornvm's time over each peer's (below 1 is faster), and peak memory`);
  printRow('', ['kornvm', ...peers]);
  for (const row of rows) {
    const present = peers.filter((peer) => row.peers[peer]);
    const [ours, ...theirs] = measure([row.ours, ...present.map((peer) => row.peers[peer])], display);
    if (ours.failure) {
      printFailure(row.name, ours.failure);
      continue;
    }
    const cells = peers.map((peer) => {
      const run = theirs[present.indexOf(peer)];
      const cannotRun = row.mayFail?.includes(peer) && (run.failure || run.stdout !== ours.stdout);
      if (!run || cannotRun) return '-';
      if (run.failure) return 'peer failed';
      if (run.stdout !== ours.stdout) {
        process.exitCode = 1;
        return 'OUTPUT DIFFERS';
      }
      ratios.get(peer).push(ours.seconds / run.seconds);
      return withMemory(`${(ours.seconds / run.seconds).toFixed(2)}x`, run.megabytes);
    });
    printRow(row.name, [withMemory(`${ours.seconds.toFixed(3)} s`, ours.megabytes), ...cells]);
  }
  const means = [...ratios.values()].map((all) => (all.length > 0 ? `${geometricMean(all).toFixed(2)}x` : '-'));
  if (rows.length > 1) printRow('geometric mean', ['', ...means.map((mean) => mean.padEnd(mean.length + 8))]);
}

function compareInUnits(group, rows, display) {
  const [unit] = measure([UNIT]);
  console.log(`\n${group}: time net of start-up, in units of \`${UNIT.join(' ')}\` (${unit.seconds.toFixed(2)} s)`);
  printRow('', ['kornvm', 'original', 'target', 'over original']);
  for (const row of rows) {
    const [ours, baseline] = measure([row.ours, row.baseline], display);
    const failure = ours.failure ?? baseline.failure ?? (ours.stdout.startsWith(row.name) ? undefined : 'no result');
    if (failure) {
      printFailure(row.name, failure);
      continue;
    }
    const units = (ours.seconds - baseline.seconds) / unit.seconds;
    printRow(row.name, [
      withMemory(units.toFixed(2), ours.megabytes),
      withMemory(row.original.toFixed(2), row.originalMegabytes),
      row.target.toFixed(2),
      `${(units / row.original).toFixed(2)}x`,
    ]);
  }
}

async function compareWithTargets(group, rows) {
  console.log(`\n${group}: each figure beside its target`);
  for (const { name, gauge, atLeast = -Infinity, atMost = Infinity } of rows) {
    const { figure, detail } = await gauge(Number(options.runs));
    const met = figure >= atLeast && figure <= atMost;
    const target = atMost === Infinity ? `at least ${atLeast}` : `at most ${atMost}`;
    printRow(name, [figure.toFixed(2), target, `  ${met ? '' : 'MISSED, '}${detail}`]);
    if (!met) process.exitCode = 1;
  }
}

if (!/^[1-9]\d*$/.test(options.runs)) fail('--runs takes a whole number, 1 or more');
const chosen = MEASUREMENTS.filter((row) => matchesAny(`${row.group}/${row.name}`, filters));
if (chosen.length === 0) fail(`no measurement matches ${filters.join(' or ')}`);
setUp('bench');
for (const row of chosen) row.prepare?.();

for (const group of new Set(chosen.map((row) => row.group))) {
  const rows = chosen.filter((row) => row.group === group);
  if (rows[0].gauge) {
    await compareWithTargets(group, rows);
    continue;
  }
  const compare = (display) => (rows[0].baseline ? compareInUnits : compareWithPeers)(group, rows, display);
  if (rows.some((row) => row.display)) await withXvfb(compare);
  else compare();
}
