// `typeset`, and the commands that are `typeset` with some options given.
import type { Builtin } from '../../../vm/commands/table.ts';
import { fail } from '../../../vm/errors.ts';
import type { Steps } from '../../../vm/tasks/frame.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import type { Initializer } from '../../../vm/variables/initialize.ts';
import { builtin, USAGE_STATUS } from '../../builtin.ts';
import { declareOperand, parseOperand, type Request } from './declare.ts';
import { handleFunctions, listVariables, showVariables } from './listing.ts';
import { attributeChange, OPTIONS, type TypesetOptions } from './options.ts';
import { defineType, enumBuiltin, listTypes } from './types.ts';

/** Options that make sense only by themselves, apart from those listed with them. */
const SOLITARY: { [Name in keyof TypesetOptions]: (keyof TypesetOptions)[] } = {
  move: ['global'],
  reference: ['global', 'print', 'static', 'description', 'readonly'],
  type: ['print', 'description', 'global'],
  functions: ['tagged', 'upper', 'exported', 'print', 'static', 'description'],
};

function* typeset(
  task: Task,
  command: string,
  options: TypesetOptions,
  words: string[],
  initializer?: Initializer,
): Steps {
  const letterOf = (name: string): string => OPTIONS[name as keyof TypesetOptions].flag;
  for (const [name, companions] of Object.entries(SOLITARY)) {
    const stray =
      name in options && Object.keys(options).find((other) => other !== name && !companions.includes(other as never));
    if (stray) fail(`-${letterOf(name)} cannot be used with -${letterOf(stray)}`, USAGE_STATUS);
  }
  if (words[0] === '+')
    return listVariables(task, { options: { functions: false }, change: attributeChange({}) }, command);
  if (words.length > 0 && [options.indexed, options.associative, options.compound].includes(false))
    fail('cannot unset attribute C or A or a');
  if (options.functions && task.code?.compound) return 0;
  if (options.functions !== undefined) return handleFunctions(task, options, words);
  const enumeration = options.indexed ? /^\[(.*)\]$/.exec(words[0] ?? '')?.[1] : undefined;
  const subscripts =
    enumeration && (task.machine.commands.find(enumeration)?.type?.values ?? fail(`${enumeration}: unknown type`));
  const operands = subscripts ? words.slice(1) : words;
  const request: Request = { options, change: attributeChange(options), subscripts: subscripts || undefined };
  if (options.type && initializer === undefined)
    return operands.length === 0 || options.print ? listTypes(task, operands) : 0;
  if (operands.length === 0) return listVariables(task, request, command);
  if (options.print !== undefined && command === 'typeset') return showVariables(task, operands, options.print);
  for (const [index, text] of operands.entries()) {
    const operand = parseOperand(text, index === operands.length - 1 ? initializer : undefined);
    if (!options.type) yield* declareOperand(task, request, operand);
    else if ((yield* defineType(task, operand.base, operand.value)) !== 0) return 1;
  }
  return 0;
}

const variant = (name: string, summary: string, preset: TypesetOptions): Builtin =>
  builtin({
    name,
    summary,
    options: OPTIONS,
    signed: true,
    operands: '[name[=value] ...]',
    run: ({ task, options, operands, initializer }) =>
      typeset(task, 'typeset', { ...preset, ...options }, operands, initializer),
  });

const marker = (name: string, summary: string, preset: TypesetOptions): Builtin =>
  builtin({
    name,
    summary,
    options: { print: OPTIONS.print },
    operands: '[name[=value] ...]',
    run: ({ task, options, operands, initializer }) =>
      typeset(task, name, { ...preset, ...options, global: true }, operands, initializer),
  });

export const typesetBuiltins = [
  variant('typeset', 'declare variables, or show variables and functions', {}),
  variant('integer', 'declare 64-bit integers', { lower: true, integer: true }),
  variant('float', 'declare floating-point numbers', { lower: true, E: true }),
  variant('compound', 'declare compound variables', { compound: true }),
  variant('nameref', 'declare references to variables', { reference: true }),
  variant('functions', 'show functions', { functions: true }),
  variant('autoload', 'mark functions to be loaded from FPATH', { functions: true, upper: true }),
  marker('export', 'pass variables on to programs', { exported: true }),
  marker('readonly', 'protect variables from change', { readonly: true }),
  enumBuiltin,
];
