import { SIGALRM, SIGCHLD } from '../../native/posix/constants.ts';
import { parseTime } from '../../vm/format/time-parse.ts';
import { waitFor } from '../../vm/process/traps.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { currentInstant, DAY, HOUR, MINUTE } from '../../vm/time/calendar.ts';
import { zoneFor } from '../../vm/time/zone.ts';
import { setting } from '../../vm/variables/access.ts';
import { builtin } from '../builtin.ts';

const DECIMAL = '(\\d+[.,]?\\d*|[.,]\\d+)';
const WITH_UNIT = new RegExp(`^\\s*${DECIMAL}(e[-+]?\\d+)?(|[smhdw]|ms|us?|ns)$`, 'i');
const ISO_PERIOD = new RegExp(
  `^P${'(?:#Y)?(?:#M)?(?:#W)?(?:#D)?(?:T(?:#H)?(?:#M)?(?:#S)?)?'.replaceAll('#', DECIMAL)}$`,
  'i',
);
const HEXADECIMAL = /^0x([\da-f]*)\.?([\da-f]*)(?:p([-+]?\d+))?$/i;

const UNITS: Readonly<Record<string, number>> = {
  '': 1,
  s: 1,
  m: MINUTE,
  h: HOUR,
  d: DAY,
  w: 7 * DAY,
  ms: 1e-3,
  u: 1e-6,
  us: 1e-6,
  ns: 1e-9,
};
const ISO_UNITS = [365 * DAY, 30 * DAY, 7 * DAY, DAY, HOUR, MINUTE, 1];

const decimal = (text = '0') => Number(text.replace(',', '.'));

/** The seconds in a number with or without a unit, in an ISO 8601 period, or until a date. */
function secondsIn(task: Task, text: string): number | undefined {
  const plain = WITH_UNIT.exec(text);
  if (plain) return decimal(plain[1] + (plain[2] ?? '')) * UNITS[plain[3].toLowerCase()];
  if (/^inf(inity)?$/i.test(text)) return Infinity;
  const period = ISO_PERIOD.exec(text);
  if (period) return ISO_UNITS.reduce((sum, unit, index) => sum + unit * decimal(period[index + 1]), 0);
  const hex = HEXADECIMAL.exec(text);
  if (hex) return Number.parseInt(`0${hex[1]}${hex[2]}`, 16) * 2 ** (Number(hex[3] ?? 0) - 4 * hex[2].length);
  const now = currentInstant();
  const { instant, understood } = parseTime(`exactly ${text}`, now, zoneFor(setting(task, 'TZ')));
  return understood ? instant.seconds - now.seconds + (instant.nanoseconds - now.nanoseconds) / 1e9 : undefined;
}

/** Like the program that it stands in for, sleep does not say where in the script it is. */
function complain(task: Task, message: string): number {
  task.write(2, `sleep: ${message}\n`);
  return 1;
}

export const sleep = builtin({
  name: 'sleep',
  summary: 'wait for a time, or until a date',
  options: { untilSignal: { flag: 's', help: 'stop at any signal; with no duration, wait for one' } },
  operands: '[duration]',
  *run({ task, options, operands }) {
    if (operands.length > 1 || (operands.length === 0 && !options.untilSignal))
      return complain(task, 'one operand expected');
    const seconds = secondsIn(task, operands[0] ?? '0');
    if (seconds === undefined) return complain(task, `${operands[0]}: bad number`);
    const deadline = options.untilSignal && seconds === 0 ? Infinity : performance.now() + seconds * 1000;
    while (performance.now() < deadline) {
      if (task.pendingSignals.length === 0) yield { deadline };
      // ksh93 keeps its timers with SIGALRM, so a stray one does no harm here.
      if (task.traps.action(SIGALRM) === undefined)
        task.pendingSignals = task.pendingSignals.filter((signal) => signal !== SIGALRM);
      const signal = task.pendingSignals.length > 0 ? yield* waitFor(task, { deadline: 0 }) : undefined;
      if (signal !== undefined && (signal !== SIGCHLD || options.untilSignal)) break;
    }
    return 0;
  },
});
