// The variables that the shell itself sets or computes.
import { posix } from '../../native/posix/index.ts';
import { toFloat } from '../arithmetic/operators.ts';
import { fail } from '../errors.ts';
import { type Match, matchedTexts } from '../expansion/matching.ts';
import { DEFAULT_IFS } from '../expansion/separators.ts';
import { currentLine } from '../messages.ts';
import { freshSeed } from '../process/chance.ts';
import { type CodeFrame, FrameKind } from '../tasks/frame.ts';
import type { Task } from '../tasks/task.ts';
import { type Numeric, Real, type Scalar } from '../value.ts';
import { attach, clear, elementAt, makeArray, member } from './structure.ts';
import { Flag, type Hooks, type Traits, type Variable } from './variable.ts';

/** Scripts compare the date, so it is that of the ksh93u+m release whose language this is. */
export const KSH_VERSION = 'Version AJM 93u+m/1.0.4 2022-10-22';

interface Definition extends Traits {
  value?: Scalar;
  flags?: number;
}

const integer = (value: number, hooks?: Hooks): Definition => ({ value, flags: Flag.Integer, hooks });
const computed = (get: NonNullable<Hooks['get']>): Definition => ({
  flags: Flag.Declared,
  hooks: { get, lasting: true },
});

/**
 * The stored value is the generator's state, so that a subshell's draws leave its parent's sequence alone. Each
 * subshell and each forked job starts a sequence of its own.
 */
const RANDOM: Hooks = {
  set(task, variable) {
    variable.traits = { ...variable.traits, seeder: task.layer };
  },
  get(task, variable) {
    const isInherited = variable.traits.seeder !== task.layer;
    const seed = isInherited ? freshSeed() : Number(variable.value);
    task.versions.touch(variable);
    if (isInherited) RANDOM.set?.(task, variable, seed);
    variable.value = (Math.imul(seed, 1103515245) + 12345) & 0x7fffffff;
    return (variable.value >> 16) & 0x7fff;
  },
};

const clock = (): number => performance.now() / 1000;

const SECONDS: Hooks = {
  get: (_, variable) => new Real(clock() - (variable.traits.origin ?? 0)),
  set(_, variable, value) {
    variable.traits = { ...variable.traits, origin: clock() - toFloat(value as Numeric) };
  },
};

/** New traits mark each assignment, which makes the shell forget where it found programs. */
const PATH: Hooks = {
  lasting: true,
  set(_, variable) {
    variable.traits = { ...variable.traits };
  },
};

const LINENO: Hooks = {
  get: (task, variable) => currentLine(task) + (variable.traits.origin ?? 0),
  set(task, variable, value) {
    variable.traits = { ...variable.traits, origin: Number(value) - currentLine(task) };
  },
};

/** One match gives an array of groups; the several of `${x//...}` give an array of occurrences for each group. */
function showMatch(task: Task, variable: Variable, match: Match | undefined): void {
  clear(task, variable);
  variable.traits = { ...variable.traits, shown: match };
  if (match === undefined) return;
  makeArray(task, variable, false);
  const all = matchedTexts(match);
  all.forEach((groups, occurrence) => {
    groups.forEach((text, group) => {
      const slot = elementAt(task, variable, group);
      if (text !== undefined)
        attach(task, all.length === 1 ? slot : elementAt(task, attach(task, slot), occurrence)).value = text;
    });
  });
}

/** The frame that `.sh.fun` and its kin describe: the current one, unless this call has set `.sh.level`. */
function viewedFrame(task: Task): CodeFrame | undefined {
  const level = (task.code?.activation ?? task.code)?.viewedLevel;
  let frame = task.code;
  for (let depth = level === undefined ? 0 : callDepth(frame) - level; depth > 0; depth--)
    frame = frame?.activation?.outer;
  return frame;
}

function callDepth(top: CodeFrame | undefined): number {
  let depth = 0;
  for (let frame = top; frame; frame = frame.outer) if (frame.kind >= FrameKind.Dot) depth++;
  return depth;
}

