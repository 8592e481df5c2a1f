// Gives a function its place: under its name, on a variable as a discipline, or in a type as a method.
import { SPECIAL_BUILTINS } from '../bytecode/special-builtins.ts';
import { fail } from '../errors.ts';
import type { Task } from '../tasks/task.ts';
import { isDottedName } from '../text/names.ts';
import { isDiscipline, setVariableFunction } from '../variables/disciplines.ts';
import { findVariable, parseName, select } from '../variables/names.ts';
import { attach, member, resolve } from '../variables/structure.ts';
import type { Variable } from '../variables/variable.ts';
import type { ShellFunction } from './table.ts';

/** The variable that a dotted function name belongs to, if it belongs to one. */
function ownerOf(task: Task, name: string): Variable | undefined {
  const dot = name.lastIndexOf('.');
  const compound = task.code?.compound;
  if (compound && dot < 0) return compound;
  if (dot <= 0 || name.startsWith('.sh.math.')) return undefined;
  const parsed = compound && parseName(name.slice(0, dot));
  const named = parsed
    ? select(task, member(task, compound, parsed.base), parsed.selectors)
    : findVariable(task, name.slice(0, dot));
  const owner = named && resolve(task, named, true);
  return owner &&
    compound === undefined &&
    name[0] === '.' &&
    !name.startsWith('.sh.') &&
    !isDiscipline(name.slice(dot + 1)) &&
    !owner.traits.type
    ? undefined
    : owner;
}

/** Defines a function or, given none, removes it. */
export function setFunction(task: Task, name: string, definition: ShellFunction | undefined): void {
  const owner = ownerOf(task, name);
  const last = name.slice(name.lastIndexOf('.') + 1);
  if (owner) {
    const allowed = isDiscipline(last) || owner.traits.type !== undefined || owner === task.code?.compound;
    if (definition && !allowed) fail(`${name}: invalid discipline function`);
    if (definition || owner.traits.functions?.has(last))
      setVariableFunction(task, attach(task, owner), last, definition);
    return;
  }
  if (definition && (SPECIAL_BUILTINS.has(name) || !isDottedName(name))) fail(`${name}: invalid function name`);
  const { namespace } = task.scope;
  const placed = namespace && !name.startsWith('.') ? `${namespace.fullName}.${name}` : name;
  task.machine.commands.update(placed, { function: definition, autoloads: false });
}
