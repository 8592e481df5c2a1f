// Backslash escapes: the C-like ones of $'...', printf formats and patterns, and the older ones of print and echo.
import { byteText, fromByteForm } from './bytes.ts';
import { codePointAt, toUpper, unitCount } from './characters.ts';

export interface Escape {
  /** A character if `wide`, else a byte. */
  readonly code: number;
  readonly wide: boolean;
  /** The index after the escape. */
  readonly end: number;
}

const ESCAPE = 0x1b;
const CONTROLS: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, E: ESCAPE };
const HEX_DIGITS: Readonly<Record<string, RegExp>> = {
  x: /[{[]([\da-f]*)[}\]]?|([\da-f]*)/iy,
  u: /[{[](?:U\+)?([\da-f]*)[}\]]?|([\da-f]{0,4})/iy,
  U: /[{[](?:U\+)?([\da-f]*)[}\]]?|([\da-f]{0,8})/iy,
};

function readHexEscape(text: string, letter: string, start: number): Escape {
  const syntax = HEX_DIGITS[letter];
  syntax.lastIndex = start;
  const [whole, bracketed, bare] = syntax.exec(text) as RegExpExecArray;
  const digits = bracketed ?? bare;
  const code = Number.parseInt(`0${digits.slice(-8)}`, 16);
  return { code, wide: letter !== 'x' || digits.length > 2, end: start + whole.length };
}

function readControlEscape(text: string, start: number): Escape {
  let at = start;
  let flips = 1;
  for (; text[at] === '\\' && (text[at + 1] === 'c' || text[at + 1] === 'C'); at += 2) flips++;
  if (at >= text.length) return { code: 0, wide: false, end: at };
  const { code, wide, end } = text[at] === '\\' ? readEscape(text, at) : plainCharacter(text, at);
  return { code: (code < 0x80 ? toUpper(code) : code) ^ (flips % 2 ? 0x40 : 0), wide, end };
}

function plainCharacter(text: string, index: number): Escape {
  const code = codePointAt(text, index);
  return { code, wide: true, end: index + unitCount(code) };
}

/** Reads the C-like escape whose backslash is at `index`. An unknown one stands for the character itself. */
export function readEscape(text: string, index: number): Escape {
  if (index + 1 >= text.length) return plainCharacter(text, index);
  const letter = text[index + 1];
  const end = index + 2;
  const control = letter === 'e' ? ESCAPE : CONTROLS[letter];
  if (control !== undefined) return { code: control, wide: false, end };
  if (letter in HEX_DIGITS) return readHexEscape(text, letter, end);
  if (letter === 'c' || letter === 'C') return readControlEscape(text, end);
  if (letter === 'M' && text[end] === '-') return { code: ESCAPE, wide: false, end: end + 1 };
  const octal = /^[0-7]+/.exec(text.slice(index + 1, index + 4))?.[0];
  if (octal) return { code: Number.parseInt(octal, 8) & 0xff, wide: false, end: index + 1 + octal.length };
  return plainCharacter(text, index + 1);
}

/** The text that an escape stands for. Bytes stay raw until `fromByteForm` joins them. */
export function escapeText({ code, wide }: Escape): string {
  if (!wide) return byteText(code & 0xff);
  return code <= 0x10ffff && (code < 0xd800 || code > 0xdbff) ? String.fromCodePoint(code) : '\ufffd';
}

/** The value of `$'body'`. As in any C string, a NUL ends it. */
export function expandAnsiC(body: string): string {
  let text = '';
  let from = 0;
  for (let at = body.indexOf('\\'); at >= 0; at = body.indexOf('\\', from)) {
    const sequence = readEscape(body, at);
    text += body.slice(from, at);
    if (sequence.code === 0) return fromByteForm(text);
    text += escapeText(sequence);
    from = sequence.end;
  }
  return fromByteForm(text + body.slice(from));
}

/** Expands the escapes of `print`, `echo -e` and `%b`. `stop` says that `\c` asked for no further output. */
export function expandEchoEscapes(source: string): { text: string; stop: boolean } {
  let at = source.indexOf('\\');
  if (at < 0) return { text: source, stop: false };
  let text = '';
  let from = 0;
  for (; at >= 0; at = source.indexOf('\\', from)) {
    const letter = source[at + 1];
    text += source.slice(from, at);
    from = at + 2;
    if (letter === 'c') return { text: fromByteForm(text), stop: true };
    if (letter === '0') {
      const digits = /^[0-7]+/.exec(source.slice(from, from + 3))?.[0] ?? '';
      text += byteText(Number.parseInt(`0${digits}`, 8) & 0xff);
      from += digits.length;
    } else if (letter in CONTROLS) {
      text += String.fromCharCode(CONTROLS[letter]);
    } else {
      text += '\\';
      if (letter !== '\\') from--;
    }
  }
  return { text: fromByteForm(text + source.slice(from)), stop: false };
}
