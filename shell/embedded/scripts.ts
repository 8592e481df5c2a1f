// The work of `run`, `runFile` and `call`.
import { ENOENT } from '../../native/posix/constants.ts';
import type { ScriptSyntaxError } from '../../vm/bytecode/compiler.ts';
import { BytecodeError, type Image } from '../../vm/bytecode/image.ts';
import { isBytecode, readKbc } from '../../vm/bytecode/kbc.ts';
import { callList, complete } from '../../vm/commands/call.ts';
import { absolutePath } from '../../vm/commands/source.ts';
import { fail, reason, ScriptError } from '../../vm/errors.ts';
import { readFile } from '../../vm/io/open.ts';
import { CANNOT_EXECUTE, NOT_FOUND } from '../../vm/process/programs.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { decodeScript, isBinary } from '../../vm/text/script.ts';
import { ShellError } from '../error.ts';
import { runImage, sourceImage } from '../script.ts';
import { expect, wordText } from './arguments.ts';
import type { Run, Work } from './run.ts';

/** The name of a script that has none. */
export const DEFAULT_NAME = 'script';

/** What each `Program` holds, out of its users' reach. */
export const IMAGES = new WeakMap<object, Image>();

export function imageOf(program: object): Image {
  const image = IMAGES.get(program);
  expect(image !== undefined, 'the script', 'a string or a Program');
  return image;
}

export function syntaxFailure({ message, position }: ScriptSyntaxError, file: string): ShellError {
  return new ShellError('SYNTAX', `syntax error: ${message}`, { file, line: position.line, column: position.column });
}

export function verified(bytes: Buffer, file?: string): Image {
  try {
    return readKbc(bytes);
  } catch (error) {
    throw error instanceof BytecodeError ? new ShellError('BYTECODE', error.message, { file }) : error;
  }
}

function* runAs(task: Task, run: Run, image: Image, file: string): Steps<number | Error> {
  task.machine.scriptName = run.name;
  if (run.name !== DEFAULT_NAME) task.invocation.name = run.name;
  try {
    return yield* runImage(task, image, run.name, file, false);
  } catch (error) {
    if (error instanceof ScriptError && error.syntax && !error.reported) return syntaxFailure(error.syntax, run.name);
    throw error;
  }
}

export function scriptWork(script: string | object): Work {
  const compiled = typeof script === 'string' ? undefined : imageOf(script);
  return (task, run) => {
    run.name = run.options.filename ?? (compiled?.name || run.name);
    return runAs(task, run, compiled ?? sourceImage(run.name, script as string, run.options.language), run.name);
  };
}

export function fileWork(path: string): Work {
  expect(typeof path === 'string', 'the path', 'a string');
  return function* (task, run) {
    run.name = run.options.filename ?? path;
    const bytes = yield* readFile(task, path);
    if (bytes === -ENOENT) fail(`${path}: not found`, NOT_FOUND);
    if (typeof bytes === 'number') fail(`${path}: cannot open ${reason(bytes)}`, CANNOT_EXECUTE);
    let image: Image;
    try {
      image =
        isBytecode(bytes) || isBinary(bytes)
          ? verified(bytes, path)
          : sourceImage(path, decodeScript(bytes), run.options.language);
    } catch (error) {
      return error as Error;
    }
    run.file = absolutePath(task, path);
    return yield* runAs(task, run, image, run.file);
  };
}

export function callWork(name: string, args: unknown[]): Work {
  expect(Array.isArray(args), 'the arguments', 'an array');
  const words = [wordText(name, 'the name'), ...args.map((word) => wordText(word, 'an argument'))];
  return (task) => complete(callList(task, words, 0));
}
