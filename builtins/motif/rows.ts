// What follows from the row of an X or desktop command: its names, its count of operands and its help.
import type { CommandRow } from '../../native/motif/index.ts';
import { fail } from '../../vm/errors.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { arity } from '../arity.ts';
import { help, output } from '../builtin.ts';

export function namesOf({ name, alias }: Pick<CommandRow, 'name' | 'alias'>): string[] {
  return alias === undefined ? [name] : [name, alias];
}

export function rowNamed<Row extends CommandRow>(rows: readonly Row[], name: string): Row | undefined {
  return rows.find((row) => namesOf(row).includes(name));
}

/** Gives a function that fails with the usage line unless it is given a fitting number of operands. */
export function countCheck(name: string, usage: string): (operands: readonly string[]) => void {
  const [least, most] = arity(usage);
  return ({ length }) => {
    if (length < least || length > most) fail(`usage: ${name} ${usage}`.trimEnd());
  };
}

export function showHelp(task: Task, name: string, { usage, summary }: Pick<CommandRow, 'usage' | 'summary'>): number {
  return output(task, help({ name, summary, operands: usage }));
}
