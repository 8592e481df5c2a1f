import { encode, isRawByte, toByteForm } from './bytes.ts';
import { CHARACTER_CLASSES, codePointAt } from './characters.ts';

const PLAIN = /^[\w./:,+@%^!-]+$/;
const ASSIGNMENT = /^[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*==?/;
const NAME_THEN_MARK = /^[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*[#~]/;
const NEEDS_QUOTES = /^$|^[#~]|[ "$&()*;<=>?[\\\]`{|}]/;
const MAY_NEED_ESCAPE = /[^ -&(-~]/gu;
const NAMED_ESCAPES: Readonly<Record<string, string>> = {
  '\x1b': '\\E',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  '\f': '\\f',
  '\b': '\\b',
  '\x07': '\\a',
  "'": "\\'",
};

function escapeCharacter(character: string, following: string): string {
  if (character in NAMED_ESCAPES) return NAMED_ESCAPES[character];
  const code = codePointAt(character, 0);
  if (code >= 0x80 && !isRawByte(code)) return CHARACTER_CLASSES.graph(code) ? character : `\\u[${code.toString(16)}]`;
  const hex = (code & 0xff).toString(16).padStart(2, '0');
  return /[\da-f]/i.test(following) ? `\\x[${hex}]` : `\\x${hex}`;
}

function quoteValue(text: string, always = false): string {
  const doubled = text.replaceAll('\\', '\\\\');
  const escaped = doubled.replace(MAY_NEED_ESCAPE, (character, at) =>
    escapeCharacter(character, doubled.charAt(at + 1)),
  );
  if (escaped !== doubled) return `$'${escaped}'`;
  return always || NEEDS_QUOTES.test(text) ? `'${text}'` : text;
}

/**
 * Quotes text so that the shell reads it back unchanged, as `%q`, `typeset -p` and traces do. A leading `name=` stays
 * outside the quotes. Unless `multibyte`, every byte beyond ASCII is written as an escape.
 */
export function shellQuote(source: string, multibyte = true): string {
  if (PLAIN.test(source)) return source;
  const text = multibyte ? source : toByteForm(source);
  const name = ASSIGNMENT.exec(text)?.[0] ?? '';
  const isName = [...name].every(
    (character) => character < '\x80' || CHARACTER_CLASSES.alpha(codePointAt(character, 0)),
  );
  if (name === '' || !isName) return quoteValue(text, NAME_THEN_MARK.test(text));
  return name === text && !name.endsWith('==') ? text : name + quoteValue(text.slice(name.length));
}

/** One field of a comma-separated record. */
export function csvQuote(text: string): string {
  return /^[\w\p{Alphabetic}]*$/u.test(text) ? text : `"${text.replaceAll('"', '""')}"`;
}

const ENTITIES: Readonly<Record<string, string>> = {
  '<': '&lt;',
  '>': '&gt;',
  '&': '&amp;',
  '"': '&quot;',
  "'": '&#39;',
};

/** Text for HTML or XML, in an element or an attribute. A byte that is not a character becomes a question mark. */
export function htmlQuote(text: string, multibyte: boolean): string {
  return text.replace(/[<>&"'\udc80-\udcff]/gu, (character) => ENTITIES[character] ?? (multibyte ? '?' : character));
}

/** Percent-encodes all but the unreserved characters of RFC 3986. */
export function urlQuote(text: string, multibyte: boolean): string {
  const bytes = (run: string) => encode(multibyte ? run.replace(/[\udc80-\udcff]/gu, '?') : run);
  return text.replace(/[^\w.~-]+/g, (run) => bytes(run).toString('hex').toUpperCase().replace(/../g, '%$&'));
}
