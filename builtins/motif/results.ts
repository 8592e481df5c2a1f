// Gives a command's results to the script, as ordinary assignments in the current scope.
import type { Task } from '../../vm/tasks/task.ts';
import { assign } from '../../vm/variables/access.ts';
import { element, lookup } from '../../vm/variables/names.ts';
import { resolve } from '../../vm/variables/structure.ts';

/** Assigns, or prints where the variable is `-`. */
export function answer(task: Task, variable: string, value: string): void {
  if (variable === '-') task.write(1, `${value}\n`);
  else assign(task, lookup(task, variable), value);
}

/** Carries out what `Motif.invoke` returned, and gives the status. */
export function deliverResults(task: Task, outcome: string): number {
  let start = 0;
  for (let nameEnd = outcome.indexOf('\0'); nameEnd >= 0; nameEnd = outcome.indexOf('\0', start)) {
    const valueEnd = outcome.indexOf('\0', nameEnd + 1);
    const sign = outcome[start];
    const value = outcome.slice(nameEnd + 1, valueEnd);
    if (sign === '>') {
      task.write(1, `${value}\n`);
    } else {
      const variable = lookup(task, outcome.slice(start + 1, nameEnd));
      assign(task, sign === '=' ? variable : element(task, variable, resolve(task, variable).array?.size ?? 0), value);
    }
    start = valueEnd + 1;
  }
  return Number(outcome.slice(start));
}
