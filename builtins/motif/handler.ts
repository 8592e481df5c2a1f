// Runs a handler's text as `eval` would, in the current scope. An error or a `return` ends only the handler.
import { handlerFrame, handlerStatus } from '../../vm/process/traps.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import type { Task } from '../../vm/tasks/task.ts';

/** For a handler that the loop itself starts, which can be suspended like any other code. */
export function* runHandlerSteps(task: Task, text: string): Steps {
  try {
    return (yield handlerFrame(task, text)) as number;
  } catch (thrown) {
    return handlerStatus(task, thrown, true);
  }
}

/** For a handler that has C frames beneath it. */
export function runHandlerNested(task: Task, text: string): void {
  try {
    task.runNested(handlerFrame(task, text));
  } catch (thrown) {
    handlerStatus(task, thrown, true);
  }
}
