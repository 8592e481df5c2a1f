// Running Tcl from files.
import { EISDIR } from '../../native/posix/constants.ts';
import type { Chunk } from '../../vm/bytecode/chunk.ts';
import { imageIn } from '../../vm/commands/source.ts';
import { readFile } from '../../vm/io/open.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import { Code, Completion, ellipsis, raise } from '../../vm/tcl/completion.ts';
import { Role, TclFrame } from '../../vm/tcl/frame.ts';
import { type Interp, SHELL_MARK } from '../../vm/tcl/interp.ts';
import { link } from '../../vm/tcl/runtime.ts';
import { encode } from '../../vm/text/bytes.ts';
import { decodeScript, isBinary } from '../../vm/text/script.ts';
import type { Scalar } from '../../vm/value.ts';
import { typeOf } from './files/file.ts';
import { nativePath, normalize } from './files/names.ts';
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
  const bytes = typeOf(interp, name) === 'directory' ? -EISDIR : yield* readFile(interp.task, nativePath(interp, name));
  if (typeof bytes === 'number') posixError(`couldn't read file "${name}"`, bytes);
  const image = imageIn(`${name}`, bytes);
  if (image?.language === 'tcl' && image.code?.whole) interp.runtime.adopt(image.code.whole);
  const guesses = image === undefined && encodingName === undefined;
  if (guesses && isBinary(bytes, true)) raise(`couldn't read file "${name}": it is a binary file`);
  const text = image?.source() ?? encoding.decode(guesses ? encode(decodeScript(bytes)) : bytes);
  return yield* sourceText(interp, scriptText(text), `${name}`);
}

export const sourceRows: Rows = {
  source: [
    '?-encoding name? fileName',
    (interp, args, refuse) => {
      if (args.length === 2) refuse();
      if (args.length === 3) choose(args[0], ['-encoding'], 'option', true);
      return source(interp, args.at(-1) as Scalar, args[1]);
    },
  ],
};
