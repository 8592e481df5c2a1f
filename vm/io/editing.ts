// What the shell asks of a line editor. It is handed one, and never imports it.
import type { Steps } from '../tasks/frame.ts';
import type { Task } from '../tasks/task.ts';
import type { RealFile } from './files.ts';

export interface LineRequest {
  /** The terminal to read. The line is shown on the task's standard error. */
  readonly input: RealFile;
  readonly prompt: string;
  readonly rightPrompt?: string;
  readonly initial?: string;
  /** The line is a shell command: its first word completes as one, and only an interrupt's trap ends the editing. */
  readonly isCommand?: boolean;
  /** On the clock of `performance.now()`. */
  readonly deadline?: number;
  /** Asked when the deadline has passed. It may give a later one. */
  overdue?(): number | undefined;
}

export interface EditedLine {
  /** What had been typed, without the newline. */
  readonly text: string;
  readonly ending: 'delimiter' | 'end' | 'timeout' | 'signal';
  /** The trapped signal that ended it. */
  readonly signal?: number;
}

export type LineEditor = (task: Task, request: LineRequest) => Steps<EditedLine>;

export function hasEditingMode({ options }: Task): boolean {
  return options.emacs || options.gmacs || options.vi;
}