function currentFile(task: Task): string | undefined {
  let frame = viewedFrame(task);
  while (frame && frame.routine.file === undefined) frame = frame.outer;
  return frame?.routine.file;
}

const shellMembers = (): Record<string, Definition> => ({
  version: { value: KSH_VERSION, hooks: { number: Number(KSH_VERSION.slice(-10).replaceAll('-', '')) } },
  command: computed((task) => task.tracedCommand || undefined),
  file: computed(currentFile),
  fun: computed((task) => viewedFrame(task)?.activation?.function?.info.name),
  level: {
    flags: Flag.Integer,
    hooks: {
      lasting: true,
      get: (task) => callDepth(viewedFrame(task)),
      set(task, _, level) {
        const frame = task.code?.activation ?? task.code;
        if (Number(level) < 0 || Number(level) > callDepth(task.code)) fail(`.sh.level: ${level}: level out of range`);
        if (frame) frame.viewedLevel = Number(level);
      },
    },
  },
  lineno: computed((task) => (viewedFrame(task) === task.code ? currentLine(task) : viewedFrame(task)?.position.line)),
  name: computed((task) => task.discipline?.variable.owner.fullName),
  subscript: computed(({ discipline }) =>
    discipline && discipline.variable.flags & Flag.Element ? discipline.variable.key : undefined,
  ),
  subshell: computed((task) => task.level),
  pid: computed(() => posix().pid()),
  ppid: computed((task) => (posix().pid() === task.machine.pid ? process.ppid : task.machine.pid)),
  match: {
    hooks: {
      lasting: true,
      refresh: (task, variable) =>
        variable.traits.shown === task.lastMatch || showMatch(task, variable, task.lastMatch),
      unset(task) {
        task.lastMatch = undefined;
      },
    },
  },
  math: { flags: Flag.Compound },
  type: { flags: Flag.Compound },
});

const globals = (): Record<string, Definition> => ({
  IFS: { value: DEFAULT_IFS },
  OPTIND: integer(1, { set: (task) => task.optionScans?.delete(task.scope), lasting: true }),
  PPID: integer(process.ppid),
  HISTCMD: integer(0),
  RANDOM: integer(freshSeed(), RANDOM),
  LINENO: integer(0, LINENO),
  SECONDS: { value: new Real(0), flags: Flag.Float, notation: 'F', digits: 3, hooks: SECONDS, origin: clock() },
  _: {
    value: '',
    hooks: {
      get: (task) => task.lastArgument,
      set(task, _, value) {
        task.lastArgument = value;
      },
    },
  },
});

/** These give way to the environment. */
const DEFAULTS: Record<string, Definition> = {
  PS2: { value: '> ' },
  PS3: { value: '#? ' },
  PS4: { value: '+ ' },
  FCEDIT: { value: 'ed' },
  SHELL: { value: '/bin/sh' },
  JOBMAX: integer(0),
  MAILCHECK: integer(600),
  TMOUT: integer(0),
};

function define(variable: Variable, { value, flags = 0, ...traits }: Definition): void {
  variable.value = value;
  variable.flags = (variable.flags & Flag.Export) | flags | (traits.hooks ? Flag.Hooked : 0);
  variable.traits = traits;
}

/** Call it once the environment has been imported. */
export function defineSpecialVariables(task: Task): void {
  const shell = task.globals.get('.sh');
  shell.flags = Flag.Compound;
  for (const [name, definition] of Object.entries(shellMembers()))
    define(attach(task, member(task, shell, name)), definition);
  shell.members?.add(task.machine.disciplineValue);
  for (const [name, definition] of Object.entries(globals())) define(task.globals.get(name), definition);
  for (const [name, definition] of Object.entries(DEFAULTS)) {
    if (!task.globals.get(name).exists) define(task.globals.get(name), definition);
  }
  const path = task.globals.get('PATH');
  define(path, { value: path.value as Scalar | undefined, hooks: PATH });
  Object.assign(task.globals.get('KSH_VERSION'), { flags: Flag.Reference, value: member(task, shell, 'version') });
}
