// `set`, `shift` and `unset`.
import { evaluate } from '../../vm/arithmetic/evaluate.ts';
import { toInteger } from '../../vm/arithmetic/operators.ts';
import { setFunction } from '../../vm/commands/define.ts';
import type { Builtin } from '../../vm/commands/table.ts';
import { fail, ScriptError } from '../../vm/errors.ts';
import { collator } from '../../vm/locale.ts';
import { report } from '../../vm/messages.ts';
import { DEFAULT_OPTIONS, OPTION_ROWS, type OptionRow, type Options } from '../../vm/options.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { assign, unset } from '../../vm/variables/access.ts';
import { describeValue } from '../../vm/variables/describe.ts';
import { initialize } from '../../vm/variables/initialize.ts';
import { element, findVariable, lookup } from '../../vm/variables/names.ts';
import { resolve } from '../../vm/variables/structure.ts';
import { Flag } from '../../vm/variables/variable.ts';
import { builtin, help, type Interface, outputLines, USAGE_STATUS, usageError } from '../builtin.ts';
import { applyOptions, type OptionWords, parseOptionWords } from './option-words.ts';

const SET_ONLY = { letters: 's', withArgument: 'A', long: ['default', 'state', 'help', 'man'], atStart: false };

const SETTABLE = OPTION_ROWS.filter(([, row]) => !row.atStartOnly).map(([name]) => name);
/** What `--default` puts back. It leaves alone what the system or the caller chose. */
const DEFAULTS = {
  ...DEFAULT_OPTIONS,
  braceexpand: false,
  multiline: false,
  trackall: false,
  viraw: false,
};
const RESETTABLE = SETTABLE.filter((name) => name !== 'restricted' && name !== 'privileged');

function stateCommand(options: Options): string {
  const changed = SETTABLE.filter((name) => options[name] !== DEFAULTS[name]);
  return ['set --default', ...changed.map((name) => `--${options[name] ? '' : 'no'}${name}`)].join(' ');
}

const SET: Interface = {
  name: 'set',
  summary: 'change options and positional parameters',
  options: {
    ...Object.fromEntries(
      OPTION_ROWS.flatMap(([name, row]: [string, OptionRow]) =>
        row.letter && !row.atStartOnly
          ? [[name, { flag: row.letter, help: `-o ${row.inverted ? 'no' : ''}${name}` }]]
          : [],
      ),
    ),
    sort: { flag: 's', help: 'sort the arguments' },
    array: { flag: 'A', argument: 'name', help: 'assign the arguments to an array' },
    option: { flag: 'o', argument: 'option', help: 'turn an option on; with +, off; alone, list them' },
  },
  operands: '[arg ...]',
};

function* assignArray(task: Task, name: string, values: string[], replaces: boolean): Steps {
  const array = lookup(task, name);
  if (!replaces && resolve(task, array).array?.associative)
    fail(`cannot append index array to associative array ${name}`);
  if (replaces && values.length > 0) yield* initialize(task, array, values, false);
  else if (replaces) unset(task, resolve(task, array, true));
  else for (const [index, value] of values.entries()) assign(task, element(task, array, index), value);
  return 0;
}

function listVariables(task: Task): number {
  const variables = task.scope
    .visible()
    .filter((variable) => variable.isSet && !(variable.key as string).startsWith('.'));
  return outputLines(
    task,
    variables.map((variable) => `${variable.key}=${describeValue(task, variable, false) ?? ''}`).sort(),
  );
}

const set: Builtin = {
  name: 'set',
  run(task, args) {
    if (args.length === 0) return listVariables(task);
    let words: OptionWords;
    try {
      words = parseOptionWords(args, SET_ONLY);
    } catch (error) {
      return usageError(task, SET, (error as ScriptError).message);
    }
    const { changes, extras, operands, explicitEnd } = words;
    if (extras.has('--help') || extras.has('--man')) return task.write(2, help(SET)) || USAGE_STATUS;
    if (extras.has('--default'))
      applyOptions(task, Object.fromEntries(RESETTABLE.map((name) => [name, DEFAULTS[name]])));
    if (Object.keys(changes).length > 0) applyOptions(task, changes);
    const { options, invocation } = task;
    if (extras.has('+o') || extras.has('--state')) outputLines(task, [stateCommand(options)]);
    if (extras.has('-o'))
      outputLines(task, [
        'Current option settings',
        ...OPTION_ROWS.map(([name]) => `${name.padEnd(24)} ${options[name] ? 'on' : 'off'}`),
      ]);
    const array = extras.get('-A') ?? extras.get('+A');
    const values = operands.length > 0 || explicitEnd || array !== undefined ? operands : invocation.args;
    const ordered = extras.has('-s') ? values.toSorted(collator(task)) : values;
    if (array !== undefined) return assignArray(task, array, [...ordered], extras.has('-A'));
    invocation.args = ordered;
    return 0;
  },
};

const shift = builtin({
  name: 'shift',
  summary: 'drop the first positional parameters',
  options: {},
  operands: '[n]',
  run({ task, operands: [text = '1'] }) {
    const { invocation } = task;
    const count = Number(toInteger(evaluate(task, text)));
    if (count < 0 || count > invocation.count) fail(`${text}: bad number`);
    invocation.shift(count);
    return 0;
  },
});

const UNSET = {
  name: 'unset',
  summary: 'remove variables or functions',
  options: {
    functions: { flag: 'f', help: 'the names are functions' },
    references: { flag: 'n', help: 'remove a nameref, not what it refers to' },
    variables: { flag: 'v', help: 'the names are variables (the default)' },
  },
  operands: 'name ...',
};

const unsetBuiltin = builtin({
  ...UNSET,
  run({ task, options, operands }) {
    if (operands.length === 0) usageError(task, UNSET);
    let status = 0;
    for (const name of operands) {
      try {
        if (options.functions) {
          setFunction(task, name, undefined);
          continue;
        }
        const variable = findVariable(task, name) ?? fail(`${name}: invalid variable name`);
        if (
          variable.flags & Flag.Element &&
          variable.parent?.array?.associative &&
          !variable.isSet &&
          !variable.members
        )
          status = 1;
        unset(task, options.references && variable.flags & Flag.Reference ? variable : resolve(task, variable));
      } catch (error) {
        if (!(error instanceof ScriptError)) throw error;
        report(task, error, 'unset');
        status = 1;
      }
    }
    return status;
  },
});

export const setBuiltins = [set, shift, unsetBuiltin];
