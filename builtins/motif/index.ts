// The command set of dtksh. The addon is loaded when a script first names one of its commands.
import { notInstalled } from '../../native/addon.ts';
import { type CommandRow, type Motif, motif } from '../../native/motif/index.ts';
import { absolutePath } from '../../vm/commands/source.ts';
import type { Builtin, CommandSet } from '../../vm/commands/table.ts';
import { fail } from '../../vm/errors.ts';
import type { Machine } from '../../vm/machine.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { expandEchoEscapes } from '../../vm/text/escapes.ts';
import { builtin, output } from '../builtin.ts';
import { completeOperand } from './completion.ts';
import { standInFor } from './environment.ts';
import { LOOP_COMMANDS } from './loop-commands.ts';
import { countCheck, namesOf, rowNamed, showHelp } from './rows.ts';
import { type Listener, Session } from './session.ts';

/** Every command's name has this shape, and few other names do. */
const COMMAND_NAME = /^(X[tm]?[A-Z][a-z]|_?Dt[A-Z])/;
/** With no addon to ask, only names that cannot be a program's are claimed. */
const TOOLKIT_NAME = /^(Xt|Xm|Dt)/;
const NOT_INSTALLED = notInstalled('Motif', 'libmotif-dev, libxft-dev and libpng-dev (or their -devel kin)');

/** Every command, for `--help` and the reference page. */
export function commandRows(addon: Motif): CommandRow[] {
  return [...addon.commands(), ...LOOP_COMMANDS];
}

const setsInUse = new WeakMap<Machine, MotifCommands>();

export function sessionOf(task: Task): Session {
  return (setsInUse.get(task.machine) as MotifCommands).session(task, motif() ?? fail(NOT_INSTALLED));
}

export class MotifCommands implements CommandSet {
  private opened: Session | undefined = undefined;

  constructor(
    machine: Machine,
    private readonly listener: Listener,
  ) {
    setsInUse.set(machine, this);
  }

  find(name: string): Builtin | undefined {
    if (name === echo.name) return echo;
    if (!COMMAND_NAME.test(name)) return undefined;
    const addon = motif();
    if (addon === null) return TOOLKIT_NAME.test(name) ? { name, run: () => fail(NOT_INSTALLED) } : undefined;
    const run = this.implementation(addon, name);
    if (run === undefined) return undefined;
    const help = (task: Task): number => showHelp(task, name, rowNamed(commandRows(addon), name) as CommandRow);
    return { name, run: (task, args) => (args[0] === '--help' ? help(task) : run(task, args, 0)) };
  }

  names(): string[] {
    const addon = motif();
    return addon ? commandRows(addon).flatMap(namesOf) : [];
  }

  suggest(name: string): string | undefined {
    return (/^(x[tm]|X|Dt)/.test(name) && motif()?.suggest(name, this.names())) || undefined;
  }

  complete(_: Task, [name = '', ...operands]: readonly string[]): string[] | undefined {
    const addon = COMMAND_NAME.test(name) ? motif() : null;
    const row = addon && rowNamed(commandRows(addon), name);
    return row ? completeOperand(addon, row, operands) : undefined;
  }

  readonly standIn = standInFor;

  session({ machine }: Task, addon: Motif): Session {
    if (this.opened) return this.opened;
    const session = new Session(addon, this.listener);
    machine.atClose.push(() => session.close());
    this.opened = session;
    return session;
  }

  private implementation(addon: Motif, name: string): Builtin['run'] | undefined {
    const index = addon.findCommand(name);
    if (name === 'XtInitialize') return (task, args) => this.session(task, addon).initialize(task, index, args);
    if (index >= 0) return (task, args) => this.session(task, addon).invoke(task, name, index, args);
    const row = rowNamed(LOOP_COMMANDS, name);
    if (row === undefined) return undefined;
    const checkCount = countCheck(name, row.usage);
    return (task, args) => {
      checkCount(args);
      return row.run(task, this.session(task, addon), args);
    };
  }
}

/** For `builtin -f`: makes a library's widget classes known to DtLoadWidget. A bare name means libNAME.so. */
export function loadWidgetLibrary(task: Task, name: string): void {
  const file = name.includes('/') ? absolutePath(task, name) : /\.so\b/.test(name) ? name : `lib${name}.so`;
  const problem = (motif() ?? fail(NOT_INSTALLED)).loadLibrary(file);
  if (problem !== undefined) fail(problem);
}

/** As on the systems that CDE came from, `echo` expands backslashes. */
const echo = builtin({
  name: 'echo',
  summary: 'write arguments',
  run({ task, operands }) {
    const noNewline = operands[0] === '-n';
    const { text, stop } = expandEchoEscapes(operands.slice(Number(noNewline)).join(' '));
    return output(task, stop || noNewline ? text : `${text}\n`);
  },
});
