// Matches patterns as the locale sees text, and keeps the last match for `.sh.match`.
import { isMultibyte, LONG_TEXT } from '../locale.ts';
import { compilePattern, compileRegex, hasWildcards, type Pattern, type Spans } from '../pattern/index.ts';
import type { Task } from '../tasks/task.ts';
import { fromByteForm, isAscii, toByteForm } from '../text/bytes.ts';

/** The text that was matched, and where. The places are worked out only if a script asks. */
export interface Match {
  readonly text: string;
  readonly spans: Spans[] | (() => Spans | undefined);
}

/** Outside a UTF-8 locale, text that is not ASCII is matched byte by byte. */
export function inBytes(task: Task, text: string): boolean {
  if (text.length >= LONG_TEXT && isMultibyte(task)) return false;
  return !isAscii(text) && !isMultibyte(task);
}

export function patternFor(text: string, bytes: boolean): Pattern {
  return compilePattern(bytes ? toByteForm(text) : text);
}

export function matches(task: Task, subject: string, pattern: string): boolean {
  const bytes = inBytes(task, subject);
  return patternFor(pattern, bytes).selects(bytes ? toByteForm(subject) : subject);
}

/** Like `matches`, for `[[ ]]`, which also notes the match. */
export function matchNoting(task: Task, subject: string, source: string, isRegex: boolean): boolean {
  const bytes = inBytes(task, subject);
  const pattern = isRegex ? compileRegex(bytes ? toByteForm(source) : source) : patternFor(source, bytes);
  const text = bytes ? toByteForm(subject) : subject;
  if (!pattern.matches(text)) return false;
  if (isRegex || hasWildcards(source)) task.lastMatch = { text, spans: () => pattern.match(text) };
  return true;
}

/** For each match, the text of the whole and of each group; nothing for a group that took no part. */
export function matchedTexts({ text, spans }: Match): (string | undefined)[][] {
  const all = typeof spans === 'function' ? [spans() ?? []] : spans;
  return all.map((places) =>
    Array.from({ length: places.length / 2 }, (_, group) =>
      places[group * 2] < 0 ? undefined : fromByteForm(text.slice(places[group * 2], places[group * 2 + 1])),
    ),
  );
}
