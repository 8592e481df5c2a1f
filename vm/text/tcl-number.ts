// The numbers and truth values that Tcl recognises in text.
import type { Integer } from '../value.ts';
import { parseCanonicalInteger } from './numbers.ts';

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** The usual form of an integer: a `number` where that is exact. */
export function narrow(value: bigint): Integer {
  return value >= -SAFE && value <= SAFE ? Number(value) : value;
}

const INTEGER = /^[ \t-\r]*([-+]?)(0x[\da-f]+|0b[01]+|0o[0-7]+|0[0-7]*|[1-9]\d*)[ \t-\r]*$/i;
const FLOAT =
  /^[ \t-\r]*([-+]?)(?:((?:\d+\.\d*|\.\d+)(?:e[-+]?\d+)?|\d+e[-+]?\d+)|(inf(?:inity)?)|nan(?:\([\da-f ]{1,13}\))?)[ \t-\r]*$/i;

export function parseInteger(text: string): Integer | undefined {
  const plain = parseCanonicalInteger(text);
  if (plain !== undefined) return plain;
  const match = INTEGER.exec(text);
  if (match === null) return undefined;
  const magnitude = BigInt(/^0\d/.test(match[2]) ? `0o${match[2]}` : match[2]);
  return narrow(match[1] === '-' ? -magnitude : magnitude);
}

/** Only for text that is no integer. */
export function parseDouble(text: string): number | undefined {
  const match = FLOAT.exec(text);
  if (match === null) return undefined;
  const magnitude = match[2] ? Number(match[2]) : match[3] ? Number.POSITIVE_INFINITY : Number.NaN;
  return match[1] === '-' ? -magnitude : magnitude;
}

export function looksLikeBadOctal(text: string): boolean {
  return /^\s*[-+]?0o?\d+\s*$/i.test(text);
}

/** `yes`, `off` and their kin, which may be shortened. */
export function parseBooleanWord(text: string): boolean | undefined {
  if (/^(y(es?)?|t(r(ue?)?)?|on)$/i.test(text)) return true;
  return /^(no?|f(a(l(se?)?)?)?|off?)$/i.test(text) ? false : undefined;
}
