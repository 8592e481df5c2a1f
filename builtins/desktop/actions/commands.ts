// The DtAction commands.
import { fail } from '../../../vm/errors.ts';
import type { Steps } from '../../../vm/tasks/frame.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { command, NO, parseBoolean } from '../command.ts';
import { absolute } from '../system.ts';
import type { Toolkit } from '../toolkit.ts';
import { observeReloads } from '../tooltalk/internal.ts';
import { describeAction } from './choice.ts';
import { invoke } from './invoke.ts';

function* invokeAction(task: Task, args: string[], toolkit: Toolkit): Steps {
  const [word, name, terminalOptions, host, folder, useIndicator, , ...pairs] = args;
  // Whoever can set DTDATABASESEARCHPATH or XDG_DATA_HOME chooses what an action runs.
  if (task.options.restricted) fail(`${name}: restricted`);
  const widget = toolkit.get('handleOf', word);
  if (useIndicator !== '') parseBoolean(useIndicator);
  if (pairs.length % 2 === 1 || pairs.some((kind, index) => index % 2 === 0 && kind.toUpperCase() !== 'FILE'))
    fail('each file needs the word FILE before it');
  const files = pairs.filter((_, index) => index % 2 === 1);
  yield* invoke(toolkit, { widget, name, terminalOptions, host, folder: absolute(task, folder), files });
  return 0;
}

export const ACTION_COMMANDS = [
  command('DtActionExists', 'name', 'test whether there is such an action', (task, [name]) =>
    describeAction(task, name) ? 0 : NO,
  ),
  command(
    'DtActionLabel',
    'var name',
    "get an action's label",
    (task, [, name]) => describeAction(task, name)?.label ?? '',
  ),
  command(
    'DtActionDescription',
    'var name',
    "get an action's description",
    (task, [, name]) => describeAction(task, name)?.description ?? '',
  ),
  command(
    'DtActionInvoke',
    'widget name terminalOptions host folder useIndicator command [FILE file] ...',
    'start an action; `command` is ignored',
    invokeAction,
  ),
  command(
    'DtDbReloadNotify',
    'command',
    'run a command when the types and actions have changed',
    function* (task, [text]) {
      yield* observeReloads(task, text);
      return 0;
    },
  ),
];
