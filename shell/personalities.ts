// The programs are one shell with different command sets switched on.
import { kshCommands } from '../builtins/ksh/index.ts';
import { loadWidgetLibrary, MotifCommands } from '../builtins/motif/index.ts';
import type { Builtin } from '../vm/commands/table.ts';
import { fail } from '../vm/errors.ts';
import type { Task } from '../vm/tasks/task.ts';

/** What each program adds to the plain shell, once its main task exists. */
const PERSONALITIES: Record<string, (task: Task) => void> = {
  dtksh: (task) => task.machine.commands.enable(new MotifCommands()),
};

export function assumePersonality(task: Task, program: string): void {
  task.machine.commands.enable(kshCommands);
  PERSONALITIES[program]?.(task);
}

/** Those that `builtin name` can switch on in any program. */
const OPTIONAL_BUILTINS = new Map<string, () => Builtin>();

export function optionalBuiltin(name: string): Builtin | undefined {
  return OPTIONAL_BUILTINS.get(name)?.();
}

export function loadLibrary(task: Task, name: string): void {
  if (!task.machine.commands.offered('DtLoadWidget')) fail(`${name}: cannot load library`);
  loadWidgetLibrary(task, name);
}
