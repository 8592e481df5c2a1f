// print, printf and echo.
import { EBADF, EPIPE } from '../../native/posix/constants.ts';
import { evaluate } from '../../vm/arithmetic/evaluate.ts';
import type { Builtin } from '../../vm/commands/table.ts';
import { fail, reason, ScriptError } from '../../vm/errors.ts';
import { printf as format, type PrintfHost } from '../../vm/format/printf.ts';
import { History } from '../../vm/history/index.ts';
import { isMultibyte, localeInfo } from '../../vm/locale.ts';
import { report, warn } from '../../vm/messages.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { decode } from '../../vm/text/bytes.ts';
import { expandEchoEscapes } from '../../vm/text/escapes.ts';
import { type Numeric, toText } from '../../vm/value.ts';
import { assign, readOrEmpty, setting } from '../../vm/variables/access.ts';
import { describeValue } from '../../vm/variables/describe.ts';
import { lookup } from '../../vm/variables/names.ts';
import { resolve } from '../../vm/variables/structure.ts';
import { Flag } from '../../vm/variables/variable.ts';
import { builtin, parseOptions, USAGE_STATUS, usageError } from '../builtin.ts';

/** A variable as `print -v` and %B show it: binary data decoded, and a structure as the text that would rebuild it. */
function variableText(task: Task, name: string, oneLine: boolean): string {
  const variable = resolve(task, lookup(task, name));
  if (variable.owner.flags & Flag.Binary) return decode(Buffer.from(toText(readOrEmpty(task, variable)), 'base64'));
  const structured =
    variable.flags & (Flag.Array | Flag.Compound) ? describeValue(task, variable, !oneLine) : undefined;
  return structured ?? toText(readOrEmpty(task, variable));
}

class Formatter implements PrintfHost {
  status = 0;

  constructor(
    private readonly task: Task,
    private readonly command: string,
  ) {}

  number(text: string): Numeric | undefined {
    try {
      return evaluate(this.task, text);
    } catch (error) {
      if (!(error instanceof ScriptError)) throw error;
      report(this.task, error, this.command);
      return undefined;
    }
  }

  variableText(name: string, alternate: boolean): string {
    return variableText(this.task, name, alternate);
  }

  assign(name: string, value: number): void {
    assign(this.task, lookup(this.task, name), value);
  }

  warn(message: string): void {
    warn(this.task, `${this.command}: ${message}`);
    this.status = 1;
  }

  timeZone(): string | undefined {
    return setting(this.task, 'TZ');
  }

  multibyte(): boolean {
    return isMultibyte(this.task);
  }

  thousandsSeparator(): string {
    return localeInfo(this.task, 'LC_NUMERIC').thousandsSeparator;
  }
}

/** As in ksh93, a closed standard output or pipe fails the command without a message. */
function emit(task: Task, text: string, descriptor = 1): number {
  const result = task.write(descriptor, text);
  if (result >= 0) return 0;
  if (result === -EPIPE || (result === -EBADF && descriptor === 1)) return 1;
  return fail(`${result === -EBADF ? 'bad file unit number' : `write to ${descriptor} failed`} ${reason(result)}`);
}

function line(words: readonly string[], raw: boolean, ending: string): string {
  const joined = words.length === 1 ? words[0] : words.join(' ');
  if (raw) return joined + ending;
  const { text, stop } = expandEchoEscapes(joined);
  return stop ? text : text + ending;
}

const PRINT = {
  name: 'print',
  summary: 'write arguments',
  options: {
    escapes: { flag: 'e', help: 'expand backslashes, as is usual' },
    noNewline: { flag: 'n', help: 'do not end with a newline' },
    coprocess: { flag: 'p', help: 'write to the co-process' },
    raw: { flag: 'r', help: 'do not expand backslashes' },
    verbatim: { flag: 'R', help: 'like -r, and no further option but -n is recognised' },
    history: { flag: 's', help: 'write to the history file' },
    variables: { flag: 'v', help: 'write the variables that the arguments name' },
    compact: { flag: 'C', help: 'like -v, but each on one line' },
    format: { flag: 'f', argument: 'format', help: 'format the arguments as printf does' },
    descriptor: { flag: 'u', argument: 'fd', help: 'write to this descriptor' },
  },
  operands: '[string ...]',
} as const;

