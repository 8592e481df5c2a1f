// The programs are one shell with different command sets switched on.
import { desktop, desktopCommands } from '../builtins/desktop/lazy.ts';
import { kshCommands } from '../builtins/ksh/index.ts';
import { exportDesktopVariables } from '../builtins/motif/environment.ts';
import { loadWidgetLibrary, MotifCommands } from '../builtins/motif/index.ts';
import type { Language } from '../vm/bytecode/image.ts';
import type { Builtin } from '../vm/commands/table.ts';
import { fail } from '../vm/errors.ts';
import type { Host } from '../vm/machine.ts';
import type { Steps } from '../vm/tasks/frame.ts';
import type { Task } from '../vm/tasks/task.ts';

/** The bundler runs a module that is only `require`d on first use, so the plain shell starts without Tcl. */
export const tcl = (): typeof import('../builtins/tcl/index.ts') => require('../builtins/tcl/index.ts');
export const tk = (): typeof import('../builtins/tk/index.ts') => require('../builtins/tk/index.ts');

export const extension: Host['extension'] = (name) =>
  name === 'Tk' ? (interp) => tk().initializeTk(interp) : undefined;

/** What a program does once its options are set, before it reads any start-up file. */
const STARTS: Record<string, (task: Task) => Steps> = {
  tclksh: (task) => tcl().initializeTcl(task),
  // Checking a script's syntax needs no display.
  tksh: (task) => (task.options.exec ? tk().startTk(task) : STARTS.tclksh(task)),
};

export function* startPersonality(task: Task, program: string): Steps<void> {
  if (program in STARTS) yield* STARTS[program](task);
}

const NAMES_TCL = /^#!(tcl\n|[^\n]*\b(tclsh|wish)[\d.]*\b)/;
/** A comment that only Tcl continues hides the line by which sh would hand the file over. */
const RESTARTS_AS_TCL = /^(#.*\n|\n)*#.*\\\n\s*exec\s+\S*\b(tclsh|wish)[\d.]*\s/;

/** What a main program is written in. One that is valid in both languages is Tcl only for a shell that `hasTcl`. */
export function languageOf(name: string, text: string, hasTcl = true): Language {
  return /\.(tcl|tk)$/.test(name) || NAMES_TCL.test(text) || (hasTcl && RESTARTS_AS_TCL.test(text)) ? 'tcl' : 'ksh';
}

function enableToolkit({ machine }: Task): void {
  machine.commands.enable(new MotifCommands(machine, (task, words) => desktop().onDesktopEvent(task, words)));
  machine.commands.enable(desktopCommands);
}

/** What each program adds to the plain shell, once its main task exists. */
const PERSONALITIES: Record<string, (task: Task) => void> = {
  dtksh: (task) => {
    enableToolkit(task);
    exportDesktopVariables(task);
  },
};

export function assumePersonality(task: Task, program: string): void {
  // An embedded shell has the toolkit too, but under ksh's own `echo`, which leaves text alone.
  if (!task.machine.host.ownsProcess) enableToolkit(task);
  task.machine.commands.enable(kshCommands);
  PERSONALITIES[program]?.(task);
}

/** Those that `builtin name` can switch on in any program. */
const OPTIONAL_BUILTINS = new Map<string, () => Builtin>([
  ['tclinit', () => ({ name: 'tclinit', run: STARTS.tclksh })],
  ['tkinit', () => ({ name: 'tkinit', run: (task, args) => tk().startTk(task, args.length > 0 ? args : undefined) })],
]);

export function optionalBuiltin(name: string): Builtin | undefined {
  return OPTIONAL_BUILTINS.get(name)?.();
}

export function loadLibrary(task: Task, name: string): void {
  // The original keeps `tclinit` in a library; here it is always at hand.
  if (/^(lib)?(tksh|tcl)(\.so)?$/.test(name)) return;
  if (!task.machine.commands.offered('DtLoadWidget')) fail(`${name}: cannot load library`);
  loadWidgetLibrary(task, name);
}
