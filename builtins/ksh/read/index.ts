import { EBADF, O_RDWR, SIGALRM } from '../../../native/posix/constants.ts';
import { evaluate } from '../../../vm/arithmetic/evaluate.ts';
import { toFloat } from '../../../vm/arithmetic/operators.ts';
import type { Builtin } from '../../../vm/commands/table.ts';
import { fail, reason, ScriptError, SIGNAL_STATUS } from '../../../vm/errors.ts';
import { separators } from '../../../vm/expansion/separators.ts';
import { History } from '../../../vm/history/index.ts';
import type { OpenFile, RealFile } from '../../../vm/io/files.ts';
import { openNow } from '../../../vm/io/open.ts';
import type { Reader } from '../../../vm/io/reader.ts';
import { LIMITS } from '../../../vm/limits.ts';
import { characters, isMultibyte } from '../../../vm/locale.ts';
import { warn } from '../../../vm/messages.ts';
import type { Steps } from '../../../vm/tasks/frame.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { decode, encode } from '../../../vm/text/bytes.ts';
import { isIdentifier } from '../../../vm/text/names.ts';
import { readText, setting } from '../../../vm/variables/access.ts';
import { Flag, type Variable } from '../../../vm/variables/variable.ts';
import { output, USAGE_STATUS } from '../../builtin.ts';
import { type Extent, Input, type InputRecord } from './input.ts';
import { parseReadOptions, READ, type ReadOptions } from './options.ts';
import {
  CompoundScanner,
  type Continuation,
  commandContinuation,
  csvContinuation,
  endsInBackslash,
  takeContinued,
} from './records.ts';
import { splitAt, splitFields, unquote } from './split.ts';
import { changeExport, findTarget, isBinary, storeAll, storeCompound } from './store.ts';
import { Terminal } from './terminal.ts';

const NEWLINE = 10;
const BACKSLASH = 92;
const OVER_LIMIT = 122;

/** The statuses of --detailed-status. Without it, each of these failures gives 1. */
const DETAILED = { readOnly: 2, unreadable: 3, usage: 4, timeout: 128 + SIGALRM };

/** One run of read, with all its options. */
class Reading {
  private readonly variables: Variable[];
  private readonly binary: boolean;
  private readonly extent: Extent;
  /** The characters are stored as they are: no splitting, and no backslashes. */
  private readonly verbatim: boolean;

  constructor(
    private readonly task: Task,
    private readonly options: ReadOptions,
    private readonly names: readonly string[],
  ) {
    this.variables = names.map(
      (name) => findTarget(task, name, options) ?? fail(`${name}: invalid variable name`, this.status('usage')),
    );
    this.binary = isBinary(task, this.variables[0]);
    const exact = options.query ? 1 : options.keys === undefined ? this.count(options.exactly) : Number(options.keys);
    const atMost = this.count(options.atMost);
    const width = this.binary && this.variables[0].flags & Flag.Zeros ? this.variables[0].traits.width : undefined;
    const count = exact ?? atMost ?? this.count(options.nchars) ?? width;
    this.verbatim = this.binary || options.shell === true || exact !== undefined || atMost !== undefined;
    this.extent = {
      delimiter: exact === undefined && !(this.binary && count !== undefined) ? this.delimiter() : undefined,
      count,
      multibyte: count !== undefined && !this.binary && isMultibyte(task),
      eager: atMost !== undefined && !task.options.posix,
    };
  }

  *run(): Steps {
    const { task, options } = this;
    const file = this.open();
    try {
      if (options.poll) return file.reader.isReady() ? 0 : 1;
      const input = new Input(task, file, performance.now() + this.timeout() * 1000, 0);
      const terminal = Terminal.of(task, file.fd);
      const taking = this.takeAll(input, terminal);
      const records = yield* (terminal && task.machine.control?.reading(task, taking)) ?? taking;
      if (options.save && !options.silent && !options.mask && terminal?.echoes !== false) {
        for (const { text, ending } of records) if (ending === 'delimiter') History.of(task).add(task, text);
      }
      return yield* this.conclude(records, input);
    } finally {
      file.release();
    }
  }

  private status(failure: keyof typeof DETAILED): number {
    return this.options.detailedStatus ? DETAILED[failure] : 1;
  }

  private number(text: string): number {
    return toFloat(evaluate(this.task, text));
  }

