// The options, aliases and variables that only an interactive shell has.
import { applyOptions, type OptionWords } from '../../builtins/ksh/option-words.ts';
import { posix } from '../../native/posix/index.ts';
import { History } from '../../vm/history/index.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { assign, setting } from '../../vm/variables/access.ts';
import { Flag, type Hooks } from '../../vm/variables/variable.ts';

const ALIASES = { history: 'hist -l', r: 'hist -s' };
/** The first whose pattern is in the name of the user's editor is the editing mode. */
const MODES = { vi: /vi/i, gmacs: /gmacs/, emacs: /macs/ };

function chooseMode(task: Task, name: string | undefined): void {
  if (name !== undefined) applyOptions(task, { emacs: false, gmacs: false, vi: false, [name]: true });
}

function followEditor(task: Task): void {
  const editor = (setting(task, 'VISUAL') ?? setting(task, 'EDITOR') ?? '').replace(/^.*\//, '');
  chooseMode(task, Object.entries(MODES).find(([, pattern]) => pattern.test(editor))?.[0]);
}

const HOOKS: Record<string, Hooks> = {
  VISUAL: { set: followEditor, lasting: true },
  EDITOR: { set: (task) => setting(task, 'VISUAL') ?? followEditor(task), lasting: true },
  // A relative name is taken from the directory in which it is assigned.
  HISTFILE: { set: (task) => History.of(task).locate(task), lasting: true },
  HISTCMD: { get: (task) => History.of(task).refresh(task).next },
};

/** `given` are the options of the command line, which stand. */
export function applySettings(task: Task, given: OptionWords['changes']): void {
  applyOptions(task, {
    monitor: given.monitor ?? true,
    bgnice: given.bgnice ?? true,
    trackall: given.trackall ?? false,
  });
  if (!Object.keys(MODES).some((mode) => mode in given)) {
    chooseMode(task, 'emacs');
    followEditor(task);
  }
  for (const [name, alias] of Object.entries(ALIASES)) task.machine.commands.update(name, { alias });
  for (const [name, hooks] of Object.entries(HOOKS)) {
    const variable = task.globals.get(name);
    variable.flags |= Flag.Hooked;
    variable.traits = { ...variable.traits, hooks };
  }
  History.of(task).locate(task);
  const prompt = task.globals.get('PS1');
  if (!prompt.isSet) assign(task, prompt, process.geteuid?.() === 0 ? '# ' : '$ ');
}

/** Keeps COLUMNS and LINES up with the terminal, but leaves what the user assigns until its size changes. */
export class WindowSize {
  private known = '';

  update(task: Task): void {
    const size = posix().windowSize(task.files.get(2)?.real().fd ?? -1);
    if (typeof size === 'number' || size.columns === 0 || this.known === `${size.columns} ${size.rows}`) return;
    this.known = `${size.columns} ${size.rows}`;
    for (const [name, value] of Object.entries({ COLUMNS: size.columns, LINES: size.rows })) {
      const variable = task.globals.get(name);
      if (!(variable.flags & Flag.Readonly)) assign(task, variable, value);
    }
  }
}
