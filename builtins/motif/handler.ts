// Runs a handler's text as `eval` would, in the current scope. An error or a `return` ends only the handler.
import { Return, ScriptError } from '../../vm/errors.ts';
import { CodeFrame, FrameKind, type Steps } from '../../vm/tasks/frame.ts';
import { normalize } from '../../vm/tasks/stack.ts';
import type { Task } from '../../vm/tasks/task.ts';

function frameFor(task: Task, text: string): CodeFrame {
  return CodeFrame.within(task, FrameKind.Handler, task.machine.compile(text), false);
}

function statusAfter(task: Task, thrown: unknown): number {
  const ending = normalize(task, thrown);
  if (ending instanceof ScriptError || ending instanceof Return) return ending.status;
  throw ending;
}

/** For a handler that the loop itself starts, which can be suspended like any other code. */
export function* runHandlerSteps(task: Task, text: string): Steps {
  try {
    return (yield frameFor(task, text)) as number;
  } catch (thrown) {
    return statusAfter(task, thrown);
  }
}

/** For a handler that has C frames beneath it. */
export function runHandlerNested(task: Task, text: string): void {
  try {
    task.runNested(frameFor(task, text));
  } catch (thrown) {
    statusAfter(task, thrown);
  }
}
