// The history file, in ksh93's format: a magic number, then each entry followed by a newline and a NUL.
import { O_APPEND, O_CREAT, O_NOCTTY, O_NONBLOCK, O_WRONLY } from '../native/posix/constants.ts';
import { posix } from '../native/posix/index.ts';
import type { Task } from './tasks/task.ts';
import { byteText, encode } from './text/bytes.ts';
import { setting } from './variables/access.ts';

const MAGIC = byteText(0x81) + byteText(1);

/** Adds an entry to the history file, and gives 0 or a negated errno. */
export function appendHistory(task: Task, entry: string): number {
  const path = setting(task, 'HISTFILE') || `${setting(task, 'HOME') ?? ''}/.sh_history`;
  task.machine.io.settle();
  const fd = posix().open(task.cwd, path, O_WRONLY | O_APPEND | O_CREAT | O_NOCTTY | O_NONBLOCK, 0o600);
  if (fd < 0) return fd;
  const stat = posix().fstat(fd);
  const bytes = encode(`${typeof stat !== 'number' && stat.size === 0 ? MAGIC : ''}${entry}\n\0`);
  const written = posix().write(fd, bytes, 0, bytes.length);
  posix().close(fd);
  return Math.min(written, 0);
}
