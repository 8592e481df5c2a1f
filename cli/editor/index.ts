// The line editor, for the prompt, `read` and `select`.
import { SIGWINCH } from '../../native/posix/constants.ts';
import { posix } from '../../native/posix/index.ts';
import type { EditedLine, LineRequest } from '../../vm/io/editing.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { Editor, Memory } from './editor.ts';
import { Emacs } from './emacs.ts';
import { EditingEnded } from './terminal.ts';
import { Vi } from './vi.ts';

const memory = new Memory();

export function* editLine(task: Task, request: LineRequest): Steps<EditedLine> {
  // A change of size must end the wait for a key.
  posix().handleSignal(SIGWINCH, 'catch');
  const editor = new Editor(task, request, memory);
  let newline = true;
  try {
    if (request.isCommand && memory.nextCommand) editor.recall.fetch(memory.nextCommand);
    if (request.isCommand) memory.nextCommand = undefined;
    return yield* (task.options.vi ? new Vi(editor) : new Emacs(editor)).run();
  } catch (thrown) {
    if (!(thrown instanceof EditingEnded)) throw thrown;
    newline = thrown.ending !== 'end';
    return { text: editor.line.text, ending: thrown.ending, signal: thrown.signal };
  } finally {
    // If the line has made way for the last words of a trap or a callback, it stays away.
    if (!editor.terminal.screen.erased || editor.typed === '\n' || editor.typed === '\r')
      editor.terminal.screen.leave(editor.view, newline);
    editor.terminal.close();
  }
}
