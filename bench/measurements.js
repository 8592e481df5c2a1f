// What `npm run bench` measures. A row has:
//   name      what filters match, and what is printed
//   group     the table that it is printed in
//   ours      the command on kornvm
//   peers     the same work on other programs, by name; their output must agree with ours
//   prepare   a function that makes what the commands need
//   mayFail   the peers that may lack the language, and are left out if their output differs
//   display   whether it needs an X server
//   baseline  a command whose time is subtracted first; the rest is given in units, beside `original` and `target`
//   gauge     instead of commands, a function that gives a figure, to be `atLeast` or `atMost` a target
import { readFileSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { filesUnder } from '../scripts/lib/project.js';
import { MIXED_FILES, makeMixedFiles } from './desktop/mixed-files.js';
import { bytecodeStart, leakedDescriptors, leakedKilobytes, templateAgainstZx } from './embedding.js';
import { GROWTH } from './growth.js';
import { PROGRAMS } from './programs.js';
import { promptDelay } from './prompt.js';
import { idleMilliseconds, memoryGrowth, overWish } from './tk.js';

/** Machines differ, so a time that no peer can be run for is given as a multiple of this command's. */
export const UNIT = ['ksh', 'bench/ksh/integer-loop.ksh'];

/** Debian has no dtksh. These are for CDE 2.5.2 at -O2 under Xvfb: net units and peak megabytes, median of 5 runs. */
const ORIGINAL_DTKSH = {
  'call-callbacks': { original: 0.28, originalMegabytes: 12, target: 0.14 },
  'callback-fields': { original: 0.8, originalMegabytes: 17, target: 0.4 },
  'create-buttons': { original: 0.08, originalMegabytes: 17, target: 0.12 },
  'first-window': { original: 0.02, originalMegabytes: 13, target: 0.06 },
  'input-lines': { original: 0.52, originalMegabytes: 53, target: 0.26 },
  'set-get-values': { original: 0.51, originalMegabytes: 31, target: 0.34 },
};

function workloads(group, program, peers) {
  return filesUnder(`bench/${group}`, /\./).map((file) => ({
    name: basename(file, extname(file)),
    group,
    ours: [program, file],
    peers: Object.fromEntries(peers.map((peer) => [peer, [peer, file]])),
  }));
}

const isPosix = ({ ours }) => readFileSync(ours[1], 'utf8').includes('POSIX syntax only');

/** Those that mostly start processes get a table of their own, since no shell can do much about that. */
const SHELL_WORKLOADS = workloads('ksh', 'bin/kornvm', ['ksh', 'bash', 'zsh', 'dash']).map((row) => ({
  ...row,
  ...(/^(background-jobs|external-commands)$/.test(row.name) && { group: 'ksh-processes' }),
  // zsh does not split the list of process ids.
  ...(row.name === 'background-jobs' && { mayFail: ['zsh'] }),
  ...(!isPosix(row) && { peers: { ...row.peers, dash: undefined }, mayFail: ['bash', 'zsh'] }),
}));

export const MEASUREMENTS = [
  {
    name: 'empty',
    group: 'start-up',
    ours: ['bin/kornvm', '-c', ':'],
    peers: { ksh: ['ksh', '-c', ':'], node: [process.execPath, '-e', '0'] },
  },
  ...SHELL_WORKLOADS,
  ...workloads('tcl', 'bin/tclksh', ['tclsh']),
  ...PROGRAMS,
  ...GROWTH,
  ...Object.entries(ORIGINAL_DTKSH).map(([name, figures]) => ({
    name,
    group: 'gui',
    ours: ['bin/dtksh', `bench/gui/${name}.dtksh`],
    display: true,
    baseline: ['bin/dtksh', 'bench/gui/empty.dtksh'],
    ...figures,
  })),
  {
    name: 'type-files',
    group: 'desktop',
    prepare: makeMixedFiles,
    ours: ['bin/dtksh', 'bench/desktop/type-files.dtksh', MIXED_FILES],
    peers: { file: ['sh', '-c', 'cd "$0" && file --mime-type -- * | wc -l', MIXED_FILES] },
  },
  ...['create-widgets', 'canvas-operations', 'generated-events'].map((name) => ({
    name,
    group: 'tk',
    gauge: overWish(name),
    atMost: 1.5,
  })),
  { name: 'memory-growth-%', group: 'tk', gauge: memoryGrowth, atMost: 10 },
  { name: 'idle-milliseconds', group: 'tk', gauge: idleMilliseconds, atMost: 5 },
  { name: 'long-history', group: 'first-prompt', gauge: promptDelay({}), atMost: 2 },
  {
    name: 'long-history-numbered',
    group: 'first-prompt',
    gauge: promptDelay({ PS1: '! $ ', HISTSIZE: '100000' }),
    atMost: 2,
  },
  { name: 'kbc-speed-up', group: 'embedding', gauge: bytecodeStart, atLeast: 3 },
  { name: 'speed-up-over-zx', group: 'embedding', gauge: templateAgainstZx, atLeast: 20 },
  { name: 'leaked-descriptors', group: 'embedding', gauge: leakedDescriptors, atMost: 0 },
  // The heap wanders by some hundred kilobytes; a single shell's I/O buffer is 64.
  { name: 'leaked-kilobytes', group: 'embedding', gauge: leakedKilobytes, atMost: 500 },
];
