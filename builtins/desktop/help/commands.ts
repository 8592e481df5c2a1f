// The help commands that are not rows of the Motif addon.
import type { Steps } from '../../../vm/tasks/frame.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { answer } from '../../motif/results.ts';
import { command, perShell } from '../command.ts';
import type { Toolkit } from '../toolkit.ts';

const pickOf = perShell((): { outcome?: [result: string, widget: string] } => ({}));

export function noticePick(task: Task, result: string, widget: string): void {
  pickOf(task).outcome = [result, widget];
}

function* pickWidget(task: Task, [resultVariable, widget]: string[], toolkit: Toolkit): Steps<string> {
  const pick = pickOf(task);
  if (toolkit.test('beginPick', widget)) {
    try {
      yield* task.machine.events.run(task, () => pick.outcome !== undefined);
    } finally {
      if (pick.outcome === undefined) toolkit.run('endPick');
    }
  }
  const [result, chosen] = pick.outcome ?? ['ERROR', ''];
  pick.outcome = undefined;
  answer(task, resultVariable, `HELP_SELECT_${result}`);
  return chosen;
}

export const HELP_COMMANDS = [
  command('DtHelpReturnSelectedWidgetId', 'resultVar widget var', 'let the user click on a widget', pickWidget),
  command('DtHelpSetCatalogName', 'name', "do nothing, as the dialogs' labels are resources", () => 0),
];