  /** In seconds. As in ksh93, a time that is negative or not a number sets no limit. */
  private timeout(): number {
    const { timeout } = this.options;
    const seconds = timeout === undefined ? Number(setting(this.task, 'TMOUT')) || Infinity : this.number(timeout);
    return seconds >= 0 ? seconds : Infinity;
  }

  private count(text: string | undefined): number | undefined {
    return text === undefined ? undefined : this.whole(this.number(text), text);
  }

  private whole(value: number, text: string): number {
    return value >= 0 && value === Math.trunc(value) ? value : fail(`${text}: bad number`, this.status('usage'));
  }

  /** READ_LIMIT may come from the environment, so it is a number and never an expression. */
  private usualLimit(): number {
    const text = setting(this.task, 'READ_LIMIT');
    return text ? this.whole(Number(text), text) : LIMITS.lineLength;
  }

  private delimiter(): Buffer {
    const { delimiter = '\n', nul } = this.options;
    return encode(nul || delimiter === '' ? '\0' : characters(this.task, delimiter).slice(0, 1));
  }

  /** The file to read, which the caller must release. */
  private open(): RealFile {
    const { task, options } = this;
    const { descriptor } = options;
    const fromCoprocess = options.coprocess || descriptor === 'p';
    let file: OpenFile | undefined = fromCoprocess
      ? task.coprocess?.fromProcess
      : task.files.get(Number(descriptor ?? 0));
    if ((options.keys !== undefined || options.query) && descriptor === undefined && !fromCoprocess) {
      const terminal = openNow(task, '/dev/tty', O_RDWR);
      if (typeof terminal !== 'number') return terminal.real();
      file = undefined;
    }
    if (file?.real().readable) return file.real().retain();
    return fail(
      fromCoprocess ? 'no query process' : `bad file unit number ${reason(-EBADF)}`,
      this.status('unreadable'),
    );
  }

  private *takeAll(input: Input, terminal: Terminal | undefined): Steps<InputRecord[]> {
    const { task, options, extent } = this;
    const hidden = options.silent === true || options.mask === true;
    const limit = this.count(options.limit) ?? this.usualLimit();
    const records: InputRecord[] = [];
    terminal?.configure(
      hidden,
      options.mask === true || extent.count !== undefined || extent.delimiter?.[0] !== NEWLINE,
    );
    try {
      do {
        input.allowance = limit || Infinity;
        records.push(yield* this.takeRecord(input, terminal));
        if (terminal && hidden && extent.count === undefined) task.write(2, '\n');
      } while (options.line && records.length < this.names.length && records.at(-1)?.ending === 'delimiter');
    } finally {
      terminal?.restore();
    }
    return records;
  }

  private takeRecord(input: Input, terminal: Terminal | undefined): Steps<InputRecord> {
    const { task, options, extent } = this;
    const nextLine = (first: boolean): Steps<InputRecord> => {
      if (!terminal) return input.take(extent);
      const prompts = terminal.prompts(options, first);
      if (extent.count === undefined && extent.delimiter?.[0] === NEWLINE && terminal.edits(options)) {
        const initial = options.initial ?? (options.edit ? readText(task, this.variables[0]) : undefined);
        return input.takeEdited({ ...prompts, initial: first ? initial : undefined });
      }
      terminal.show(prompts);
      return options.mask ? terminal.takeMasked(input, extent) : input.take(extent);
    };
    const continues = this.continuation();
    return continues && extent.delimiter ? takeContinued(nextLine, extent.delimiter, continues) : nextLine(true);
  }

  private continuation(): Continuation | undefined {
    const { task, options } = this;
    if (options.compound) return new CompoundScanner().continues;
    if (options.shell) return commandContinuation(task);
    if (this.verbatim) return undefined;
    if (options.csv) return csvContinuation((text) => unquote(text, !options.raw, separators(task)).open === true);
    return options.raw ? undefined : endsInBackslash;
  }

