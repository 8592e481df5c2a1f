// The menu and the question of a `select` loop.

import { isTerminal } from '../expansion/tests.ts';
import { hasEditingMode } from '../io/editing.ts';
import type { RealFile } from '../io/files.ts';
import { readLine } from '../io/open.ts';
import { characters } from '../locale.ts';
import type { Steps } from '../tasks/frame.ts';
import type { Task } from '../tasks/task.ts';
import { assign, setting } from '../variables/access.ts';
import type { Variable } from '../variables/variable.ts';

/** Fills columns from the top, in no more rows than two thirds of the screen if the width allows. */
export function menu(task: Task, choices: readonly string[]): string {
  const size = (name: string, usual: number): number => Number(setting(task, name)) || usual;
  const digits = `${choices.length}`.length;
  const widthOf = (choice: string): number => characters(task, choice).length;
  const cell = Math.max(...choices.map(widthOf)) + digits + 4;
  const fewestRows = Math.ceil(choices.length / Math.max(Math.floor(size('COLUMNS', 80) / cell), 1));
  const rows = Math.min(choices.length, Math.max(Math.floor((2 * size('LINES', 24)) / 3) + 1, fewestRows));
  let text = '';
  for (let row = 0; row < rows; row++) {
    for (let index = row; index < choices.length; index += rows) {
      const padding = index + rows < choices.length ? ' '.repeat(cell - digits - 2 - widthOf(choices[index])) : '\n';
      text += `${`${index + 1}`.padStart(digits)}) ${choices[index]}${padding}`;
    }
  }
  return text;
}

function* askAtTerminal(task: Task, input: RealFile): Steps<string | undefined> {
  const { editor } = task.machine;
  const prompt = task.machine.expand(task, setting(task, 'PS3') ?? '');
  if (editor && hasEditingMode(task) && isTerminal(task, 2)) {
    const { text, ending } = yield* editor(task, { input, prompt });
    return ending === 'end' ? undefined : ending === 'delimiter' ? text : '';
  }
  task.write(2, prompt);
  return yield* readLine(task, input);
}

function* ask(task: Task): Steps<string | undefined> {
  const input = task.files.get(0);
  if (!input || !isTerminal(task, 0)) return input && (yield* readLine(task, input));
  const asking = askAtTerminal(task, input.real());
  return yield* task.machine.control?.reading(task, asking) ?? asking;
}

/** Tells whether there was an answer. */
export function* selectFrom(task: Task, variable: Variable, choices: readonly string[], first: number): Steps<boolean> {
  const reply = task.scope.lookup('REPLY');
  if (choices.length === 0) return false;
  for (let show = first !== 0 || !setting(task, 'REPLY'); ; show = true) {
    if (show) task.write(2, menu(task, choices));
    const line = yield* ask(task);
    const answer = line?.trim();
    assign(task, reply, answer ?? '');
    if (answer === undefined) {
      task.status = 1;
      return false;
    }
    if (answer === '') continue;
    assign(task, variable, (/^\d+$/.test(answer) && choices[Number(answer) - 1]) || '');
    return true;
  }
}
