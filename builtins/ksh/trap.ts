import { SIGCHLD, SIGKILL, SIGPIPE, SIGSTOP } from '../../native/posix/constants.ts';
import { posix } from '../../native/posix/index.ts';
import { warn } from '../../vm/messages.ts';
import { becomeProcess } from '../../vm/process/life.ts';
import {
  type Condition,
  HARMLESS_SIGNALS,
  PSEUDO_SIGNALS,
  signalName,
  signalNumber,
} from '../../vm/process/signals.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { quote } from '../../vm/variables/describe.ts';
import { builtin, outputLines } from '../builtin.ts';

function conditionNamed(name: string): Condition | undefined {
  return PSEUDO_SIGNALS.find((pseudo) => pseudo === name.toUpperCase()) ?? signalNumber(name);
}

/** Signals from the highest number down, then the pseudo-signals, as ksh93 lists them. */
function listing(task: Task): string[] {
  const { actions } = task.traps.inherited ?? task.traps;
  const rank = (condition: Condition): number =>
    typeof condition === 'number' ? condition : -1 - PSEUDO_SIGNALS.indexOf(condition);
  return [...actions]
    .sort(([left], [right]) => rank(right) - rank(left))
    .map(
      ([condition, action]) =>
        `trap -- ${quote(task, action)} ${typeof condition === 'number' ? signalName(condition) : condition}`,
    );
}

/** The process catches a signal for good once a trap has named it; what then happens is up to each task's table. */
function listen(task: Task, signal: number, action: string | undefined): void {
  if (!task.isMain || !task.machine.host.ownsProcess || [0, SIGKILL, SIGSTOP, SIGCHLD].includes(signal)) return;
  const restores = action === undefined && HARMLESS_SIGNALS.has(signal) && !task.options.interactive;
  posix().handleSignal(signal, restores ? 'default' : 'catch');
}

export const trap = builtin({
  name: 'trap',
  summary: 'run commands when a signal arrives or the shell ends',
  options: { print: { flag: 'p', help: 'write the action of each condition' } },
  operands: '[action] [condition ...]',
  *run({ task, options, operands }) {
    if (operands.length === 0) return outputLines(task, listing(task));
    const resets = /^\d+$/.test(operands[0]) || (operands.length === 1 && conditionNamed(operands[0]) !== undefined);
    const [first, ...rest] = operands;
    const action = resets || first === '-' ? undefined : first;
    const names = resets || options.print ? operands : rest;
    if (names.length === 0) warn(task, 'trap: condition(s) required');
    for (const name of names) {
      const condition = conditionNamed(name);
      if (condition === undefined) {
        warn(task, `trap: ${name}: bad trap`);
        return 1;
      }
      if (options.print) {
        const current = (task.traps.inherited ?? task.traps).action(condition);
        outputLines(task, current === undefined ? [] : [current]);
        continue;
      }
      if (typeof condition === 'number') {
        if (task.machine.host.ignoredSignals.includes(condition) && !task.options.interactive) continue;
        if (action && condition !== 0 && condition !== SIGPIPE) yield* becomeProcess(task);
        listen(task, condition, action);
      }
      task.configure(task.options, task.traps.with(condition, action));
    }
    return names.length === 0 ? 1 : 0;
  },
});
