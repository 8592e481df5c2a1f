// The `info` ensemble.
import { raise } from '../../vm/tcl/completion.ts';
import { isPlainName, matching } from '../../vm/tcl/glob.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { isKnown, type Level, ProcedureLevel } from '../../vm/tcl/level.ts';
import { list } from '../../vm/tcl/list.ts';
import { type Command, type Namespace, tailOf } from '../../vm/tcl/namespace.ts';
import { toInt } from '../../vm/tcl/numbers.ts';
import type { Procedure } from '../../vm/tcl/procedure.ts';
import { peekVariable, readVariable, variableExists, writeVariable } from '../../vm/tcl/variables.ts';
import type { Scalar } from '../../vm/value.ts';
import { Flag } from '../../vm/variables/variable.ts';
import { currentCoroutine } from './coroutines.ts';
import { frameInfo } from './frames.ts';
import { interpAt } from './interps.ts';
import type { Rows } from './rows.ts';
import { levelNumbered } from './variables.ts';

const procedureOf = ({ annex }: Interp, { origin }: Command): Procedure | undefined =>
  origin.procedure ?? annex?.procedure(origin);

function procedureNamed(interp: Interp, name: Scalar): Procedure {
  const command = interp.findCommand(`${name}`, interp.level.space);
  const found = command && procedureOf(interp, command);
  return found ?? raise(`"${name}" isn't a procedure`, 'TCL', 'LOOKUP', 'PROCEDURE', name);
}

/** The names that match. A qualified pattern picks one namespace, and gives qualified names. */
function listing(
  interp: Interp,
  pattern: Scalar | undefined,
  namesIn: (space: Namespace) => Iterable<string>,
  visible: () => string[],
): Scalar {
  const text = `${pattern ?? ''}`;
  if (!text.includes('::')) return list(matching(new Set(visible()), pattern));
  const space = interp.holderOf(text, interp.level.space) ?? interp.holderOf(text, interp.root);
  return list(space ? matching(namesIn(space), tailOf(text)).map((name) => space.qualify(name)) : []);
}

/** The names in a table that could match. Programs ask for one name far more often than for a pattern. */
function candidates(table: ReadonlyMap<string, unknown>, pattern: Scalar | undefined): string[] {
  const name = tailOf(`${pattern ?? '*'}`);
  if (!isPlainName(name)) return [...table.keys()];
  return table.has(name) ? [name] : [];
}

function commandsIn(interp: Interp, space: Namespace, pattern: Scalar | undefined): string[] {
  interp.annex?.complete(space);
  const functions = space.parent || !interp.surroundings ? [] : interp.machine.commands.select((cell) => cell.function);
  return [...candidates(space.commands, pattern), ...functions.map(({ name }) => name)];
}

function proceduresIn(interp: Interp, { commands }: Namespace, pattern: Scalar | undefined): string[] {
  return candidates(commands, pattern).filter((name) => procedureOf(interp, commands.get(name) as Command));
}

/** The shell's own, such as RANDOM and `.sh`, can be used but are not listed. */
function variablesIn({ variables }: Namespace): string[] {
  return [...variables.byName]
    .filter(([name, one]) => one.exists && isKnown(one) && name !== '.sh')
    .map(([name]) => name);
}

function localsOf(level: Level, withLinks: boolean): string[] {
  const locals = level instanceof ProcedureLevel ? level.allLocals() : level.locals;
  const parameters = level instanceof ProcedureLevel ? level.procedure.parameters.map(({ name }) => name) : [];
  const names = locals
    .filter((one) =>
      (level instanceof ProcedureLevel && level.isShared(one)) || one.flags & Flag.Reference ? withLinks : one.isSet,
    )
    .map(({ key }) => key as string);
  return [...new Set([...parameters.filter((name) => names.includes(name)), ...names])];
}

