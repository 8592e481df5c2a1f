// umask, ulimit and times. The mask and the limits belong to a task, and become real in the programs that it starts.
import * as C from '../../native/posix/constants.ts';
import { type Limit, posix } from '../../native/posix/index.ts';
import { evaluate } from '../../vm/arithmetic/evaluate.ts';
import { toInteger } from '../../vm/arithmetic/operators.ts';
import { fail, reason } from '../../vm/errors.ts';
import { becomeProcess } from '../../vm/process/life.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { builtin, type OptionSpec, outputLines, usageError } from '../builtin.ts';

const ALL_PERMISSIONS = 0o777;
const CLASSES: Readonly<Record<string, number>> = { u: 0o700, g: 0o070, o: 0o007, a: ALL_PERMISSIONS };
const RIGHTS: Readonly<Record<string, number>> = { r: 0o444, w: 0o222, x: 0o111, X: 0o111, s: 0, t: 0 };

const union = (letters: string, bitsOf: (letter: string) => number) =>
  [...letters].reduce((bits, letter) => bits | bitsOf(letter), 0);

/** Applies a mode such as `u=rwx,go-w`, as chmod would. */
function applyMode(initial: number, mode: string): number {
  let allowed = initial;
  const copyOf = (letter: string) => ((allowed & CLASSES[letter]) / (CLASSES[letter] & 0o111)) * 0o111;
  for (const clause of mode.split(',')) {
    const [, classes, actions] = /^([ugoa]*)((?:[-+=][rwxXstugo]*)+)$/.exec(clause) ?? fail(`${mode}: bad format`);
    const affected = union(classes || 'a', (letter) => CLASSES[letter]);
    for (const [, operator, letters] of actions.matchAll(/([-+=])(\w*)/g)) {
      const bits = affected & union(letters, (letter) => RIGHTS[letter] ?? copyOf(letter));
      allowed = operator === '-' ? allowed & ~bits : (operator === '=' ? allowed & ~affected : allowed) | bits;
    }
  }
  return allowed;
}

function symbolic(allowed: number): string {
  const rightsOf = (who: string) => [...'rwx'].filter((right) => allowed & CLASSES[who] & RIGHTS[right]).join('');
  return [...'ugo'].map((who) => `${who}=${rightsOf(who)}`).join(',');
}

const umask = builtin({
  name: 'umask',
  summary: 'show or set the permissions that new files do not get',
  options: { symbolic: { flag: 'S', help: 'show the permissions that they do get, as letters' } },
  operands: '[mask]',
  run({ task, options, operands: [mask] }) {
    const allowed = ~task.umask & ALL_PERMISSIONS;
    if (mask === undefined)
      return outputLines(task, [options.symbolic ? symbolic(allowed) : task.umask.toString(8).padStart(4, '0')]);
    if (/^\d/.test(mask) && !/^[0-7]+$/.test(mask)) fail(`${mask}: bad number`);
    task.umask = (/^\d/.test(mask) ? Number.parseInt(mask, 8) : ~applyMode(allowed, mask)) & ALL_PERMISSIONS;
    return 0;
  },
});

const UNIT_SIZES = { Kibytes: 1024, blocks: 512, bytes: 1, seconds: 1, microseconds: 1 };
const PIPE_BUFFER = '4096';

/** A resource is a number for setrlimit(2), or the fixed answer for one that Linux does not have. */
type Row = readonly [
  flag: string,
  name: string,
  resource: number | string,
  description: string,
  unit?: keyof typeof UNIT_SIZES,
];

const LIMITS: readonly Row[] = [
  ['M', 'as', C.RLIMIT_AS, 'address space limit', 'Kibytes'],
  ['c', 'core', C.RLIMIT_CORE, 'core file size', 'blocks'],
  ['t', 'cpu', C.RLIMIT_CPU, 'cpu time', 'seconds'],
  ['d', 'data', C.RLIMIT_DATA, 'data size', 'Kibytes'],
  ['f', 'fsize', C.RLIMIT_FSIZE, 'file size', 'blocks'],
  ['k', 'kqueues', 'not supported', 'number of kqueues'],
  ['x', 'locks', C.RLIMIT_LOCKS, 'number of file locks'],
  ['l', 'memlock', C.RLIMIT_MEMLOCK, 'locked address space', 'Kibytes'],
  ['q', 'msgqueue', C.RLIMIT_MSGQUEUE, 'message queue size', 'Kibytes'],
  ['e', 'nice', C.RLIMIT_NICE, 'scheduling priority'],
  ['n', 'nofile', C.RLIMIT_NOFILE, 'number of open files'],
  ['V', 'novmon', 'not supported', 'number of open vnode monitors'],
  ['u', 'nproc', C.RLIMIT_NPROC, 'number of processes'],
  ['P', 'npts', 'not supported', 'number of pseudo-terminals'],
  ['p', 'pipe', PIPE_BUFFER, 'pipe buffer size', 'bytes'],
  ['m', 'rss', C.RLIMIT_RSS, 'max memory size', 'Kibytes'],
  ['r', 'rtprio', C.RLIMIT_RTPRIO, 'max real-time priority'],
  ['R', 'rttime', C.RLIMIT_RTTIME, 'max time before blocking', 'microseconds'],
  ['b', 'sbsize', PIPE_BUFFER, 'socket buffer size', 'bytes'],
  ['i', 'sigpend', C.RLIMIT_SIGPENDING, 'signal queue size'],
  ['s', 'stack', C.RLIMIT_STACK, 'stack size', 'Kibytes'],
  ['w', 'swap', 'not supported', 'swap size', 'Kibytes'],
  ['T', 'threads', 'not supported', 'number of threads'],
  ['v', 'vmem', C.RLIMIT_AS, 'process size', 'Kibytes'],
];

