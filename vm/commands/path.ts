// Searches PATH for programs and scripts, and FPATH for functions.
import { R_OK, S_IFDIR, S_IFMT, X_OK } from '../../native/posix/constants.ts';
import { posix } from '../../native/posix/index.ts';
import type { Task } from '../tasks/task.ts';
import { setting } from '../variables/access.ts';
import type { CommandCell } from './table.ts';

export const DEFAULT_PATH = '/bin:/usr/bin';

export function searchPath(task: Task): string {
  return setting(task, 'PATH') ?? DEFAULT_PATH;
}

export function isFile(task: Task, file: string, mode: number): boolean {
  if (posix().access(task.cwd, file, mode) < 0) return false;
  const stat = posix().stat(task.cwd, file, true);
  return typeof stat !== 'number' && (stat.mode & S_IFMT) !== S_IFDIR;
}

/** Where `name` would be in each directory of `path`. */
export function candidates(name: string, path: string): string[] {
  return name.includes('/')
    ? [name]
    : path.split(':').map((directory) => (directory === '' ? name : `${directory.replace(/\/$/, '')}/${name}`));
}

export function findFile(task: Task, name: string, path: string, mode = R_OK): string | undefined {
  return name === '' ? undefined : candidates(name, path).find((file) => isFile(task, file, mode));
}

/** Something of that name which is no program, so that the attempt to run it can say why. */
export function findNonProgram(task: Task, name: string, path: string): string | undefined {
  const places = name === '' ? [] : candidates(name, path);
  return places.find((file) => posix().access(task.cwd, file, 0) === 0);
}

export function findFunctionFile(task: Task, name: string): string | undefined {
  const path = setting(task, 'FPATH')?.split(':').filter(Boolean).join(':');
  return path && !name.includes('/') ? findFile(task, name, path) : undefined;
}

export function isTracked(task: Task, { tracked }: CommandCell): boolean {
  return tracked?.path === searchPath(task) && tracked.assignment === task.scope.lookup('PATH').traits;
}

/** The program that a command stands for, which is remembered. */
export function findProgram(task: Task, cell: CommandCell): string | undefined {
  const { name, tracked } = cell;
  if (name.includes('/')) return name;
  const path = searchPath(task);
  if (tracked && isTracked(task, cell) && posix().access(task.cwd, tracked.file, X_OK) === 0) return tracked.file;
  const file = findFile(task, name, path, X_OK);
  // A directory of PATH that is in FPATH too holds functions, and these come first if it does.
  const functionFile = file && findFunctionFile(task, name);
  const places = functionFile ? candidates(name, path) : [];
  if (
    places.includes(functionFile as string) &&
    places.indexOf(functionFile as string) <= places.indexOf(file as string)
  )
    return undefined;
  if (file?.startsWith('/'))
    task.machine.commands.update(name, { tracked: { file, path, assignment: task.scope.lookup('PATH').traits } });
  return file;
}
