// Tcl's character classes and case mapping, which follow Unicode's general categories.

import { isAscii } from '../../vm/text/bytes.ts';
import { type CharacterTest, toLower, toUpper } from '../../vm/text/characters.ts';

export { TCL_CLASSES } from '../../vm/tcl/regexp/classes.ts';

function mapCharacters(text: string, change: (codePoint: number) => number): string {
  return text.replace(/./gsu, (one) => String.fromCodePoint(change(one.codePointAt(0) as number)));
}

export function lower(value: unknown): string {
  const text = `${value}`;
  return isAscii(text) ? text.toLowerCase() : mapCharacters(text, (one) => (one === 0x130 ? 0x69 : toLower(one)));
}

export function upper(text: string): string {
  return isAscii(text) ? text.toUpperCase() : mapCharacters(text, toUpper);
}

/** Four digraphs have a title case that is not their upper case. */
const TITLE_CASES = [0x1c5, 0x1c8, 0x1cb, 0x1f2];

export function title(text: string): string {
  const digraph = TITLE_CASES.find((one) => Math.abs(text.charCodeAt(0) - one) <= 1);
  return (digraph ? String.fromCharCode(digraph) : upper(text.slice(0, 1))) + lower(text.slice(1));
}

/** The index of the first character that fails `test`, or -1. */
export function firstFailing(text: string, test: CharacterTest): number {
  for (let at = 0; at < text.length; at++) {
    const codePoint = text.codePointAt(at) as number;
    if (!test(codePoint)) return at;
    if (codePoint > 0xffff) at++;
  }
  return -1;
}