/** The limits that the shell's own process takes on too. Node could not live within a low one of the others. */
const BINDING_ON_SHELL = [C.RLIMIT_CORE, C.RLIMIT_CPU, C.RLIMIT_FSIZE];

const limitOf = (task: Task, resource: number): Limit => task.limits.get(resource) ?? posix().getLimit(resource);

function showLimit(task: Task, [, , resource, , unit]: Row, hard: boolean): string {
  if (typeof resource === 'string') return resource;
  const value = limitOf(task, resource)[hard ? 1 : 0];
  return value === Infinity ? 'unlimited' : `${Math.ceil(value / (unit ? UNIT_SIZES[unit] : 1))}`;
}

/** A suffix such as `k` or `Mi` takes the place of the limit's own unit. */
function parseLimit(task: Task, text: string, unitSize: number): number {
  if (text === 'unlimited') return Infinity;
  const scaled = /^(\d+)([kmg])(i?)b?$/i.exec(text);
  if (scaled) return Number(scaled[1]) * (scaled[3] ? 1024 : 1000) ** ('kmg'.indexOf(scaled[2].toLowerCase()) + 1);
  const value = Number(toInteger(evaluate(task, text)));
  return value < 0 || (value === 0 && !/\d/.test(text)) ? fail(`${text}: bad number`) : value * unitSize;
}

function setLimit(task: Task, [, name, resource, , unit]: Row, text: string, soft: boolean, hard: boolean): 0 {
  if (typeof resource === 'string') fail(`${name}: is read only`);
  const value = parseLimit(task, text, unit ? UNIT_SIZES[unit] : 1);
  const old = limitOf(task, resource);
  const limit: Limit = [soft ? value : old[0], hard ? value : old[1]];
  let result = limit[0] > limit[1] ? -C.EINVAL : limit[1] > old[1] ? -C.EPERM : 0;
  if (result === 0 && task.isMain && task.machine.host.ownsProcess && BINDING_ON_SHELL.includes(resource)) {
    task.machine.io.settle();
    result = posix().setLimit(resource, limit);
  }
  if (result < 0) fail(`${text}: limit exceeded ${reason(result)}`);
  task.limits = new Map(task.limits).set(resource, limit);
  return 0;
}

const ULIMIT = {
  name: 'ulimit',
  summary: 'show or set limits on resources',
  options: {
    hard: { flag: 'H', help: 'the hard limit, which cannot be raised again' },
    soft: { flag: 'S', help: 'the soft limit' },
    all: { flag: 'a', help: 'show every limit' },
    ...Object.fromEntries(
      LIMITS.map(([flag, long, , help, unit]) => [long, { flag, long, help: unit ? `${help}, in ${unit}` : help }]),
    ),
  } as Record<string, OptionSpec>,
  operands: '[limit]',
};

const ulimit = builtin({
  ...ULIMIT,
  *run({ task, options, operands }) {
    // A limit binds a process, so a subshell that sets one needs its own.
    if (operands.length > 0) yield* becomeProcess(task);
    const named = LIMITS.filter(([, name]) => options.all || options[name]);
    const rows = named.length > 0 ? named : LIMITS.filter(([, name]) => name === 'fsize');
    if (operands.length > (rows.length === 1 ? 1 : 0)) usageError(task, ULIMIT);
    const soft = !options.hard || options.soft === true;
    if (operands.length === 1)
      return setLimit(task, rows[0], operands[0], soft, !options.soft || options.hard === true);
    const label = ([flag, name, , description, unit]: Row) =>
      `${(unit ? `${description} (${unit})` : name).padEnd(39)} (-${flag})  `;
    return outputLines(
      task,
      rows.map((row) => (rows.length > 1 ? label(row) : '') + showLimit(task, row, !soft)),
    );
  },
});

const times = builtin({
  name: 'times',
  summary: 'show the user and system time used by the shell, and by its children',
  options: {},
  run({ task, operands }) {
    if (operands.length > 0) fail('too many operands', 2);
    const [user, system, childUser, childSystem] = posix()
      .times()
      .map((seconds) => `${Math.floor(seconds / 60)}m${(seconds % 60).toFixed(3).padStart(6, '0')}s`);
    return outputLines(task, [`${user} ${system}`, `${childUser} ${childSystem}`]);
  },
});

export const resourceBuiltins = [times, ulimit, umask];
