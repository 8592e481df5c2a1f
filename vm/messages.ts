// Diagnostics, worded and placed as ksh93 does: `script[line]: function[line]: command: cause`.

import type { ScriptSyntaxError } from './bytecode/compiler.ts';
import { Exit, ScriptError } from './errors.ts';
import { type CodeFrame, FrameKind } from './tasks/frame.ts';
import type { Task } from './tasks/task.ts';
import { remarking } from './text/lookalikes.ts';

export const SYNTAX_STATUS = 3;
/** A runaway recursion shows only its last calls. */
const LONGEST_CHAIN = 8;
const LONGEST_EXCERPT = 160;

function frameName(frame: CodeFrame): string | undefined {
  if (frame.kind === FrameKind.Eval) return 'eval';
  if (frame.kind === FrameKind.Dot) return frame.routine.file;
  return frame.kind === FrameKind.Function ? frame.function?.info.name : undefined;
}

/** The line in a file that a frame is running. Traps and expressions have none, so their caller's stands in. */
export function currentLine(task: Task): number {
  let frame = task.code;
  while (frame && (frame.kind === FrameKind.Expression || frame.kind === FrameKind.Handler)) frame = frame.outer;
  return frame?.position.line ?? 0;
}

/** The calls that lead here, outermost first. `inCommand` brackets the last line as it does the others. */
function location(task: Task, inCommand: boolean): string {
  const chain: string[] = [];
  let running: CodeFrame | undefined;
  const add = (name: string): void => {
    const line = running?.position.line;
    if (line === undefined || task.options.interactive || (line === 1 && task.machine.sourceLetters.includes('c')))
      chain.unshift(name);
    else chain.unshift(chain.length > 0 || inCommand ? `${name}[${line}]` : `${name}: line ${line}`);
  };
  for (let frame = task.code; frame; frame = frame.outer) {
    if (frame.kind !== FrameKind.Expression && frame.kind !== FrameKind.Handler) running ??= frame;
    const name = frameName(frame);
    if (name === undefined) continue;
    if (chain.length < LONGEST_CHAIN) add(name);
    running = undefined;
  }
  add(task.machine.scriptName);
  return (chain.length > LONGEST_CHAIN ? [chain[0], '...', ...chain.slice(2 - LONGEST_CHAIN)] : chain).join(': ');
}

/** Messages are written while errors unwind, where nothing could catch the SIGPIPE of a closed pipe. So it is sent. */
function writeMessage(task: Task, text: string): void {
  try {
    task.write(2, text);
  } catch (thrown) {
    if (!(thrown instanceof Exit) || thrown.signal === undefined) throw thrown;
    task.machine.signal(task, thrown.signal);
  }
}

/** Writes one line about the command that is running. */
export function warn(task: Task, message: string, suspect = message): void {
  writeMessage(task, `${location(task, true)}: ${remarking(message, suspect)}\n`);
}

/** Writes an error's message, once. `command` is the builtin that it came from, and `args` are that one's. */
export function report(task: Task, error: ScriptError, command?: string, args: readonly string[] = []): void {
  if (error.reported) return;
  error.reported = true;
  // A syntax error has made its own remark.
  const suspect = error.status === SYNTAX_STATUS ? '' : [error.message, ...args].join(' ');
  if (command === undefined) writeMessage(task, `${location(task, false)}: ${remarking(error.message, suspect)}\n`);
  else warn(task, `${command}: ${error.message}`, suspect);
}

/** ksh93's own line, then the source line with a mark under the column. */
export function syntaxError({ message, position, sourceLine }: ScriptSyntaxError, file?: string): ScriptError {
  const { line, column } = position;
  const skipped = Math.max(column - 1 - LONGEST_EXCERPT / 2, 0) * Number(sourceLine.length > LONGEST_EXCERPT);
  const shown = sourceLine.slice(skipped, skipped + LONGEST_EXCERPT);
  const margin = shown.slice(0, column - 1 - skipped).replace(/[^\t]/g, ' ');
  const place = file === undefined ? '' : `${file}:${line}:${column}: `;
  const excerpt = sourceLine.trim() === '' || file === undefined ? '' : `\n  ${shown}\n  ${margin}^`;
  return new ScriptError(`${place}syntax error at line ${line}: ${message}${excerpt}`, SYNTAX_STATUS);
}
