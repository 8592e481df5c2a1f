// Tells of new mail in the files that MAILPATH or MAIL names.
import { statPath } from '../../vm/io/open.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { setting } from '../../vm/variables/access.ts';

const MESSAGE = 'you have mail in $_';

export class Mailboxes {
  private checked = -Infinity;
  private readonly sizes = new Map<string, number>();

  /** Does nothing until MAILCHECK seconds have passed. */
  check(task: Task): void {
    const boxes = setting(task, 'MAILPATH') || setting(task, 'MAIL');
    const now = performance.now() / 1000;
    if (!boxes || now - this.checked < Number(setting(task, 'MAILCHECK'))) return;
    this.checked = now;
    for (const box of boxes.split(':')) {
      const [, path, message] = /^([^?%]*).?(.*)$/s.exec(box) as RegExpExecArray;
      const { size = 0, accessed = 0, modified = 0 } = statPath(task, path) ?? {};
      const isNew = size > (this.sizes.get(path) ?? 0) && accessed <= modified;
      this.sizes.set(path, size);
      if (!isNew) continue;
      const { lastArgument } = task;
      task.lastArgument = path;
      task.write(2, `${task.machine.expand(task, message || MESSAGE)}\n`);
      task.lastArgument = lastArgument;
    }
  }
}