  private *conclude(records: readonly InputRecord[], input: Input): Steps {
    const { task, options, variables } = this;
    const { ending } = records[records.length - 1];
    if (ending === 'signal') return SIGNAL_STATUS + input.signal;
    if (ending === 'error') return this.status('unreadable');
    if (ending === 'timeout' && !options.partial) return this.status('timeout');
    if (ending === 'limit') {
      warn(task, 'read: the record is over the size limit');
      storeAll(task, variables, []);
      return OVER_LIMIT;
    }
    const texts = records.map(({ text }) => (this.binary ? text : text.replaceAll('\0', '')));
    let status = ending === 'timeout' ? this.status('timeout') : ending === 'end' ? 1 : 0;
    if (options.query) {
      texts[0] = /^y$/i.test(texts[0]) ? 'y' : 'n';
      status ||= texts[0] === 'y' ? 0 : 1;
    }
    if ((options.echo || options.echoOnly) && (ending !== 'end' || texts[0] !== ''))
      output(task, `${texts.join('\n')}\n`);
    if (options.echoOnly) return status;
    if (options.compound) {
      if (ending === 'end' && texts[0].trim() === '') return 1;
      yield* storeCompound(task, this.names[0], texts[0]);
      return 0;
    }
    const stored = storeAll(task, variables, this.values(texts));
    if (options.exported || options.unexported) changeExport(task, variables, options.exported === true);
    return stored ? status : this.status('readOnly');
  }

  /** What each variable gets. */
  private values(texts: readonly string[]): readonly (string | readonly string[])[] {
    const { task, options, variables } = this;
    if (this.verbatim) return options.fields ? [texts] : texts;
    if (options.line) return texts.map((text) => unquote(text, !options.raw).text);
    // As in ksh93, a newline does not separate fields when it is not the delimiter.
    const usual = separators(task);
    const ifs = this.extent.delimiter?.[0] === NEWLINE ? usual : separators(this.task, usual.text.replaceAll('\n', ''));
    const record = unquote(texts[0], !options.raw, options.csv ? ifs : undefined);
    const most = options.fields || options.array ? Infinity : variables.length;
    const fields = options.split === undefined ? splitFields(record, ifs, most) : splitAt(record, options.split, most);
    if (options.fields) return [fields.length > 0 ? fields : ['']];
    if (!options.array) return fields;
    const last = variables.length - 1;
    return variables.map((_, index) => (index === last ? fields.slice(last) : (fields[index] ?? '')));
  }
}

/** Where the next line ends, or -1 if it has not all arrived or has a NUL or a backslash to deal with. */
function endOfPlainLine({ bytes, start, end }: Reader, raw: boolean): number {
  const escaper = raw ? 0 : BACKSLASH;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte === NEWLINE) return at;
    if (byte === 0 || byte === escaper) break;
  }
  return -1;
}

/**
 * `read [-r] name ...` of an ordinary line that has already arrived, which is nearly every read in a loop.
 * Gives nothing, and takes nothing, in any other case.
 */
function readArrivedLine(task: Task, args: readonly string[]): number | undefined {
  const raw = args[0] === '-r';
  const variables: Variable[] = [];
  for (let index = raw ? 1 : 0; index < args.length; index++) {
    const variable = isIdentifier(args[index]) ? task.scope.lookup(args[index]) : undefined;
    if (variable === undefined || variable.flags & (Flag.Binary | Flag.Reference) || variable.parent) return undefined;
    variables.push(variable);
  }
  const file = task.files.get(0)?.real();
  if (!file?.readable || task.scope.lookup('READ_LIMIT').isSet) return undefined;
  const { reader } = file;
  const end = endOfPlainLine(reader, raw);
  if (end < 0) return undefined;
  const text = decode(reader.bytes, reader.start, end);
  reader.take(end + 1 - reader.start);
  if (variables.length === 0) variables.push(task.scope.lookup('REPLY'));
  return storeAll(task, variables, splitFields({ text }, separators(task), variables.length)) ? 0 : 1;
}

function readInFull(task: Task, args: string[]): number | Steps {
  let parsed: ReturnType<typeof parseReadOptions>;
  try {
    parsed = parseReadOptions(task, args);
  } catch (error) {
    if (error instanceof ScriptError && error.reported && args.includes('--detailed-status')) return DETAILED.usage;
    throw error;
  }
  return parsed
    ? new Reading(task, parsed.options, parsed.names.length > 0 ? parsed.names : ['REPLY']).run()
    : USAGE_STATUS;
}

export const read: Builtin = {
  name: READ.name,
  run: (task, args) => readArrivedLine(task, args) ?? readInFull(task, args),
};
