// The type of a file, and the attributes of a type.
import { S_IFDIR } from '../../../native/posix/constants.ts';
import type { Steps } from '../../../vm/tasks/frame.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { outputOf } from '../programs.ts';
import { ShellScript } from '../shell-script.ts';
import { readTextFile } from '../system.ts';
import { databaseOf, environmentOf, mimeDatabaseOf } from './database.ts';
import { expand, splitValue } from './records.ts';
import { Subject } from './subject.ts';

export const FOLDER_TYPE_FILE = '.DtDirDataType';
const MODIFIER = /%(file|dir|name|base|suffix)%/;

export function storedType(task: Task, folder: string): string | undefined {
  return /DATA_ATTRIBUTES_NAME\s+([^\s\0]+)/.exec(readTextFile(task, `${folder}/${FOLDER_TYPE_FILE}`) ?? '')?.[1];
}

export function typeOfFile(task: Task, name: string): string {
  const { criteria } = databaseOf(task);
  const file = new Subject(task, name);
  if (file.isLink && file.mode === 0) return file.isLoop ? 'RECURSIVE_LINK' : 'BROKEN_LINK';
  const stored = file.kind === S_IFDIR ? storedType(task, file.path) : undefined;
  for (const { type, tests, modeIndex } of criteria) {
    const failed = tests.findIndex((test) => !test(file));
    // A folder's own type takes over once a test of MODE is reached.
    if (stored && modeIndex >= 0 && (failed < 0 || failed >= modeIndex)) break;
    if (failed < 0) return type;
  }
  return stored ?? (file.mode === 0 ? 'UNKNOWN' : mimeDatabaseOf(task).typeOf(file));
}

export function attributeNames(task: Task, type: string): string[] {
  return [...((databaseOf(task).types.get(type) ?? mimeDatabaseOf(task).attributesOf(task, type))?.keys() ?? [])];
}

function partsOf(file: string): Record<string, string> {
  const slash = file.lastIndexOf('/');
  const name = file.slice(slash + 1);
  const dot = name.lastIndexOf('.');
  const [base, suffix] = dot < 0 ? ['', ''] : [name.slice(0, dot), name.slice(dot + 1)];
  return { file, dir: file.slice(0, Math.max(slash, 0)), name, base, suffix };
}

/** Without a `file`, the modifiers stay as they are written. */
export function* attributeValue(task: Task, type: string, attribute: string, file = ''): Steps<string> {
  const fields = databaseOf(task).types.get(type);
  if (fields === undefined) return mimeDatabaseOf(task).attributesOf(task, type)?.get(attribute) ?? '';
  const parts = partsOf(file);
  const stretches = splitValue(fields.get(attribute) ?? '', '`').filter((_, index) => index % 2 === 0);
  let value = '';
  for (const [index, stretch] of stretches.entries()) {
    const text = expand(stretch, environmentOf(task));
    const pieces = file === '' ? [text] : text.split(MODIFIER);
    if (index % 2 === 0 || index === stretches.length - 1) {
      value += (index % 2 ? '`' : '') + pieces.map((piece, at) => (at % 2 ? parts[piece] : piece)).join('');
      continue;
    }
    const script = new ShellScript();
    for (const [at, piece] of pieces.entries()) {
      if (at % 2) script.addValues([parts[piece]]);
      else script.addCode(piece);
    }
    value += (yield* outputOf(task, { args: ['/bin/sh', '-c', script.text], variables: script.variables })).text;
  }
  return value;
}
