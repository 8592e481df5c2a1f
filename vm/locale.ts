// The locale that a task's variables name. It is looked up when it matters, which for ASCII text is almost never.
import { type LocaleInfo, posix } from '../native/posix/index.ts';
import type { Task } from './tasks/task.ts';
import { compareBytes, fromByteForm, isAscii, toByteForm } from './text/bytes.ts';
import { boundedCache } from './text/cache.ts';

const C_LOCALE: LocaleInfo = { utf8: false, thousandsSeparator: '' };

const describe = boundedCache<LocaleInfo>(
  16,
  (name) => posix().localeInfo(name) ?? { ...C_LOCALE, utf8: /utf-?8/i.test(name) },
);

export function localeName(task: Task, category: 'LC_CTYPE' | 'LC_COLLATE' | 'LC_NUMERIC' | 'LC_TIME'): string {
  for (const name of ['LC_ALL', category, 'LANG']) {
    const { value } = task.scope.lookup(name);
    if (typeof value === 'string' && value !== '') return value;
  }
  return 'C';
}

export function localeInfo(task: Task, category: 'LC_CTYPE' | 'LC_NUMERIC'): LocaleInfo {
  return describe(localeName(task, category));
}

export function isMultibyte(task: Task): boolean {
  return localeInfo(task, 'LC_CTYPE').utf8;
}

/** Text that is counted and cut in characters. */
export interface Characters {
  readonly length: number;
  slice(start: number, end: number): string;
}

/** A loop over the characters of a text longer than this would spend its time looking the text over. */
export const LONG_TEXT = 1024;
let lastLong: { text: string; multibyte: boolean; characters: Characters } | undefined;

export function characters(task: Task, text: string): Characters {
  if (text.length < LONG_TEXT) return isAscii(text) ? text : wideCharacters(text, isMultibyte(task));
  const multibyte = isMultibyte(task);
  if (lastLong?.text !== text || lastLong.multibyte !== multibyte)
    lastLong = { text, multibyte, characters: isAscii(text) ? text : wideCharacters(text, multibyte) };
  return lastLong.characters;
}

function wideCharacters(text: string, multibyte: boolean): Characters {
  if (!multibyte) {
    const bytes = toByteForm(text);
    return { length: bytes.length, slice: (start, end) => fromByteForm(bytes.slice(start, end)) };
  }
  if (!/[\ud800-\udbff]/.test(text)) return text;
  const all = [...text];
  return { length: all.length, slice: (start, end) => all.slice(start, end).join('') };
}

export function collator(task: Task): (left: string, right: string) => number {
  const locale = localeName(task, 'LC_COLLATE');
  if (/^(C|POSIX)\b/.test(locale)) return compareBytes;
  return (left, right) => posix().collate(left, right, locale);
}
