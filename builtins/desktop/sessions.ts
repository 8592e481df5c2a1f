// Where a script keeps its state between sessions.
import { chmodSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fail, reason } from '../../vm/errors.ts';
import { statPath } from '../../vm/io/open.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { encode } from '../../vm/text/bytes.ts';
import { answer } from '../motif/results.ts';
import { command } from './command.ts';
import { absolute, home, hostName } from './system.ts';
import type { Toolkit } from './toolkit.ts';

const FOLDER_MODE = 0o755;
const LONGEST_DISPLAY_FOLDER = 14;
const NAME_LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';

function makeFolder(task: Task, path: string): void {
  if (statPath(task, path)) return;
  makeFolder(task, dirname(path));
  try {
    mkdirSync(encode(path), FOLDER_MODE);
    chmodSync(encode(path), FOLDER_MODE);
  } catch (error) {
    const { code, errno = 0 } = error as NodeJS.ErrnoException;
    if (code !== 'EEXIST') fail(`${path}: cannot create ${reason(errno)}`);
  }
}

function displayFolder(display: string): string {
  const [, host, number] = /^(.*?)(:\d+)(\.\d+)?$/.exec(display) ?? ['', '', ':0'];
  const name = /^(unix|local)?$|\//.test(host) ? hostName() : host;
  return name.split('.')[0].slice(0, LONGEST_DISPLAY_FOLDER - number.length) + number;
}

function sessionFolder(task: Task, toolkit: Toolkit, widget: string, modeProperty: string): string {
  const root = toolkit.get('firstRoot', widget);
  const desktop = join(absolute(task, home(task)), '.dt');
  const forDisplay = join(desktop, displayFolder(toolkit.get('displayName')));
  const [choice] = toolkit.property(root, '_DT_RESTORE_DIR');
  const isForDisplay = choice === 'display' || (choice !== 'sessions' && statPath(task, forDisplay));
  const session = toolkit.property(root, modeProperty)[0] || 'current';
  const folder = join(isForDisplay ? forDisplay : join(desktop, 'sessions'), session);
  for (const path of [folder, join(desktop, 'types'), join(desktop, 'tmp')]) makeFolder(task, path);
  return folder;
}

function freshName(task: Task, folder: string): string {
  const letter = (): string => NAME_LETTERS[Math.floor(Math.random() * NAME_LETTERS.length)];
  const name = `dt${Array.from({ length: 6 }, letter).join('')}`;
  return statPath(task, join(folder, name), false) ? freshName(task, folder) : name;
}

export const SESSION_COMMANDS = [
  command(
    'DtSessionSavePath',
    'widget pathVar fileVar',
    'get a fresh file to save a session in',
    (task, [widget, pathVariable, fileVariable], toolkit) => {
      const folder = sessionFolder(task, toolkit, widget, '_DT_SAVE_MODE');
      const name = freshName(task, folder);
      answer(task, pathVariable, join(folder, name));
      answer(task, fileVariable, name);
      return 0;
    },
  ),
  command(
    'DtSessionRestorePath',
    'widget var file',
    'get the path of a saved session',
    (task, [widget, , file], toolkit) => `${sessionFolder(task, toolkit, widget, '_DT_RESTORE_MODE')}/${file}`,
  ),
];
