// kornc: compiles scripts to .kbc, checks them and disassembles them.
import * as fs from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { USAGE_STATUS } from '../builtins/builtin.ts';
import { posix } from '../native/posix/index.ts';
import { version } from '../package.json';
import { toolkitWarnings } from '../shell/check.ts';
import { languageOf } from '../shell/personalities.ts';
import { codeOf, precompile } from '../shell/precompile.ts';
import { ScriptSyntaxError } from '../vm/bytecode/compiler.ts';
import { disassemble } from '../vm/bytecode/disassemble.ts';
import { BytecodeError, type Image, LANGUAGES, type Language } from '../vm/bytecode/image.ts';
import { FORMAT_VERSION, isBytecode, readKbc, writeKbc } from '../vm/bytecode/kbc.ts';
import { fail, reason, ScriptError } from '../vm/errors.ts';
import { SYNTAX_STATUS, syntaxError } from '../vm/messages.ts';
import { decode, encode } from '../vm/text/bytes.ts';
import { decodeScript, isBinary } from '../vm/text/script.ts';

const OPTIONS = {
  output: { type: 'string', short: 'o', help: 'write to this file, or with - to standard output' },
  executable: { type: 'boolean', short: 'x', help: 'add a #! line and the permission to run' },
  check: { type: 'boolean', short: 'c', help: 'report syntax errors and slips in dtksh commands; write nothing' },
  disassemble: { type: 'boolean', short: 'd', help: 'print the instructions beside their source lines' },
  language: { type: 'string', short: 'l', help: 'ksh or tcl; by default, tcl for .tcl and .tk files' },
  help: { type: 'boolean', short: 'h', help: 'print this text' },
  version: { type: 'boolean', short: 'V', help: 'print the version' },
} as const;

type Options = ReturnType<typeof parse>['values'];

function helpText(): string {
  const rows = Object.entries(OPTIONS).map(
    ([long, { type, short, help }]) =>
      `  ${`-${short}, --${long}${type === 'string' ? ' name' : ''}`.padEnd(21)}${help}\n`,
  );
  return `Usage: kornc [options] script...\nCompiles each script to bytecode, in a file with the suffix .kbc.\n\n${rows.join('')}`;
}

function parse(args: string[]) {
  try {
    return process.getBuiltinModule('node:util').parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    return misuse((error as Error).message.split(/\.\s/)[0]);
  }
}

function misuse(cause: string): never {
  return fail(`kornc: ${cause}\nTry 'kornc --help'.`, USAGE_STATUS);
}

/** Runs calls of `node:fs`, and words their failure as the shell does. */
function attempt<Result>(what: string, calls: () => Result): Result {
  try {
    return calls();
  } catch (error) {
    const { errno } = error as NodeJS.ErrnoException;
    if (errno === undefined) throw error;
    return fail(`kornc: ${what} ${reason(errno)}`);
  }
}

function print(fd: number, output: string | Buffer): void {
  const bytes = typeof output === 'string' ? encode(output) : output;
  for (let done = 0; done < bytes.length; ) {
    const count = posix().write(fd, bytes, done, bytes.length - done);
    if (count < 0 && fd === 1) fail(`kornc: write failed ${reason(count)}`);
    done += count < 0 ? bytes.length : count;
  }
}

function load(file: string, language: Language | undefined): Image {
  const bytes = attempt(`${file}: cannot open`, () => fs.readFileSync(file === '-' ? 0 : encode(file)));
  if (isBytecode(bytes)) return readKbc(bytes);
  if (isBinary(bytes)) fail(`kornc: ${file}: neither a script nor kornvm bytecode`);
  const text = decodeScript(bytes);
  return precompile(text, language ?? languageOf(file, text));
}

