// Puts a shell together: a machine with its compiler and commands, and a main task that holds what the caller gave it.
import { physicalPath } from '../builtins/ksh/directory.ts';
import { compiler } from '../compiler/index.ts';
import { packagePath } from '../native/addon.ts';
import { AT_FDCWD, O_DIRECTORY, O_PATH, O_RDONLY } from '../native/posix/constants.ts';
import { type Limit, posix } from '../native/posix/index.ts';
import { toInteger } from '../vm/arithmetic/operators.ts';
import { RealFile } from '../vm/io/files.ts';
import { FileTable } from '../vm/io/table.ts';
import { Machine } from '../vm/machine.ts';
import { DEFAULT_OPTIONS } from '../vm/options.ts';
import { Traps } from '../vm/process/signals.ts';
import { Invocation } from '../vm/tasks/frame.ts';
import { type Directory, Task } from '../vm/tasks/task.ts';
import { isIdentifier } from '../vm/text/names.ts';
import { parseLiteral } from '../vm/text/numbers.ts';
import { defineSpecialVariables } from '../vm/variables/special.ts';
import { Flag } from '../vm/variables/variable.ts';
import { assumePersonality, extension, loadLibrary, optionalBuiltin } from './personalities.ts';

export interface Setting {
  /** Which of the programs in bin/ to be. */
  program: string;
  /** `$0` */
  name: string;
  args: readonly string[];
  /** Entries of the form `name=value`. */
  environment: readonly string[];
  directory: string;
  /** Real descriptors that the shell takes over, each under its own number. */
  descriptors: readonly number[];
  ignoredSignals: readonly number[];
  limits: ReadonlyMap<number, Limit>;
  ownsProcess: boolean;
  canFork: boolean;
}

/** The directory's path is PWD if that leads there, since it may go through a link. */
function openDirectory(machine: Machine, path: string, claimed: unknown): Directory {
  const fd = posix().open(AT_FDCWD, path, O_PATH | O_DIRECTORY, 0);
  const [real, named] = [posix().fstat(fd), typeof claimed === 'string' ? posix().stat(fd, claimed, true) : -1];
  const agrees =
    typeof real !== 'number' && typeof named !== 'number' && real.inode === named.inode && real.device === named.device;
  const isCanonical = /^\/(?!(.*\/)?\.\.?(\/|$))/.test(`${claimed}`);
  return {
    path: agrees && isCanonical ? (claimed as string) : (physicalPath(fd) ?? (isCanonical ? (claimed as string) : '.')),
    file: new RealFile(machine.io, fd, O_RDONLY),
  };
}

export function boot(setting: Setting): Task {
  const entries = setting.environment.map((entry) => ({
    entry,
    name: entry.slice(0, Math.max(entry.indexOf('='), 0)),
  }));
  const machine = new Machine({
    compiler,
    ownsProcess: setting.ownsProcess,
    canFork: setting.canFork,
    shellPath: packagePath('bin', setting.program),
    ignoredSignals: setting.ignoredSignals,
    foreignEnvironment: entries.filter(({ name }) => !isIdentifier(name)).map(({ entry }) => entry),
    optionalBuiltin,
    loadLibrary,
    extension,
  });
  const { globals } = machine;
  const exportAs = (name: string, value: string | number, flags = 0): unknown =>
    Object.assign(globals.get(name), { value, flags: flags | Flag.Export });
  for (const { entry, name } of entries) if (isIdentifier(name)) exportAs(name, entry.slice(name.length + 1));

  const files = new FileTable();
  for (const fd of setting.descriptors) {
    const file = new RealFile(machine.io, fd, posix().getFlags(fd));
    file.shared = true;
    files.set(fd, { file, closeOnExec: false });
  }
  const task = new Task(machine, {
    options: DEFAULT_OPTIONS,
    traps: new Traps(new Map(setting.ignoredSignals.map((signal) => [signal, '']))),
    files,
    directory: openDirectory(machine, setting.directory, globals.get('PWD').value),
    umask: posix().getUmask(),
    limits: setting.limits,
    layer: machine.versions.active,
    scope: machine.globalScope,
    invocation: new Invocation(setting.name, setting.args),
  });
  machine.main = task;
  machine.standardInput = files.get(0);
  machine.scriptName = setting.name;
  machine.tier.choose(globals.get('KORNVM_JIT').value);
  defineSpecialVariables(task);
  exportAs('PWD', task.directory.path);
  exportAs('SHLVL', Number(toInteger(parseLiteral(`${globals.get('SHLVL').value}`) ?? 0)) + 1, Flag.Integer);
  assumePersonality(task, setting.program);
  return task;
}
