// A builtin declares its interface once. Parsing, the type of `options`, usage errors and `--help` all come from that.
import type { Builtin, CommandSet } from '../vm/commands/table.ts';
import { fail, reason, ScriptError } from '../vm/errors.ts';
import { report } from '../vm/messages.ts';
import type { Steps } from '../vm/tasks/frame.ts';
import type { Task } from '../vm/tasks/task.ts';
import type { Initializer } from '../vm/variables/initialize.ts';
import { KSH_VERSION } from '../vm/variables/special.ts';

export const USAGE_STATUS = 2;

export interface OptionSpec {
  /** One or more letters, which all mean the same. */
  flag?: string;
  long?: string;
  help: string;
  /** The name of the argument that it needs. */
  argument?: string;
  /** The name of a number that may follow. */
  number?: string;
  /** A word in brackets may be attached, and is then the first operand. */
  bracketed?: boolean;
}

/** An absent option is undefined. Where the builtin is `signed`, one that is given with `+` is false. */
type OptionValue<Spec> = Spec extends { argument: string }
  ? string
  : Spec extends { number: string }
    ? number | boolean
    : boolean;

export type OptionValues<Specs> = { [Name in keyof Specs]?: OptionValue<Specs[Name]> };

export interface Call<Specs> {
  task: Task;
  options: OptionValues<Specs>;
  operands: string[];
  /** The CallFlags of this call. */
  flags: number;
  initializer: Initializer | undefined;
}

export interface Interface<Specs = Record<string, OptionSpec>> {
  name: string;
  summary: string;
  /** Without this, every argument is an operand, even `--` and `--help`. */
  options?: Specs;
  /** Options may also start with `+`. */
  signed?: boolean;
  /** A long option may be cut short. */
  abbreviates?: boolean;
  /** A word such as `-1` is an operand. */
  negativeOperands?: boolean;
  operands?: string;
}

export interface Declaration<Specs> extends Interface<Specs> {
  run(call: Call<Specs>): number | Steps;
}

function spelling({ flag, long, argument, number }: OptionSpec): string {
  const forms = [...(flag ?? '')].map(
    (letter) => `-${letter}${argument ? ` ${argument}` : number ? `[${number}]` : ''}`,
  );
  return [...forms, ...(long ? [`--${long}${argument ? `=${argument}` : ''}`] : [])].join(', ');
}

function usage({ name, options = {}, operands }: Interface): string {
  const specs = Object.values(options).filter(({ flag }) => flag);
  const letters = specs.map(({ flag, argument, number }) => (argument || number ? '' : flag)).join('');
  const others = specs
    .filter(({ argument, number }) => argument || number)
    .map((spec) => `[${spelling({ ...spec, long: undefined })}]`);
  return `Usage: ${[name, letters && `[-${letters}]`, ...others, operands].filter(Boolean).join(' ')}\n`;
}

export function help(declared: Interface): string {
  const rows = Object.values(declared.options ?? {}).map((spec) => `  ${spelling(spec).padEnd(22)} ${spec.help}\n`);
  return `${usage(declared)}${declared.name} - ${declared.summary}\n${rows.join('')}`;
}

/** Writes the cause and the usage line, and raises the error. */
export function usageError(task: Task, declared: Interface, cause?: string): never {
  const error = new ScriptError(cause ?? 'invalid usage', USAGE_STATUS);
  if (cause !== undefined) report(task, error, declared.name);
  error.reported = true;
  task.write(2, usage(declared));
  throw error;
}

const listedSpecs = new WeakMap<object, [name: string, spec: OptionSpec][]>();

function specsOf(options: Record<string, OptionSpec>): [name: string, spec: OptionSpec][] {
  let specs = listedSpecs.get(options);
  if (specs === undefined) {
    specs = Object.entries(options);
    listedSpecs.set(options, specs);
  }
  return specs;
}

