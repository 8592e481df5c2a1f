// Runs a file of commands in the current shell, for `.` and for loading functions.
import type { Chunk } from '../bytecode/chunk.ts';
import { ScriptSyntaxError } from '../bytecode/compiler.ts';
import { BytecodeError, holdsFrom, type Image } from '../bytecode/image.ts';
import { isBytecode, readKbc } from '../bytecode/kbc.ts';
import { fail, reason } from '../errors.ts';
import { readFile } from '../io/open.ts';
import { report, SYNTAX_STATUS, syntaxError } from '../messages.ts';
import { CodeFrame, FrameKind, type Invocation, type Steps } from '../tasks/frame.ts';
import { Routine } from '../tasks/routine.ts';
import type { Task } from '../tasks/task.ts';
import { decodeScript, isBinary } from '../text/script.ts';
import type { Scope } from '../variables/scope.ts';

/** Runs `compile`, and gives a syntax error in it the name of its file. */
export function compileIn<Result>(file: string, compile: () => Result): Result {
  try {
    return compile();
  } catch (error) {
    throw error instanceof ScriptSyntaxError ? Object.assign(syntaxError(error, file), { syntax: error }) : error;
  }
}

export function absolutePath(task: Task, path: string): string {
  return path.startsWith('/') ? path : `${task.directory.path.replace(/\/$/, '')}/${path.replace(/^(\.\/+)+/, '')}`;
}

/** The verified image in a file's bytes, or nothing if they are not bytecode. */
export function imageIn(path: string, bytes: Buffer, status = 1): Image | undefined {
  try {
    return isBytecode(bytes) ? readKbc(bytes) : undefined;
  } catch (error) {
    if (error instanceof BytecodeError) fail(`${path}: ${error.message}`, status);
    throw error;
  }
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
  const image = imageIn(path, bytes);
  if (!image && isBinary(bytes)) fail(`${path}: cannot execute binary file`);
  if (image?.language === 'tcl') fail(`${path}: is Tcl, not shell code`);
  const compiled = image?.code && holdsFrom(image.code.assumptions, machine.parseContext, 0) && image.code.whole;
  let chunk: Chunk;
  try {
    chunk =
      compiled || machine.host.compiler.script({ text: image?.source() ?? decodeScript(bytes) }, machine.parseContext);
  } catch (error) {
    if (!(error instanceof ScriptSyntaxError)) throw error;
    report(task, syntaxError(error, path), '.');
    return SYNTAX_STATUS;
  }
  const routine = new Routine(chunk, machine, absolutePath(task, path));
  return (yield new CodeFrame(FrameKind.Dot, routine, scope, invocation, tested)) as number;
}