export const infoRows: Rows = {
  args: [
    'procname',
    (interp, [name]) => list(procedureNamed(interp, name).parameters.map((parameter) => parameter.name)),
  ],
  body: ['procname', (interp, [name]) => `${procedureNamed(interp, name).body}`],
  cmdcount: ['', (interp) => interp.commandCount],
  commands: [
    '?pattern?',
    (interp, [pattern]) => {
      const { space } = interp.level;
      const namesIn = (one: Namespace): string[] => commandsIn(interp, one, pattern);
      return listing(interp, pattern, namesIn, () => [space, ...space.path, interp.root].flatMap(namesIn));
    },
  ],
  complete: ['command', ({ runtime }, [text]) => +runtime.compiler.isComplete(`${text}`)],
  coroutine: [
    '',
    (interp) => {
      const command = currentCoroutine(interp)?.command;
      return command && !command.deleted ? command.fullName : '';
    },
  ],
  default: [
    'procname arg varname',
    (interp, [name, argument, variable]) => {
      const parameter = procedureNamed(interp, name).parameters.find((one) => one.name === `${argument}`);
      if (!parameter)
        raise(`procedure "${name}" doesn't have an argument "${argument}"`, 'TCL', 'LOOKUP', 'ARGUMENT', argument);
      writeVariable(interp.level, variable, undefined, parameter.fallback ?? '');
      return +(parameter.fallback !== undefined);
    },
  ],
  errorstack: ['?interp?', (interp, [path = '']) => list(interpAt(interp, path).errorStack.slice())],
  exists: ['varName', ({ level }, [name]) => +variableExists(level, name)],
  frame: ['?number?', frameInfo],
  functions: [
    '?pattern?',
    (interp, [pattern]) => {
      const names = [interp.root, interp.level.space].flatMap((from) => [
        ...(from.descend(['tcl', 'mathfunc'])?.commands.keys() ?? []),
      ]);
      return list(matching(new Set(names), pattern));
    },
  ],
  globals: [
    '?pattern?',
    ({ root }, [pattern]) => list(matching(variablesIn(root), `${pattern ?? '*'}`.replace(/^::+/, ''))),
  ],
  hostname: ['', () => process.getBuiltinModule('node:os').hostname()],
  level: [
    '?number?',
    ({ level }, [word]) => {
      if (word === undefined) return level.number;
      const number = toInt(word);
      const { name, args } = levelNumbered(level, (number > 0 ? number : level.number + number) || -1, word);
      return list([`${name}`, ...args]);
    },
  ],
  library: [
    '',
    ({ globalLevel }) =>
      peekVariable(globalLevel, 'tcl_library') ??
      raise('no library has been specified for Tcl', 'TCL', 'LOOKUP', 'VARIABLE', 'tcl_library'),
  ],
  loaded: ['?interp?', (interp, [path = '']) => interpAt(interp, path) && ''],
  locals: ['?pattern?', ({ level }, [pattern]) => list(matching(localsOf(level, false), pattern))],
  nameofexecutable: ['', ({ machine }) => machine.host.shellPath.replace(/(?<=\/)(?!tksh$)[^/]*$/, 'tclksh')],
  patchlevel: ['', ({ globalLevel }) => readVariable(globalLevel, 'tcl_patchLevel')],
  procs: [
    '?pattern?',
    (interp, [pattern]) => {
      const namesIn = (space: Namespace): string[] => proceduresIn(interp, space, pattern);
      return listing(interp, pattern, namesIn, () => namesIn(interp.level.space));
    },
  ],
  script: [
    '?filename?',
    (interp, [file]) => {
      interp.scriptFile = `${file ?? interp.scriptFile}`;
      return interp.scriptFile;
    },
  ],
  sharedlibextension: ['', () => '.so'],
  tclversion: ['', ({ globalLevel }) => readVariable(globalLevel, 'tcl_version')],
  vars: [
    '?pattern?',
    (interp, [pattern]) => {
      const { level, root } = interp;
      const shared = (): string[] => (level instanceof ProcedureLevel ? [] : [level.space, root].flatMap(variablesIn));
      return listing(interp, pattern, variablesIn, () => [...localsOf(level, true), ...shared()]);
    },
  ],
};
