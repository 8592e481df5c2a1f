// Runs a file of commands in the current shell, for `.` and for loading functions.
import type { Chunk } from '../bytecode/chunk.ts';
import { ScriptSyntaxError } from '../bytecode/compiler.ts';
import { fail, reason } from '../errors.ts';
import { readFile } from '../io/open.ts';
import { report, SYNTAX_STATUS, syntaxError } from '../messages.ts';
import { CodeFrame, FrameKind, type Invocation, type Steps } from '../tasks/frame.ts';
import { Routine } from '../tasks/routine.ts';
import type { Task } from '../tasks/task.ts';
import { decode } from '../text/bytes.ts';
import type { Scope } from '../variables/scope.ts';

/** Runs `compile`, and gives a syntax error in it the name of its file. */
export function compileIn<Result>(file: string, compile: () => Result): Result {
  try {
    return compile();
  } catch (error) {
    throw error instanceof ScriptSyntaxError ? syntaxError(error, file) : error;
  }
}

export function absolutePath(task: Task, path: string): string {
  return path.startsWith('/') ? path : `${task.directory.path.replace(/\/$/, '')}/${path.replace(/^(\.\/+)+/, '')}`;
}

/** As in ksh93, the whole file is compiled before any of it runs. */
export function* sourceFile(
  task: Task,
  path: string,
  invocation: Invocation,
  tested: boolean,
  scope: Scope = task.scope,
): Steps {
  const bytes = yield* readFile(task, path);
  if (typeof bytes === 'number') fail(`${path}: cannot open ${reason(bytes)}`);
  const { machine } = task;
  let chunk: Chunk;
  try {
    chunk = machine.host.compiler.script({ text: decode(bytes) }, machine.parseContext);
  } catch (error) {
    if (!(error instanceof ScriptSyntaxError)) throw error;
    report(task, syntaxError(error, path), '.');
    return SYNTAX_STATUS;
  }
  const routine = new Routine(chunk, machine, absolutePath(task, path));
  return (yield new CodeFrame(FrameKind.Dot, routine, scope, invocation, tested)) as number;
}