type PrintOptions = NonNullable<ReturnType<typeof parsePrint>>['options'];

function parsePrint(task: Task, args: string[]) {
  const verbatim = args.findIndex((word) => !/^-[enprs]+$/.test(word));
  if (/^-[enprs]*R/.test(args[verbatim] ?? '')) {
    const end = verbatim + (args[verbatim + 1] === '-n' ? 2 : 1);
    const parsed = parseOptions(task, PRINT, args.slice(0, end));
    return parsed && { options: parsed.options, operands: args.slice(end) };
  }
  const parsed = parseOptions(task, PRINT, args);
  // A lone dash ends the options too, unless `--` has done so.
  if (parsed?.operands[0] === '-' && args.at(-parsed.operands.length - 1) !== '--')
    parsed.operands = parsed.operands.slice(1);
  return parsed;
}

function deliver(task: Task, text: string, { history, coprocess, descriptor }: PrintOptions): number {
  if (history) {
    const result = History.of(task).add(task, text);
    return result < 0 ? fail(`history file: cannot open ${reason(result)}`) : 0;
  }
  if (coprocess || descriptor === 'p') {
    const result = task.machine.io.write(task, task.coprocess?.toProcess, text);
    return result < 0 ? fail(`no query process ${reason(result)}`) : 0;
  }
  return emit(task, text, descriptor === undefined ? 1 : /^\d+$/.test(descriptor) ? Number(descriptor) : -1);
}

/** `-e` and `-r` undo each other, and the last one counts. */
function isRaw({ raw, verbatim, escapes }: PrintOptions, words: readonly string[]): boolean {
  if (!escapes) return raw === true || verbatim === true;
  const letters = words.join('');
  return verbatim === true || letters.lastIndexOf('r') > letters.lastIndexOf('e');
}

const print: Builtin = {
  name: PRINT.name,
  run(task, args) {
    // The two forms that scripts use most need no parsing.
    if (args[0] === '-r' && args[1] === '--')
      return emit(task, args.length === 3 ? `${args[2]}\n` : line(args.slice(2), true, '\n'));
    if (args[0]?.[0] !== '-') return emit(task, line(args, false, '\n'));
    const parsed = parsePrint(task, args);
    if (!parsed) return USAGE_STATUS;
    const { options, operands } = parsed;
    const ending = options.noNewline ? '' : '\n';
    if (options.variables || options.compact) {
      if (options.format !== undefined)
        usageError(task, PRINT, `-${options.compact ? 'C' : 'v'} and -f are mutually exclusive`);
      return deliver(
        task,
        operands.map((name) => variableText(task, name, options.compact === true) + ending).join(''),
        options,
      );
    }
    if (options.format === undefined) {
      return deliver(
        task,
        line(operands, isRaw(options, args.slice(0, args.length - operands.length)), ending),
        options,
      );
    }
    const formatter = new Formatter(task, PRINT.name);
    return deliver(task, format(options.format, operands, formatter), options) || formatter.status;
  },
};

const PRINTF = {
  name: 'printf',
  summary: 'write formatted arguments',
  options: { variable: { flag: 'v', argument: 'name', help: 'assign the text to this variable' } },
  operands: 'format [string ...]',
} as const;

const printf = builtin({
  ...PRINTF,
  run({ task, options, operands }) {
    if (operands.length === 0) usageError(task, PRINTF);
    const target = options.variable === undefined ? undefined : lookup(task, options.variable);
    const formatter = new Formatter(task, PRINTF.name);
    const text = format(operands[0], operands.slice(1), formatter);
    if (target === undefined) return emit(task, text) || formatter.status;
    assign(task, target, text.split('\0', 1)[0]);
    return formatter.status;
  },
});

const ECHO_OPTIONS = new Set(['-n', '-e', '-ne', '-en']);

const echo = builtin({
  name: 'echo',
  summary: 'write arguments',
  run({ task, operands }) {
    let count = 0;
    while (operands[count]?.[0] === '-' && ECHO_OPTIONS.has(operands[count])) count++;
    if (count === 0) return emit(task, line(operands, true, '\n'));
    const letters = operands.slice(0, count).join('');
    return emit(task, line(operands.slice(count), !letters.includes('e'), letters.includes('n') ? '' : '\n'));
  },
});

export const printBuiltins = [echo, print, printf];
