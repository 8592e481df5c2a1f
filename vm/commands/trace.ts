// Shows commands to xtrace and to the DEBUG trap.
import { Return, ScriptError } from '../errors.ts';
import { runTrap } from '../process/traps.ts';
import { normalize } from '../tasks/stack.ts';
import type { Task } from '../tasks/task.ts';
import { setting } from '../variables/access.ts';
import { quote } from '../variables/describe.ts';

/** A DEBUG trap that ends with this status has the command skipped. */
const SKIP = 2;
/** And with this one, has the function return. */
const RETURN = 255;
/** ksh93 does not show the command that turns the trace off. */
const ENDS_TRACING = /^set( [-+]\w+)* \+(\w*x\w*|o xtrace)( |$)/;

export function quoteWords(task: Task, words: readonly string[]): string {
  return words.map((word) => quote(task, word)).join(' ');
}

/** Before a command's redirections, so that `$(command 2>&1)` does not capture the line that shows it. */
export function traceAside(task: Task): void {
  endTraceAside(task);
  task.traceFile = task.files.get(2)?.retain();
  task.onLeave({ undo: endTraceAside });
}

function endTraceAside(task: Task): void {
  task.traceFile?.release();
  task.traceFile = undefined;
}

/** Like `trace`, for the command itself, after any assignments before it. */
export function traceCall(task: Task, words: readonly string[]): boolean {
  const runs = trace(task, quoteWords(task, words));
  endTraceAside(task);
  return runs;
}

function prompt(task: Task): string {
  const text = setting(task, 'PS4') ?? '+ ';
  try {
    return task.machine.expand(task, text);
  } catch (thrown) {
    if (normalize(task, thrown) instanceof ScriptError) return text;
    throw thrown;
  }
}

/** Call it only if `task.tracing`. Tells whether the command is to run. */
export function trace(task: Task, command: string): boolean {
  const action = task.traps.debug;
  if (action && !task.runningTraps.some((trap) => trap.name === 'DEBUG')) {
    task.tracedCommand = command;
    const verdict = task.runNested(runTrap(task, 'DEBUG', action));
    if (verdict === RETURN && task.code?.activation) throw new Return(task.status);
    if (verdict === SKIP) {
      task.status = SKIP;
      return false;
    }
  }
  if (task.options.xtrace && !ENDS_TRACING.test(command)) show(task, command);
  return true;
}

/** Tells whether `showme` is on, and so the command has been shown in place of being run. */
export function showOnly(task: Task, name: string | undefined, words: readonly string[]): boolean {
  if (!task.options.showme) return false;
  show(task, quoteWords(task, name === undefined ? words : [name, ...words]));
  task.status = 0;
  return true;
}

function show(task: Task, command: string): void {
  const { options, traps } = task;
  task.configure({ ...options, xtrace: false }, traps.with('DEBUG', undefined));
  try {
    const line = `${prompt(task)}${command}\n`;
    task.machine.io.write(task, task.traceFile ?? task.files.get(2), line);
  } finally {
    task.configure(options, traps);
  }
}
