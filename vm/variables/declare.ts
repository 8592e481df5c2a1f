// Changes the attributes of a variable, and converts what it already holds.
import { fail } from '../errors.ts';
import type { Task } from '../tasks/task.ts';
import type { Scalar } from '../value.ts';
import { checkWritable } from './access.ts';
import { convert, present } from './attributes.ts';
import { bindReference } from './names.ts';
import { attach } from './structure.ts';
import { Flag, type Traits, type Variable } from './variable.ts';

export interface AttributeChange {
  add: number;
  remove: number;
  traits: Traits;
}

const NUMBER_FORMAT = Flag.Numeric | Flag.Long | Flag.Short | Flag.Unsigned | Flag.Based;
const CASE = Flag.Lower | Flag.Upper;
const FORMAT = NUMBER_FORMAT | CASE | Flag.Justified | Flag.Binary;

/** An attribute on the left takes away those on the right. */
const EXCLUSIONS = [
  [Flag.Numeric, FORMAT],
  [CASE, CASE | NUMBER_FORMAT],
  [Flag.Justified, Flag.Justified | NUMBER_FORMAT],
  [Flag.Binary, NUMBER_FORMAT],
];

function scalarsOf(variable: Variable): Variable[] {
  if (variable.array) return variable.array.values().flatMap(scalarsOf);
  return variable.value === undefined || variable.flags & Flag.Reference ? [] : [variable];
}

/** `replaced`: a new value follows, so the old one need not fit the new attributes. */
export function changeAttributes(
  task: Task,
  variable: Variable,
  { add, remove, traits }: AttributeChange,
  replaced = false,
): void {
  const before = variable.snapshot();
  let flags = variable.flags & ~(remove & Flag.Numeric ? remove | NUMBER_FORMAT : remove);
  for (const [trigger, excluded] of EXCLUSIONS) if (add & trigger) flags &= ~excluded;
  flags |= add;
  const reformats = ((add | remove) & FORMAT) !== 0;
  const resized = Object.entries(traits).some(
    ([name, value]) => value !== undefined && value !== before.traits[name as keyof Traits],
  );
  const unexports = remove & Flag.Export && variable.isSet;
  if (
    before.flags & Flag.Readonly &&
    (remove & Flag.Readonly || unexports || resized || ((flags ^ before.flags) & FORMAT) !== 0)
  ) {
    fail(`${variable.fullName}: is read only`);
  }
  task.versions.touch(variable);
  variable.flags = flags;
  if (!reformats) return;
  variable.traits = { ...variable.traits, ...traits };
  if (replaced && !variable.array) {
    variable.value = undefined;
    return;
  }
  try {
    const scalars = scalarsOf(variable);
    const keepsNumber = before.flags & Flag.Numeric && flags & Flag.Numeric;
    const values = scalars.map(({ value }) =>
      convert(task, variable, keepsNumber ? (value as Scalar) : present(task, before, value as Scalar)),
    );
    scalars.forEach((scalar, index) => {
      task.versions.touch(scalar);
      scalar.value = values[index];
    });
  } catch (error) {
    variable.become(before);
    throw error;
  }
}

/** `typeset -n`. With no `value`, the variable's own text names the target. */
export function declareReference(task: Task, named: Variable, value: unknown): void {
  checkWritable(task, named);
  const target = value ?? named.value;
  if (named.array || Array.isArray(target)) fail(`${named.fullName}: reference variable cannot be an array`);
  const variable = attach(task, named);
  task.versions.touch(variable);
  if (typeof target === 'string' || typeof target === 'number') bindReference(task, variable, `${target}`);
  else variable.flags |= Flag.Reference;
}
