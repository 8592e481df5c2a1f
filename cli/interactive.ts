// The loop of an interactive shell: prompt, read a command, run it, and survive whatever goes wrong.
import { SIGINT } from '../native/posix/constants.ts';
import { runScript } from '../shell/script.ts';
import { Exit, ScriptError } from '../vm/errors.ts';
import { appendHistory } from '../vm/history.ts';
import { readLine } from '../vm/io/open.ts';
import type { Steps } from '../vm/tasks/frame.ts';
import { normalize } from '../vm/tasks/stack.ts';
import type { Task } from '../vm/tasks/task.ts';
import { setting } from '../vm/variables/access.ts';

/** The next line of the shell's current standard input. The parser asks for it, and cannot be suspended. */
export function nextLine(task: Task): string | undefined {
  const input = task.files.get(0);
  return input && (task.runNested(readLine(task, input)) as string | undefined);
}

export function* interact(task: Task): Steps {
  const more = (continued: boolean): string | undefined => {
    const fallback = process.geteuid?.() === 0 ? '# ' : '$ ';
    task.write(
      2,
      task.machine.expand(task, continued ? (setting(task, 'PS2') ?? '') : (setting(task, 'PS1') ?? fallback)),
    );
    const line = nextLine(task);
    if (line?.trim()) appendHistory(task, line.replace(/\n$/, ''));
    return line;
  };
  for (;;) {
    try {
      return yield* runScript(task, { text: '', more }, task.machine.scriptName);
    } catch (thrown) {
      const ending = normalize(task, thrown);
      if (!(ending instanceof ScriptError) && !(ending instanceof Exit && ending.signal === SIGINT)) throw ending;
      task.status = ending.status;
    }
  }
}
