// The commands on the process and its directory, and `source`.

import { ENOENT, ENOTDIR, X_OK } from '../../native/posix/constants.ts';
import { posix } from '../../native/posix/index.ts';
import type { Chunk } from '../../vm/bytecode/chunk.ts';
import { complete } from '../../vm/commands/call.ts';
import { imageIn } from '../../vm/commands/source.ts';
import { Exit } from '../../vm/errors.ts';
import { readFile } from '../../vm/io/open.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import { Code, Completion, ellipsis, raise } from '../../vm/tcl/completion.ts';
import { Role, TclFrame } from '../../vm/tcl/frame.ts';
import { type Interp, SHELL_MARK } from '../../vm/tcl/interp.ts';
import { toInt } from '../../vm/tcl/numbers.ts';
import { link } from '../../vm/tcl/runtime.ts';
import { encode } from '../../vm/text/bytes.ts';
import { decodeScript, isBinary } from '../../vm/text/script.ts';
import type { Scalar } from '../../vm/value.ts';
import { physicalPath } from '../ksh/directory.ts';
import { typeOf } from './files/file.ts';
import { nativePath, normalize } from './files/names.ts';
import { interpAt } from './interps.ts';
import { encodingsOf } from './io/encodings.ts';
import { posixError } from './io/errors.ts';
import { choose, type Rows } from './rows.ts';

/** The text of a script: up to any Control-Z, with no byte order mark, and with plain newlines. */
export function scriptText(text: string): string {
  const end = text.indexOf('\x1a');
  const script = text.slice(+(text[0] === '\ufeff'), end < 0 ? undefined : end);
  return script.replace(script.includes('\n') ? /\r\n/g : /\r/g, '\n');
}

export function* sourceText(
  interp: Interp,
  text: string,
  name: string,
  mode: 'script' | 'main' = 'script',
  compiled?: Chunk,
): Steps<Scalar> {
  const { scriptFile, runtime, level } = interp;
  interp.scriptFile = name;
  try {
    if (text.startsWith(SHELL_MARK)) return (yield interp.evaluate(text)) as Scalar;
    if (compiled) runtime.adopt(compiled);
    const frame = new TclFrame(
      link(compiled ?? runtime.compiler.compile(text, mode), normalize(interp, name)),
      level,
      Role.Script,
    );
    frame.note = `file "${ellipsis(name, 150)}" line %d`;
    return (yield frame) as Scalar;
  } catch (thrown) {
    if (!(thrown instanceof Completion) || thrown.level === 0) throw thrown;
    if (--thrown.level === 0 && thrown.code === Code.Ok) return thrown.value;
    throw thrown;
  } finally {
    interp.scriptFile = scriptFile;
  }
}

export function* source(interp: Interp, name: Scalar, encodingName?: Scalar): Steps<Scalar> {
  const encoding = encodingsOf(interp).named(encodingName);
  const bytes = typeOf(interp, name) === 'directory' ? -21 : yield* readFile(interp.task, nativePath(interp, name));
  if (typeof bytes === 'number') posixError(`couldn't read file "${name}"`, bytes);
  const image = imageIn(`${name}`, bytes);
  if (image?.language === 'tcl' && image.code?.whole) interp.runtime.adopt(image.code.whole);
  const guesses = image === undefined && encodingName === undefined;
  if (guesses && isBinary(bytes)) raise(`couldn't read file "${name}": it is a binary file`);
  const text = image?.source() ?? encoding.decode(guesses ? encode(decodeScript(bytes)) : bytes);
  return yield* sourceText(interp, scriptText(text), `${name}`);
}

/** The shell's `cd` does the work, so that PWD follows. */
function* changeDirectory(interp: Interp, [name = '~']: Scalar[]): Steps<Scalar> {
  const { task, machine } = interp;
  const path = nativePath(interp, name);
  const type = typeOf(interp, path);
  const refusal = type === 'directory' ? posix().access(task.cwd, path, X_OK) : type ? -ENOTDIR : -ENOENT;
  if (refusal < 0) posixError(`couldn't change working directory to "${name}"`, refusal);
  yield* complete(
    machine.commands.offered('cd')?.run(task, ['-P', '--', path[0] === '/' ? path : `./${path}`], 0) ?? 0,
  );
  return '';
}

/** Only the extensions that are part of kornvm can be loaded, whichever file is named. */
function load(interp: Interp, args: Scalar[]): Scalar {
  const [file, name = '', path = ''] = args.filter((word) => !/^-(global|lazy|-)$/.test(`${word}`));
  const initialize = interp.machine.host.extension(`${name}`);
  if (!initialize)
    raise(
      `couldn't load file "${file}": binary extensions are not supported`,
      'TCL',
      'OPERATION',
      'LOAD',
      'UNSUPPORTED',
    );
  initialize(interpAt(interp, path));
  return '';
}

export const processRows: Rows = {
  cd: ['?dirName?', changeDirectory],
  pwd: ['', ({ task }) => physicalPath(task.cwd) ?? task.directory.path],
  exit: [
    '?returnCode?',
    (_, [status = 0]) => {
      throw new Exit(toInt(status) & 0xff);
    },
  ],
  source: [
    '?-encoding name? fileName',
    (interp, args, refuse) => {
      if (args.length === 2) refuse();
      if (args.length === 3) choose(args[0], ['-encoding'], 'option', true);
      return source(interp, args.at(-1) as Scalar, args[1]);
    },
  ],
  'tcl::IsShellBuiltin': ['name', ({ surroundings }, [name]) => +(surroundings?.builtin(`${name}`) !== undefined)],
  'tcl::ShellBuiltin': [
    'name ?arg ...?',
    (interp, [name, ...args]) =>
      interp.surroundings?.builtin(`${name}`)?.(interp, args, name) ?? raise(`invalid command name "${name}"`),
  ],
  load: ['?-global? ?-lazy? ?--? fileName ?packageName? ?interp?', load],
  unload: [
    '?-switch ...? fileName ?packageName? ?interp?',
    (_, [name]) => raise(`file "${name}" has never been loaded`, 'TCL', 'OPERATION', 'UNLOAD', 'NEVERLOADED'),
  ],
};
