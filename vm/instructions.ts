// The parts of core instructions that the interpreter and the second tier share.
import { afterCommand } from './process/traps.ts';
import { type CodeFrame, DISCARD, type ForeignFrame, type Steps } from './tasks/frame.ts';
import { push } from './tasks/stack.ts';
import type { Task } from './tasks/task.ts';
import type { Scalar } from './value.ts';

/** Has `work` run before the frame goes on. The caller must return to the scheduler. */
export function suspend(task: Task, frame: CodeFrame, destination: number, work: CodeFrame | Steps<unknown>): void {
  frame.destination = destination;
  push(task, work);
}

/** Starts whatever must run between two commands, and tells whether there is anything. */
export function attend(task: Task, frame: CodeFrame, tested: boolean): boolean {
  const steps = afterCommand(task, !tested && !frame.tested);
  if (steps !== undefined) suspend(task, frame, DISCARD, steps);
  return steps !== undefined;
}

/** Starts the text of a guarded statement if its code no longer holds, and tells whether it has. */
export function substitute(task: Task, frame: CodeFrame, destination: number, end: number, guard: number): boolean {
  const work = (frame as ForeignFrame).substitute(guard);
  if (work === undefined) return false;
  frame.pc = end;
  suspend(task, frame, destination, work);
  return true;
}

export function invokeList(frame: CodeFrame, site: unknown, words: Scalar[]): ReturnType<ForeignFrame['invoke']> {
  return words.length === 0 ? '' : (frame as ForeignFrame).invoke(site, words[0], words.slice(1));
}
