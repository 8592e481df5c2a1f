// User types: `typeset -T` and `enum`. Each type becomes a command that declares variables.
import { SPECIAL_BUILTINS } from '../../../vm/bytecode/special-builtins.ts';
import { fail } from '../../../vm/errors.ts';
import { warn } from '../../../vm/messages.ts';
import { Block, type Steps } from '../../../vm/tasks/frame.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { assign } from '../../../vm/variables/access.ts';
import { describeValue } from '../../../vm/variables/describe.ts';
import { copyContents, member } from '../../../vm/variables/structure.ts';
import { Flag, Table, type UserType, Variable } from '../../../vm/variables/variable.ts';
import { builtin, outputLines, usageError } from '../../builtin.ts';
import { declareOperand, parseOperand } from './declare.ts';
import { attributeChange, OPTIONS } from './options.ts';

const INSTANCE_OPTIONS = Object.fromEntries(
  Object.entries(OPTIONS).filter(([, { flag }]) => 'aACghnprSx'.includes(flag)),
) as typeof OPTIONS;

/** The variable under `.sh.type` that holds a type's defaults. It is put in place by `register`. */
function newPrototype(task: Task, name: string): Variable {
  if (SPECIAL_BUILTINS.has(name)) fail(`${name}: is a special shell builtin`);
  return new Variable(name, undefined, task.versions.epoch);
}

function register(task: Task, type: UserType): void {
  const { prototype, name } = type;
  prototype.traits = { ...prototype.traits, type };
  const types = member(task, task.globals.get('.sh'), 'type');
  task.versions.touch(types);
  types.members = new Table(task.versions.epoch, new Map([...(types.members?.entries ?? []), [name, prototype]]));
  const command = builtin({
    name,
    summary: `declare variables of type ${name}`,
    options: INSTANCE_OPTIONS,
    operands: '[name[=value] ...]',
    *run({ task: caller, options, operands, initializer }) {
      const request = { options: { ...options, compound: undefined }, change: attributeChange(options), type };
      for (const [index, text] of operands.entries()) {
        yield* declareOperand(
          caller,
          request,
          parseOperand(text, index === operands.length - 1 ? initializer : undefined),
        );
      }
      return 0;
    },
  });
  const qualified = task.scope.namespace ? [`${task.scope.namespace.fullName}.${name}`] : [];
  for (const spelling of [name, ...qualified]) task.machine.commands.update(spelling, { type, builtin: command });
}

/** Gives a type the fields and functions of its base, before its own. */
function extend(task: Task, prototype: Variable, base: Variable): void {
  const own = [...(prototype.members?.entries ?? [])].filter(([key]) => key !== '_');
  const merged = base.snapshot();
  merged.members = new Table(0, new Map([...(base.members?.entries ?? []), ...own]));
  copyContents(task, merged, prototype);
  const functions = new Map([...(base.traits.functions ?? []), ...(prototype.traits.functions ?? [])]);
  prototype.traits = { ...base.traits, functions };
  prototype.flags = (base.flags & ~Flag.Declared) | (prototype.flags & Flag.Hooked);
}

export function* defineType(task: Task, name: string, body: unknown): Steps {
  if (!(body instanceof Block)) fail(`${name}: type definition requires compound assignment`);
  const prototype = newPrototype(task, name);
  prototype.flags |= Flag.Compound;
  const frame = body.frame(task);
  frame.compound = prototype;
  yield frame;
  for (const field of prototype.members?.entries.values() ?? []) {
    const isBareNumber = field.flags & Flag.Numeric && !(field.flags & Flag.Readonly) && field.value === undefined;
    if (isBareNumber) assign(task, field, 0);
  }
  // A field named `_` that is declared, and not just assigned, gives the type that this one extends.
  const field = prototype.members?.get('_');
  const base = field && field.flags & Flag.Declared ? field : undefined;
  const old = task.machine.commands.find(name)?.type;
  if (old && base?.traits.type !== old && !task.scope.namespace) {
    warn(task, `${name}: type cannot be redefined`);
    return 1;
  }
  if (base) extend(task, prototype, base);
  register(task, { name, prototype });
  return 0;
}

export function listTypes(task: Task, names: string[]): number {
  const types = task.machine.commands.select(
    ({ type, name }) => type?.name === name && (names.length === 0 || names.includes(name)),
  );
  const records = types.map((cell) => cell.type as UserType).filter((type) => !type.values);
  const definitions = records.map(({ name, prototype }) => {
    const functions = [...(prototype.traits.functions?.values() ?? [])].map(
      ({ info }) => `\t${info.text.replace(/[\n;]$/, '')}\n`,
    );
    const fields = describeValue(task, prototype, true) ?? '(\n)';
    const body = fields.replace(/\)$/, () => `${functions.join('')})`);
    return `typeset -T ${name}=${body}`;
  });
  return outputLines(task, [...records.map(({ name }) => `typeset -T ${name}`), ...definitions]);
}

const ENUM = {
  name: 'enum',
  abbreviates: true,
  summary: 'define a type whose values are names',
  options: { ignoresCase: { flag: 'i', long: 'ignorecase', help: 'accept the values in any case' } },
  operands: 'name[=(value ...)]',
};

export const enumBuiltin = builtin({
  ...ENUM,
  run({ task, options, operands, initializer }) {
    if (operands.length === 0) usageError(task, ENUM);
    for (const text of operands) {
      const { base: name } = parseOperand(text, initializer);
      const listed =
        initializer ??
        task.scope
          .lookup(name)
          .array?.values()
          .map(({ value }) => `${value}`);
      if (!Array.isArray(listed) || listed.length < 2)
        fail(`${name} must name an array containing at least two elements`);
      const values = listed.map(String);
      if (task.machine.commands.find(name)?.type) fail(`${name}: type cannot be redefined`);
      const prototype = newPrototype(task, name);
      prototype.flags |= Flag.Enum;
      prototype.value = values[0];
      for (const [ordinal, value] of values.entries()) task.machine.enumerators.set(value, ordinal);
      register(task, { name, prototype, values, ignoresCase: options.ignoresCase });
    }
    return 0;
  },
});
