// How time and memory grow when a workload is made ten times as large.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../scripts/lib/project.js';
import { measure } from './timing.js';

/** For each workload: the texts that give its size, each followed by that for ten times the work. */
const TENFOLD = {
  'ksh/array-sort.ksh': ['n=18000', 'n=180000'],
  'ksh/background-jobs.ksh': ['-lt 200 ', '-lt 2000 '],
  'ksh/builtin-pipeline.ksh': ['12000', '120000', '-lt 80 ', '-lt 800 '],
  'ksh/command-substitution.ksh': ['40000', '400000'],
  'ksh/external-commands.ksh': ['-lt 200 ', '-lt 2000 '],
  'ksh/integer-loop.ksh': ['400000', '4000000'],
  'ksh/mixed-orders.ksh': ['7000', '70000'],
  'ksh/pattern-case.ksh': ['30000', '300000'],
  'ksh/read-lines.ksh': ['300000', '3000000'],
  'ksh/recursion.ksh': ['fib 26', 'for i in {1..10}; do fib 26; done'],
  'ksh/string-expansion.ksh': ['60000', '600000'],
  'ksh/word-count.ksh': ['220000', '2200000'],
  'tcl/calls.tcl': ['hanoi 19 moves', 'time {hanoi 19 moves; fib 30; tak 24 16 8} 9; hanoi 19 moves'],
  'tcl/lists.tcl': ['1000000]', '10000000]', '200000', '2000000', '79999', '799999', '49999', '499999'],
  'tcl/loops.tcl': ['$a <= 600', '$a <= 6000', 'mandel 280', 'mandel 885', 'collatz 30000', 'collatz 250000'],
  'tcl/orders.tcl': ['130000', '1300000'],
  'tcl/strings.tcl': ['18000', '180000'],
  'tcl/wordcount.tcl': ['corpus 10000', 'corpus 100000'],
};

function growthOf(workload, runs) {
  const small = join(root, 'bench', workload);
  const large = join(root, 'build', 'bench', workload.replace('/', '-'));
  let text = readFileSync(small, 'utf8');
  for (let at = 0; at < TENFOLD[workload].length; at += 2) {
    const [size, tenfold] = TENFOLD[workload].slice(at);
    if (!text.includes(size)) throw new Error(`${workload} does not hold '${size}'`);
    text = text.replace(size, () => tenfold);
  }
  mkdirSync(join(root, 'build', 'bench'), { recursive: true });
  writeFileSync(large, text);
  const program = join(root, 'bin', workload.startsWith('tcl') ? 'tclksh' : 'kornvm');
  const [before, after] = measure(
    [small, large].map((script) => [program, script]),
    runs,
  );
  const failure = before.failure ?? after.failure;
  const detail = failure ?? `${before.megabytes.toFixed(0)} MB, then ${after.megabytes.toFixed(0)} MB`;
  return { figure: failure ? Number.NaN : after.seconds / before.seconds, detail };
}

export const GROWTH = Object.keys(TENFOLD).map((workload) => ({
  name: workload.replace(/.*\/|\..*/g, ''),
  group: 'tenfold',
  gauge: (runs) => growthOf(workload, runs),
  atMost: 12,
}));
