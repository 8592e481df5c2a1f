// Files and the environment, as the desktop's libraries would see them from this task.
import { realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { EINVAL, O_NOCTTY, O_NONBLOCK, O_RDONLY, S_IFMT, S_IFREG } from '../../native/posix/constants.ts';
import { posix } from '../../native/posix/index.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { decode, encode } from '../../vm/text/bytes.ts';
import { decodeScript } from '../../vm/text/script.ts';
import { readText } from '../../vm/variables/access.ts';
import { Flag } from '../../vm/variables/variable.ts';

const LARGEST_FILE = 64 << 20;

export function exported(task: Task, name: string): string | undefined {
  const variable = task.scope.lookup(name);
  return variable.flags & Flag.Export ? readText(task, variable) : undefined;
}

export function home(task: Task): string {
  return exported(task, 'HOME') || posix().homeOf('') || '/';
}

export function hostName(): string {
  return process.getBuiltinModule('node:os').hostname();
}

export function isLocalHost(name: string): boolean {
  return ['', 'localhost', hostName().split('.')[0].toLowerCase()].includes(name.split('.')[0].toLowerCase());
}

export function absolute(task: Task, path: string): string {
  return resolve(task.directory.path, path);
}

/** Without links, as far as the absolute `path` exists. */
export function realPath(path: string): string {
  try {
    return decode(realpathSync.native(encode(path), 'buffer'));
  } catch {
    return path === '/' ? path : join(realPath(dirname(path)), basename(path));
  }
}

/** Fills in `%L` and its parts `%l`, `%t` and `%c` from LANG, and any other letters that are given. */
export function fillTemplate(task: Task, template: string, others: Record<string, string> = {}): string {
  const L = exported(task, 'LANG') || 'C';
  const [, l, t = '', c = ''] = /^([^_.]*)(?:_([^.]*))?(?:\.(.*))?/s.exec(L) as RegExpExecArray;
  const values: Record<string, string> = { L, l, t, c, '%': '%', ...others };
  return template.replace(/%(.)/g, (field, letter) => values[letter] ?? field);
}

/** A regular file, or at most `length` bytes of it from `start`; or a negated errno. It never waits. */
export function readBytes(task: Task, path: string, start = 0, length = LARGEST_FILE): Buffer | number {
  task.machine.io.flush();
  const system = posix();
  const fd = system.open(task.cwd, path, O_RDONLY | O_NONBLOCK | O_NOCTTY, 0);
  if (fd < 0) return fd;
  try {
    const stat = system.fstat(fd);
    if (typeof stat === 'number' || (stat.mode & S_IFMT) !== S_IFREG) return -EINVAL;
    const bytes = Buffer.allocUnsafe(Math.max(Math.min(length, stat.size - start), 0));
    if (start > 0) system.seek(fd, start, 0);
    let filled = 0;
    while (filled < bytes.length) {
      const count = system.read(fd, bytes, filled, bytes.length - filled);
      if (count < 0) return count;
      if (count === 0) break;
      filled += count;
    }
    return bytes.subarray(0, filled);
  } finally {
    system.close(fd);
  }
}

/** However an editor saved it. */
export function readTextFile(task: Task, path: string): string | undefined {
  const bytes = readBytes(task, path);
  return typeof bytes === 'number' ? undefined : decodeScript(bytes);
}

function xdgFolders(task: Task, kind: string, own: string, shared: string): string[] {
  const first = exported(task, `XDG_${kind}_HOME`) || join(home(task), own);
  return [first, ...(exported(task, `XDG_${kind}_DIRS`) || shared).split(':').filter(Boolean)];
}

export function dataFolders(task: Task): string[] {
  return xdgFolders(task, 'DATA', '.local/share', '/usr/local/share:/usr/share');
}

export function configFolders(task: Task): string[] {
  return xdgFolders(task, 'CONFIG', '.config', '/etc/xdg');
}
