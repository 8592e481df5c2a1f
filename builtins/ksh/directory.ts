// `cd` and `pwd`. A task's directory is a descriptor, so the process's own never changes.
import { posix as paths } from 'node:path';
import { O_DIRECTORY, O_PATH, O_RDONLY, X_OK } from '../../native/posix/constants.ts';
import { posix } from '../../native/posix/index.ts';
import { absolutePath } from '../../vm/commands/source.ts';
import { fail, reason } from '../../vm/errors.ts';
import { RealFile } from '../../vm/io/files.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { assign, setting } from '../../vm/variables/access.ts';
import { Flag } from '../../vm/variables/variable.ts';
import { builtin, output, usageError } from '../builtin.ts';

export function physicalPath(fd: number): string | undefined {
  const path = posix().readLink(fd, `/proc/self/fd/${fd}`);
  return typeof path === 'string' && typeof posix().stat(fd, path, true) !== 'number' ? path : undefined;
}

/** `name/..` drops out of a logical path, but `name` must be a directory. Gives 0 or a negated errno. */
function checkLeftDirectories(task: Task, target: string): number {
  const ends = Array.from(target.matchAll(/(?<=[^./]\.*)\/+\.\.(?=\/|$)/g), ({ index }) => index);
  const left = ends.map((end) => paths.normalize(absolutePath(task, target.slice(0, end))));
  return left.map((path) => posix().access(task.cwd, `${path}/`, 0)).find((result) => result < 0) ?? 0;
}

/** Gives 0 or a negated errno. */
function enter(task: Task, target: string, physical: boolean): number {
  const logical = paths.normalize(absolutePath(task, target)).replace(/(?<=.)\/$/, '');
  const open = (path: string): number => posix().open(task.cwd, path, O_PATH | O_DIRECTORY, 0);
  const missing = physical ? 0 : checkLeftDirectories(task, target);
  if (missing < 0) return missing;
  // A path without `..` is opened as given, which works even if a directory above has been renamed.
  const fd = open(physical || !/(^|\/)\.\.(\/|$)/.test(target) ? target : logical);
  if (fd < 0) return fd;
  const file = new RealFile(task.machine.io, fd, O_RDONLY);
  const allowed = posix().access(fd, '.', X_OK);
  if (allowed === 0) task.changeDirectory({ path: physical ? (physicalPath(fd) ?? logical) : logical, file });
  file.release();
  return allowed;
}

function setExported(task: Task, name: string, value: string): void {
  assign(task, task.scope.lookup(name), value).flags |= Flag.Export;
}

const CD = {
  name: 'cd',
  summary: 'change the working directory',
  options: {
    logical: { flag: 'L', help: 'treat .. as going back along the path (the default)' },
    physical: { flag: 'P', help: 'resolve symbolic links' },
    strict: { flag: 'e', help: 'with -P, fail if the new path cannot be found out' },
  },
  operands: '[directory | old new]',
};

const cd = builtin({
  ...CD,
  run({ task, options, operands }) {
    const failure = options.strict && options.physical ? 2 : 1;
    if (task.options.restricted) fail('restricted', failure);
    if (operands.length > 2) usageError(task, CD);
    const before = task.directory.path;
    let [target = setting(task, 'HOME') ?? posix().homeOf('')] = operands;
    let announces = operands.length === 2 || target === '-';
    if (operands.length === 2)
      target = before.includes(operands[0]) ? before.replace(operands[0], () => operands[1]) : fail('bad substitution');
    else if (target === '-') target = setting(task, 'OLDPWD') ?? '';
    if (!target) fail('bad directory', failure);
    const prefixes = /^(\/|\.\.?(\/|$))/.test(target) ? [] : (setting(task, 'CDPATH')?.split(':') ?? []);
    const physical = options.physical === true && !options.logical;
    const prefix = prefixes.find((entry) => enter(task, entry ? `${entry}/${target}` : target, physical) === 0);
    const result = prefix === undefined ? enter(task, target, physical) : 0;
    if (result < 0) fail(`${target}: ${reason(result)}`, failure);
    announces ||= Boolean(prefix) && prefix !== '.' && absolutePath(task, prefix as string) !== before;
    setExported(task, 'OLDPWD', before);
    setExported(task, 'PWD', task.directory.path);
    if (announces) output(task, `${task.directory.path}\n`);
    return options.strict && physical && physicalPath(task.cwd) === undefined ? 1 : 0;
  },
});

const pwd = builtin({
  name: 'pwd',
  summary: 'write the working directory',
  options: {
    logical: { flag: 'L', help: 'as it was reached (the default)' },
    physical: { flag: 'P', help: 'without symbolic links' },
  },
  run({ task, options }) {
    const path = options.physical ? physicalPath(task.cwd) : task.directory.path;
    return output(task, `${path ?? fail('cannot determine the working directory')}\n`);
  },
});

export const directoryBuiltins = [cd, pwd];