/** Takes the options off the front of `args`. Gives nothing if help was asked for, and has been written. */
export function parseOptions<Specs extends Record<string, OptionSpec>>(
  task: Task,
  declared: Interface<Specs>,
  args: string[],
): { options: OptionValues<Specs>; operands: string[] } | undefined {
  const options: Record<string, string | number | boolean> = {};
  let index = 0;
  const argumentOf = (option: string, attached: string | undefined): string =>
    attached ?? args[index++] ?? usageError(task, declared, `${option}: argument expected`);
  while (declared.options && index < args.length) {
    const word = args[index];
    const on = word[0] === '-';
    if (
      word.length < 2 ||
      word.startsWith('---') ||
      !(on || (declared.signed && word[0] === '+')) ||
      (declared.negativeOperands && /^-[\d.(]/.test(word))
    )
      break;
    index++;
    if (word === '--') break;
    const specs = specsOf(declared.options);
    if ((word[1] === '-' || word[1] === '?') && /^-(\?|-help$|-man$|-usage$|-\?)/.test(word)) {
      task.write(2, word === '--usage' ? usage(declared) : help(declared));
      return undefined;
    }
    if (word === '--version') {
      task.write(2, `  version         ${declared.name} (kornvm) ${KSH_VERSION}\n`);
      return undefined;
    }
    if (word.startsWith('--')) {
      const [, long, value] = /^--([^=]*)(?:=(.*))?$/s.exec(word) as RegExpExecArray;
      const [name, spec] =
        specs.find((entry) => entry[1].long === long) ??
        specs.find((entry) => declared.abbreviates && entry[1].long?.startsWith(long)) ??
        usageError(task, declared, `--${long}: unknown option`);
      options[name] = spec.argument ? argumentOf(word, value) : true;
      continue;
    }
    for (let at = 1; at < word.length; ) {
      const letter = word[at++];
      const [name, spec] =
        specs.find((entry) => entry[1].flag?.includes(letter)) ??
        usageError(task, declared, `${word[0]}${letter}: unknown option`);
      options[name] = on;
      if (spec.argument) {
        options[name] = argumentOf(`-${letter}`, word.slice(at) || undefined);
        break;
      }
      if (spec.bracketed && word[at] === '[')
        return { options: options as OptionValues<Specs>, operands: [word.slice(at), ...args.slice(index)] };
      const attached = spec.number ? /^\d+/.exec(word.slice(at))?.[0] : undefined;
      const separate = spec.number && at === word.length && /^\d+$/.test(args[index] ?? '');
      at += attached?.length ?? 0;
      if (attached !== undefined || separate) options[name] = on && Number(attached ?? args[index++]);
    }
  }
  return { options: options as OptionValues<Specs>, operands: index === 0 ? args : args.slice(index) };
}

export function builtin<const Specs extends Record<string, OptionSpec>>(declared: Declaration<Specs>): Builtin {
  const { name, run } = declared;
  return {
    name,
    run(task, args, flags, initializer) {
      const first = args.length > 0 ? args[0] : '';
      if (!first.startsWith('-') && !first.startsWith('+'))
        return run({ task, options: {}, operands: args, flags, initializer });
      const parsed = parseOptions(task, declared, args);
      return parsed
        ? run({ task, options: parsed.options, operands: parsed.operands, flags, initializer })
        : USAGE_STATUS;
    },
  };
}

export function commandSet(builtins: readonly Builtin[]): CommandSet {
  const byName = new Map(builtins.map((one) => [one.name, one]));
  return { find: (name) => byName.get(name), names: () => byName.keys() };
}

/** Writes a builtin's output. A failed write fails the builtin. */
export function output(task: Task, text: string): 0 {
  const result = task.write(1, text);
  return result < 0 ? fail(`write to 1 failed ${reason(result)}`) : 0;
}

export function outputLines(task: Task, lines: readonly string[]): 0 {
  return lines.length === 0 ? 0 : output(task, `${lines.join('\n')}\n`);
}
