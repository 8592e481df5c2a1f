// What `typeset` and its kin write about variables and functions.
import { findFunction, findMethod } from '../../../vm/commands/call.ts';
import type { ShellFunction } from '../../../vm/commands/table.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { attributeWords, declaration, describeDeclaration, describeValue } from '../../../vm/variables/describe.ts';
import { lookup } from '../../../vm/variables/names.ts';
import { resolve } from '../../../vm/variables/structure.ts';
import { Flag, type Variable } from '../../../vm/variables/variable.ts';
import { output, outputLines } from '../../builtin.ts';
import type { Request } from './declare.ts';
import type { TypesetOptions } from './options.ts';

function hasAttributes({ flags, array }: Variable, { options, change }: Request): boolean {
  const wanted =
    (change.add | change.remove) &
    ~(change.remove & Flag.Float ? Flag.Integer : 0) &
    ~(options.integer === false ? Flag.Float : 0);
  return (
    (flags & wanted) === wanted &&
    (options.indexed === undefined || array?.associative === false) &&
    (options.associative === undefined || array?.associative === true) &&
    (options.compound === undefined || (flags & Flag.Compound) !== 0) &&
    (options.reference === undefined || (flags & Flag.Reference) !== 0)
  );
}

/** With no operands: every variable that has the attributes asked for. `command` starts each line under -p. */
export function listVariables(task: Task, request: Request, command: string): number {
  const { print, global, ...filters } = request.options;
  const namesOnly = Object.values(filters).includes(false);
  const all = task.scope
    .visible()
    .filter((variable) => variable.exists && !`${variable.key}`.startsWith('.') && hasAttributes(variable, request));
  const lineFor = (variable: Variable): string => {
    const name = variable.key as string;
    if (namesOnly) return name;
    if (print && command === 'typeset') return describeDeclaration(task, variable, name);
    if (print === false) return `${declaration(variable)} ${name}`.trimStart();
    if (Object.keys(filters).length === 0) return attributeWords(variable) && `${attributeWords(variable)} ${name}`;
    const value = describeValue(task, variable, false);
    return `${print ? `${command} ` : ''}${name}${value === undefined ? '' : `=${value}`}`;
  };
  return outputLines(
    task,
    all
      .sort((left, right) => (left.key < right.key ? -1 : 1))
      .map(lineFor)
      .filter(Boolean),
  );
}

export function showVariables(task: Task, names: string[], withValues: boolean): number {
  for (const name of names) {
    const named = lookup(task, name);
    const variable = named.flags & Flag.Reference ? named : resolve(task, named);
    if (!variable.isSet && !declaration(variable)) continue;
    const shown = variable.flags & Flag.Element ? variable.fullName : name;
    outputLines(task, [
      withValues ? describeDeclaration(task, variable, shown) : `${declaration(variable)} ${shown}`.trimStart(),
    ]);
  }
  return 0;
}

function functionText(name: string, definition: ShellFunction | undefined, options: TypesetOptions): string {
  if (definition === undefined) return `typeset -fu ${name}\n`;
  const { info, routine } = definition;
  if (options.functions) return info.text;
  const place = options.print ? ` #line ${info.line} ${routine.file ?? ''}` : '';
  return `${name}${info.scoped ? '' : '()'}${place}\n`;
}

/** `typeset -f`: shows functions, or marks them as traced or as to be loaded. */
export function handleFunctions(task: Task, options: TypesetOptions, names: string[]): number {
  const { commands } = task.machine;
  const { upper: autoloads, tagged: traced } = options;
  if (names.length === 0) {
    const cells = commands.select((cell) =>
      autoloads ? cell.autoloads : cell.function ? !traced || cell.function.traced : cell.autoloads && !traced,
    );
    for (const cell of cells) output(task, functionText(cell.name, cell.function, options).replace(/[^\n]$/, '$&\n'));
    return 0;
  }
  let status = 0;
  for (const name of names) {
    const definition = findFunction(task, name) ?? findMethod(task, name)?.callee;
    if (autoloads && !definition) commands.update(name, { autoloads: true });
    else if (!definition && !commands.find(name)?.autoloads) status = 1;
    else if (definition && traced !== undefined) commands.update(name, { function: { ...definition, traced } });
    else if (!autoloads && !options.exported) output(task, functionText(name, definition, options));
  }
  return status;
}
