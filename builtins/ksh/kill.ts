import { EPERM, SIGCONT, SIGHUP, SIGRTMAX, SIGSTOP, SIGTERM } from '../../native/posix/constants.ts';
import { menu } from '../../vm/commands/select.ts';
import type { Builtin } from '../../vm/commands/table.ts';
import { fail } from '../../vm/errors.ts';
import { findJob, sendSignal, signalJob } from '../../vm/process/jobs.ts';
import { signalName, signalNumber } from '../../vm/process/signals.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { builtin, output, outputLines, parseOptions, USAGE_STATUS, usageError } from '../builtin.ts';

const KILL = {
  name: 'kill',
  summary: 'send a signal to jobs or processes',
  options: {
    list: { flag: 'l', help: 'list the signals, or translate between their names and numbers or exit statuses' },
    table: { flag: 'L', help: 'like -l, as a table' },
    signal: { flag: 'sn', argument: 'signal', help: 'the signal to send, which may also be given as -signal' },
  },
  negativeOperands: true,
  operands: 'job ...',
} as const;

const LARGEST_PID = 2 ** 31 - 1;

/** Sends one signal, and gives what went wrong, if anything did. */
function send(task: Task, target: string, signal: number): string | undefined {
  const job = findJob(task, target);
  if (target[0] === '%' && !job) return 'no such job';
  if (!job && !(/^[-+]?\d+$/.test(target) && Math.abs(Number(target)) <= LARGEST_PID))
    fail(`${target}: invalid process ID`);
  const deliver = (number: number) =>
    job && target[0] === '%' ? signalJob(task, job, number) : sendSignal(task, Number(target), number);
  const result = deliver(signal);
  if (result < 0) return result === -EPERM ? 'permission denied' : 'no such process';
  // A stopped job has to run to be able to die.
  if (job?.process.stoppedBy !== undefined && (signal === SIGTERM || signal === SIGHUP)) deliver(SIGCONT);
  return undefined;
}

function sendAll(task: Task, targets: readonly string[], signal: number): number {
  let status = 0;
  for (const target of targets) {
    const problem = send(task, target, signal);
    if (problem === undefined) continue;
    task.write(2, `kill: ${target}: ${problem}\n`);
    status = 1;
  }
  return status;
}

const numberOf = (name: string): number => signalNumber(name) ?? fail(`${name}: unknown signal name`);

function list(task: Task, words: readonly string[], asTable: boolean): number {
  if (words.length > 0)
    return outputLines(
      task,
      words.map((word) => (/^\d+$/.test(word) ? signalName(Number(word) & 0x7f) : `${numberOf(word)}`)),
    );
  const names = Array.from({ length: SIGRTMAX }, (_, index) => signalName(index + 1));
  return asTable ? output(task, menu(task, names)) : outputLines(task, names);
}

/** Spells `-TERM` as `-s TERM`, and ends the options after the signal, since a process group looks like one. */
function normalised(args: string[]): string[] {
  const [first = '', ...rest] = args;
  const words = first[0] === '-' && signalNumber(first.slice(1)) !== undefined ? ['-s', first.slice(1), ...rest] : args;
  return /^-[sn]$/.test(words[0] ?? '') && words.length > 2 && words[2] !== '--' ? words.toSpliced(2, 0, '--') : words;
}

const kill: Builtin = {
  name: KILL.name,
  run(task, args) {
    if (/^-\d+$/.test(args[0] ?? '')) numberOf(args[0].slice(1));
    const parsed = parseOptions(task, KILL, normalised(args));
    if (!parsed) return USAGE_STATUS;
    const { options, operands } = parsed;
    if (options.list || options.table) return list(task, operands, options.table === true);
    if (operands.length === 0) usageError(task, KILL);
    return sendAll(task, operands, options.signal === undefined ? SIGTERM : numberOf(options.signal));
  },
};

const STOP = { name: 'stop', summary: 'stop jobs or processes', options: {}, operands: 'job ...' } as const;

const stop = builtin({
  ...STOP,
  run: ({ task, operands }) => (operands.length === 0 ? usageError(task, STOP) : sendAll(task, operands, SIGSTOP)),
});

export const killBuiltins = [kill, stop];
