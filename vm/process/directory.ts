// The toolkits open files in the process's directory, not in a task's.
import { posix } from '../../native/posix/index.ts';
import type { Directory, Task } from '../tasks/task.ts';

let entered: Directory | undefined;

/** Moves the process to the task's directory. An embedded shell leaves its host where it is. */
export function followDirectory({ directory, machine }: Task): void {
  if (directory === entered || !machine.host.ownsProcess) return;
  entered = directory;
  posix().changeDirectory(directory.file.fd);
}
