// The command set of dtksh. The addon is loaded when a script first names one of its commands.
import { type CommandRow, type Motif, motif } from '../../native/motif/index.ts';
import type { Builtin, CommandSet } from '../../vm/commands/table.ts';
import { fail } from '../../vm/errors.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { LOOP_COMMANDS } from './loop-commands.ts';
import { Session } from './session.ts';

/** Every command's name has this shape, and few other names do. */
const COMMAND_NAME = /^(X[tm]?[A-Z][a-z]|Dt(WidgetInfo|LoadWidget)$)/;
/** With no addon to ask, only names that cannot be a program's are claimed. */
const TOOLKIT_NAME = /^(Xt|Xm|Dt)/;
const NOT_INSTALLED =
  'Motif is not installed; install libmotif-dev (or motif-devel), then run "npm rebuild kornvm" or, in a checkout, "npm run setup"';

/** Every command, for `--help` and the reference page. */
export function commandRows(addon: Motif): CommandRow[] {
  return [...addon.commands(), ...LOOP_COMMANDS];
}

function namesOf({ name, alias }: CommandRow): string[] {
  return alias === undefined ? [name] : [name, alias];
}

function help(task: Task, addon: Motif, name: string): number {
  const { usage, summary } = commandRows(addon).find((row) => namesOf(row).includes(name)) as CommandRow;
  task.write(1, `${`Usage: ${name} ${usage}`.trimEnd()}\n${summary[0].toUpperCase()}${summary.slice(1)}.\n`);
  return 0;
}

export class MotifCommands implements CommandSet {
  private opened: Session | undefined = undefined;

  find(name: string): Builtin | undefined {
    if (!COMMAND_NAME.test(name)) return undefined;
    const addon = motif();
    if (addon === null) return TOOLKIT_NAME.test(name) ? { name, run: () => fail(NOT_INSTALLED) } : undefined;
    const run = this.implementation(addon, name);
    return run && { name, run: (task, args) => (args[0] === '--help' ? help(task, addon, name) : run(task, args, 0)) };
  }

  names(): string[] {
    const addon = motif();
    return addon ? commandRows(addon).flatMap(namesOf) : [];
  }

  suggest(name: string): string | undefined {
    return (/^(x[tm]|X|Dt)/.test(name) && motif()?.suggest(name, this.names())) || undefined;
  }

  /** For `builtin -f`: makes a library's widget classes known to DtLoadWidget. */
  loadLibrary(task: Task, path: string): void {
    this.session(motif() ?? fail(NOT_INSTALLED)).loadLibrary(task, path);
  }

  private session(addon: Motif): Session {
    this.opened ??= new Session(addon);
    return this.opened;
  }

  private implementation(addon: Motif, name: string): Builtin['run'] | undefined {
    const index = addon.findCommand(name);
    if (name === 'XtInitialize') return (task, args) => this.session(addon).initialize(task, index, args);
    if (index >= 0) return (task, args) => this.session(addon).invoke(task, name, index, args);
    const row = LOOP_COMMANDS.find((candidate) => namesOf(candidate).includes(name));
    if (row === undefined) return undefined;
    return (task, args) => {
      if (!row.counts.includes(args.length)) fail(`usage: ${name} ${row.usage}`.trimEnd());
      return row.run(task, this.session(addon), args);
    };
  }
}
