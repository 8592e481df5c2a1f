// The .desktop files of freedesktop.org, which stand in for the actions that no .dt record defines.
import type { Task } from '../../../vm/tasks/task.ts';
import { locateProgram } from '../programs.ts';
import { configFolders, dataFolders, readTextFile } from '../system.ts';
import { type Part, splitWords } from './keywords.ts';
import type { CommandPlan } from './plan.ts';

export type Entry = ReadonlyMap<string, string>;

const ESCAPES: Record<string, string> = { s: ' ', n: '\n', t: '\t', r: '\r', '\\': '\\' };
const FIRST_FILE = { file: 1, isPath: true } as const;
const ALL_FILES = { file: 'rest', isPath: true } as const;

function readGroup(task: Task, path: string, title: string): Entry | undefined {
  const text = readTextFile(task, path);
  const group = new Map<string, string>();
  let inside = false;
  for (const line of text?.split('\n') ?? []) {
    const equals = line.indexOf('=');
    if (line[0] === '[') inside = line.trimEnd() === `[${title}]`;
    if (!inside || equals < 0 || line[0] === '#') continue;
    const value = line.slice(equals + 1).trim();
    group.set(
      line.slice(0, equals).trim(),
      value.replace(/\\([sntr\\])/g, (_, letter) => ESCAPES[letter]),
    );
  }
  return text === undefined ? undefined : group;
}

/** The entry of an application that is installed. */
export function findEntry(task: Task, name: string): Entry | undefined {
  for (const folder of name.includes('/') ? [] : dataFolders(task)) {
    const entry = readGroup(task, `${folder}/applications/${name}.desktop`, 'Desktop Entry');
    if (entry === undefined) continue;
    const program = entry.get('TryExec');
    const isUsable = entry.get('Exec') && entry.get('Hidden') !== 'true' && (!program || locateProgram(task, program));
    return isUsable ? entry : undefined;
  }
  return undefined;
}

export function planOfEntry(entry: Entry, name: string): CommandPlan {
  const label = entry.get('Name') || name;
  const codes: Record<string, Part> = { f: FIRST_FILE, u: FIRST_FILE, F: ALL_FILES, U: ALL_FILES, '%': '%' };
  codes.c = label.replace(/[\s'"\\]/g, '\\$&');
  const pieces = (entry.get('Exec') ?? '').split(/%(.)/);
  const parts = pieces.map((piece, index) => (index % 2 ? (codes[piece] ?? '') : piece));
  const windowType = entry.get('Terminal') === 'true' ? 'TERMINAL' : 'NO_STDIO';
  return { label, words: splitWords(parts), windowType, folder: entry.get('Path') };
}

/** The user's application for the first of these MIME types that has one, or else xdg-open. */
export function planToOpen(task: Task, types: readonly string[]): CommandPlan {
  const applications = dataFolders(task).map((folder) => `${folder}/applications`);
  const lists = [
    ...[...configFolders(task), ...applications].map((folder) =>
      readGroup(task, `${folder}/mimeapps.list`, 'Default Applications'),
    ),
    ...applications.map((folder) => readGroup(task, `${folder}/mimeinfo.cache`, 'MIME Cache')),
  ];
  for (const file of types.flatMap((type) => lists.flatMap((list) => list?.get(type)?.split(';') ?? []))) {
    const name = file.trim().replace(/\.desktop$/, '');
    const entry = findEntry(task, name);
    if (entry) return planOfEntry(entry, name);
  }
  return { label: 'Open', words: [['xdg-open'], [FIRST_FILE]], windowType: 'NO_STDIO' };
}