/** The program that the source asks for by its `#!` line or its suffix, or else needs for its commands. */
function programFor(file: string, { language, source }: Image): string {
  const hints = `${/^#!.*/.exec(source())?.[0] ?? ''} ${extname(file)}`;
  const named = /\b(dtksh|tksh|tclksh)\b/.exec(hints)?.[0];
  if (named) return named;
  if (language === 'tcl') return /wish|\.tk$/.test(hints) || /^\s*exec\s+\S*wish/m.test(source()) ? 'tksh' : 'tclksh';
  return /^\s*XtInitialize\s/m.test(source()) ? 'dtksh' : 'kornvm';
}

/** A regular file is replaced by renaming, so that it is written whole or not at all. */
function save(path: string, bytes: Buffer, mode: number): void {
  const existing = fs.statSync(encode(path), { throwIfNoEntry: false });
  if (existing && !existing.isFile()) {
    fs.writeFileSync(encode(path), bytes);
    return;
  }
  const target = existing ? decode(fs.realpathSync.native(encode(path), 'buffer')) : path;
  const draft = encode(join(dirname(target), `.kornc-${process.pid}`));
  try {
    fs.writeFileSync(draft, bytes, { mode, flag: 'wx', flush: true });
    fs.renameSync(draft, encode(target));
  } finally {
    if (fs.existsSync(draft)) fs.unlinkSync(draft);
  }
}

function isSameFile(...paths: string[]): boolean {
  const [one, other] = paths.map((path) => fs.statSync(encode(path), { throwIfNoEntry: false }));
  return one !== undefined && one.ino === other?.ino && one.dev === other.dev;
}

function write(file: string, image: Image, { output, executable }: Options): void {
  const target = output ?? (file === '-' ? '-' : join(dirname(file), `${basename(file, extname(file))}.kbc`));
  const line = executable ? `#!/usr/bin/env ${programFor(file, image)}\n` : '';
  const bytes = Buffer.concat([encode(line), writeKbc({ ...image, code: codeOf(image) })]);
  if (target === '-') print(1, bytes);
  else
    attempt(`${target}: cannot write`, () => {
      if (isSameFile(file, target)) fail(`kornc: ${target}: the output would replace its own input`);
      save(target, bytes, executable ? 0o777 : 0o666);
    });
}

function processFile(file: string, options: Options): number {
  const image = load(file, options.language as Language | undefined);
  const warnings = options.check && image.language === 'ksh' ? toolkitWarnings(image.source()) : [];
  for (const { position, message } of warnings)
    print(2, `${file}:${position.line}:${position.column}: warning: ${message}\n`);
  if (options.disassemble) print(1, disassemble(codeOf(image), image.source()));
  else if (!options.check) write(file, image, options);
  return warnings.length > 0 ? 1 : 0;
}

function failureOf(file: string, error: Error): { message: string; status: number } {
  if (error instanceof ScriptSyntaxError) return { message: syntaxError(error, file).message, status: SYNTAX_STATUS };
  if (error instanceof ScriptError) return error;
  const cause = error instanceof BytecodeError ? error.message : `cannot compile: ${error.message}`;
  return { message: `kornc: ${file}: ${cause}`, status: 1 };
}

function reportingFailure(file: string, work: () => number): number {
  try {
    return work();
  } catch (error) {
    const { message, status } = failureOf(file, error as Error);
    print(2, `${message}\n`);
    return status;
  }
}

/** Gives the exit status. One file's failure does not stop the others. */
export function kornc(args: string[]): number {
  return reportingFailure('', () => {
    const { values: options, positionals: files } = parse(args);
    if (options.help || options.version) {
      print(1, options.help ? helpText() : `kornc (kornvm) ${version}, bytecode format ${FORMAT_VERSION}\n`);
      return 0;
    }
    if (files.length === 0) misuse('no script is named');
    if (files.length > 1 && options.output !== undefined) misuse('--output takes one script');
    if (!LANGUAGES.includes((options.language ?? 'ksh') as Language)) misuse(`${options.language}: unknown language`);
    return Math.max(...files.map((file) => reportingFailure(file, () => processFile(file, options))));
  });
}
