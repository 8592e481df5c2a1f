// The desktop commands' use of the Motif addon: its commands, and the primitives in native/motif/desktop.
import { ScriptError } from '../../vm/errors.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { sessionOf } from '../motif/index.ts';

export class Toolkit {
  constructor(
    readonly task: Task,
    /** What messages are put down to. */
    readonly command: string,
  ) {}

  /** Gives the values of the results. If the row fails, so does the command, with the row's message. */
  run(row: string, ...words: readonly (string | number)[]): string[] {
    return this.apply(row, words);
  }

  apply(row: string, words: readonly (string | number)[]): string[] {
    const session = sessionOf(this.task);
    const outcome = session.call(this.task, this.command, session.addon.findCommand(row), words.map(String));
    const fields = String(outcome).split('\0');
    if (fields.pop() !== '0') throw Object.assign(new ScriptError(`${row} failed`), { reported: true });
    return fields.filter((_, index) => index % 2 === 1);
  }

  /** For a row whose first operand is its result. */
  get(row: string, ...words: readonly (string | number)[]): string {
    return this.run(row, '-', ...words)[0];
  }

  test(row: string, ...words: readonly (string | number)[]): boolean {
    return this.get(row, ...words) === 'true';
  }

  /** The numbers or texts in a property. There are none if it or its window is absent. */
  property(window: number | string, name: string): string[] {
    return this.run('getProperty', window, name);
  }

  resources<Name extends string>(widget: string, names: readonly Name[]): Record<Name, string> {
    const values = this.run('XtGetValues', widget, ...names.map((name) => `${name}:${name}`));
    return Object.fromEntries(names.map((name, index) => [name, values[index]])) as Record<Name, string>;
  }

  requireDisplay(): void {
    sessionOf(this.task).requireDisplay();
  }
}
