// What a variable's name may look like, for the compiler and the VM alike.
import { boundedCache } from './cache.ts';

export const IDENTIFIER = '[A-Za-z_\\u00aa-\\ud7ff][\\w\\u00aa-\\ud7ff]*';

const WHOLE_IDENTIFIER = new RegExp(`^${IDENTIFIER}$`);
const DOTTED_NAME = new RegExp(`^\\.?${IDENTIFIER}(\\.${IDENTIFIER})*$`);

export const isIdentifier = boundedCache(256, (text) => WHOLE_IDENTIFIER.test(text));

export function isDottedName(text: string): boolean {
  return DOTTED_NAME.test(text);
}

/** The index of the `]` that closes the `[` at `start`, or -1. Quotes and backslashes hide brackets. */
export function endOfSubscript(text: string, start: number): number {
  for (let at = start, depth = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '\\') at++;
    else if (character === '[') depth++;
    else if (character === ']' && --depth === 0) return at;
    else if (character === "'" || character === '"') at = Math.max(at, text.indexOf(character, at + 1));
  }
  return -1;
}

/** A subscript as written in a name given at run time, without its quotes. */
export function unquoteSubscript(text: string): string {
  return text.replace(/\\(.)|'([^']*)'|"([^"]*)"/gs, (_, escaped, single, double) => escaped ?? single ?? double);
}

export function quoteSubscript(text: string): string {
  return text.replace(/[[\]\\'"]/g, '\\$&');
}
