// Dialogs with which a desktop command asks or tells the user something. None of them waits for its answer.
import { ScriptError } from '../../vm/errors.ts';
import { warn } from '../../vm/messages.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import { perShell } from './command.ts';
import type { Toolkit } from './toolkit.ts';

export interface Question {
  readonly kind: 'error' | 'question' | 'form';
  readonly title: string;
  readonly message: string;
  /** A form has a text field under each. */
  readonly prompts?: readonly string[];
  /** Runs if the user presses OK. If it fails, an error dialog says so. */
  accept?(toolkit: Toolkit, answers: string[]): Steps<void> | undefined;
}

const questionsOf = perShell(() => ({ open: new Map<string, Question & { widget: string }>(), lastToken: 0 }));

export function ask(toolkit: Toolkit, widget: string, question: Question): void {
  const questions = questionsOf(toolkit.task);
  const token = String(++questions.lastToken);
  toolkit.run('ask', widget, token, question.kind, question.title, question.message, ...(question.prompts ?? []));
  questions.open.set(token, { ...question, widget });
}

export function showError(toolkit: Toolkit, widget: string, title: string, message: string): void {
  // A script that never reaches its main loop shows no dialog.
  warn(toolkit.task, `${title}: ${message}`);
  if (toolkit.test('isWidget', widget)) ask(toolkit, widget, { kind: 'error', title, message });
}

/** Does work whose failure is shown to the user, and is not the script's. */
export function* showingErrors(
  toolkit: Toolkit,
  widget: string,
  title: string,
  work: () => Steps<void> | undefined,
): Steps<void> {
  try {
    yield* work() ?? [];
  } catch (thrown) {
    if (!(thrown instanceof ScriptError)) throw thrown;
    if (!thrown.reported) showError(toolkit, widget, title, thrown.message);
  }
}

export function* noticeAnswer(toolkit: Toolkit, token: string, answers: string[]): Steps<void> {
  const question = questionsOf(toolkit.task).open.get(token);
  forgetQuestion(toolkit, token);
  if (question)
    yield* showingErrors(toolkit, question.widget, question.title, () => question.accept?.(toolkit, answers));
}

export function forgetQuestion({ task }: Toolkit, token: string): void {
  questionsOf(task).open.delete(token);
}
