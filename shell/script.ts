// Runs a main script. Each command is compiled only when the one before has run, since that may define an alias.
import type { Source } from '../vm/bytecode/compiler.ts';
import { compileIn } from '../vm/commands/source.ts';
import { CodeFrame, FrameKind, type Steps } from '../vm/tasks/frame.ts';
import { Routine } from '../vm/tasks/routine.ts';
import type { Task } from '../vm/tasks/task.ts';

/** `name` is for messages, and `file` for `.sh.file`. */
export function* runScript(task: Task, source: Source, name: string, file?: string): Steps {
  const { machine } = task;
  const commands = machine.host.compiler.commands(source, machine.parseContext);
  for (;;) {
    const chunk = compileIn(name, () => commands.next());
    if (task.options.verbose) task.write(2, commands.lastText());
    if (chunk === undefined) return task.status;
    if (task.options.exec || task.options.interactive)
      yield CodeFrame.within(task, FrameKind.Script, new Routine(chunk, machine, file));
  }
}
