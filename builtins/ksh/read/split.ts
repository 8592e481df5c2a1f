// Cuts a record into fields.
import { Separator, type Separators } from '../../../vm/expansion/separators.ts';
import { codePointAt, unitCount } from '../../../vm/text/characters.ts';

/** Text whose quoting has been taken out. */
export interface Unquoted {
  readonly text: string;
  /** The places of the characters that were quoted, and so separate nothing. */
  readonly quoted?: ReadonlySet<number>;
  readonly isCsv?: boolean;
  /** The text ended inside double quotes. */
  readonly open?: boolean;
}

/** Removes backslashes and, given the separators of a CSV record, the double quotes around its fields. */
export function unquote(source: string, backslashes: boolean, csv?: Separators): Unquoted {
  if (!(backslashes && source.includes('\\')) && !(csv && source.includes('"'))) return { text: source };
  const quoted = new Set<number>();
  let text = '';
  let open = false;
  let atFieldStart = true;
  for (let at = 0; at < source.length; at++) {
    const character = source[at];
    const escapes = open ? character === '"' && source[at + 1] === '"' : backslashes && character === '\\';
    if (escapes) {
      if (++at < source.length && source[at] !== '\n') {
        quoted.add(text.length);
        text += source[at];
      }
    } else if (csv && character === '"' && (open || atFieldStart)) {
      open = !open;
      // The carriage return of a CRLF file is no part of a last field that is quoted.
      if (!open && at === source.length - 2 && source[at + 1] === '\r') at++;
    } else {
      if (open) quoted.add(text.length);
      text += character;
    }
    atFieldStart = !open && !escapes && csv?.kindOf(source.charCodeAt(at)) !== Separator.None;
  }
  return { text, quoted, open, isCsv: csv !== undefined };
}

/** Where the run of characters of one kind that starts at `from` ends. */
function skip({ text, quoted }: Unquoted, separators: Separators, kind: Separator, from: number): number {
  let at = from;
  for (; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    const found = separators.kindOf(unit < 0x80 ? unit : codePointAt(text, at));
    if ((found !== Separator.None && quoted?.has(at) ? Separator.None : found) !== kind) break;
  }
  return at;
}

/** Splits into at most `most` fields, of which the last takes all that remains. */
export function splitFields(record: Unquoted, separators: Separators, most: number): string[] {
  const { text, quoted, isCsv } = record;
  if (separators.text === '') return [text];
  const { length } = text;
  const fields: string[] = [];
  for (let start = skip(record, separators, Separator.Blank, 0); start < length; ) {
    let end = skip(record, separators, Separator.None, start);
    let next = skip(record, separators, Separator.Blank, end);
    const after = next < length && !quoted?.has(next) ? codePointAt(text, next) : undefined;
    if (after !== undefined && separators.kindOf(after) === Separator.Delimiter)
      next = skip(record, separators, Separator.Blank, next + unitCount(after));
    if (fields.length === most - 1) {
      if (next < length) end = next = length;
      // As in ksh93, a backslash does not save a blank at the very end, though the quotes of a CSV field do.
      while (
        end > start &&
        separators.kindOf(text.charCodeAt(end - 1)) === Separator.Blank &&
        !(isCsv && quoted?.has(end - 1))
      )
        end--;
    }
    fields.push(text.slice(start, end));
    start = next;
  }
  return fields;
}

/** Splits at each `separator`, or into characters if that is empty. Nothing is trimmed. */
export function splitAt({ text, quoted }: Unquoted, separator: string, most: number): string[] {
  const fields: string[] = [];
  let start = 0;
  for (let at = 0; at < text.length && fields.length < most - 1; ) {
    const next = at + unitCount(codePointAt(text, at));
    const cuts = separator === '' ? next < text.length : text.startsWith(separator, at) && !quoted?.has(at);
    if (cuts) {
      fields.push(text.slice(start, separator === '' ? next : at));
      start = separator === '' ? next : at + separator.length;
    }
    at = cuts ? start : next;
  }
  return [...fields, text.slice(start)];
}
