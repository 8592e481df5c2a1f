// Brace expansion: {a,b}, {1..9..2%03d} and {a..z}, on text in which a backslash quotes the next character.
import { LIMITS } from '../limits.ts';
import { signOf } from '../text/numbers.ts';

const INTEGER = '[-+]?(?:0[xX][\\da-fA-F]+|\\d+)';
const NUMBER_RANGE = new RegExp(
  `\\{(${INTEGER})\\.\\.(${INTEGER})?(?:\\.\\.(${INTEGER}))?(?:%([-+ #0]*)(\\d*)(?:\\.(\\d*)(?:\\.(\\d+))?)?([cdiouxX]))?\\}`,
  'y',
);
const LETTER_RANGE = new RegExp(`\\{(?:([a-z])\\.\\.([a-z])|([A-Z])\\.\\.([A-Z]))(?:\\.\\.(${INTEGER}))?\\}`, 'y');

const RADIXES: Readonly<Record<string, { radix: number; prefix: string }>> = {
  o: { radix: 8, prefix: '0' },
  x: { radix: 16, prefix: '0x' },
  X: { radix: 16, prefix: '0x' },
};

/** A run of words that is counted before any of them is made. */
interface Words {
  readonly count: number;
  readonly longest: number;
  make(): string[];
}

function tooLarge(): never {
  throw new RangeError('brace expansion is too large');
}

function parseInteger(text: string): number {
  const digits = text.replace(/^[-+]/, '');
  const magnitude = /^0[0-7]+$/.test(digits) ? Number.parseInt(digits, 8) : Number(digits);
  return text[0] === '-' ? -magnitude : magnitude;
}

function range(
  first: number,
  last: number,
  stepText: string | undefined,
  show: (value: number) => string,
): Words | undefined {
  const step = stepText === undefined ? (last < first ? -1 : 1) : parseInteger(stepText);
  if (step === 0) return undefined;
  const count = Math.max(Math.floor((last - first) / step), 0) + 1;
  const longest = Math.max(show(first).length, show(last).length);
  return { count, longest, make: () => Array.from({ length: count }, (_, index) => show(first + index * step)) };
}

function numberFormat([flags, width, precision, base, conversion]: string[]): (value: number) => string {
  if (conversion === undefined) return String;
  if (Number(width) > LIMITS.words || Number(precision) > LIMITS.words) tooLarge();
  const { radix, prefix } = RADIXES[conversion] ?? {
    radix: /^([2-9]|[12]\d|3[0-6])$/.test(base) ? Number(base) : 10,
    prefix: '',
  };
  return (value) => {
    const signed = conversion === 'd' || conversion === 'i';
    const sign = signed ? signOf(value < 0, flags) : '';
    const lead = flags.includes('#') ? sign + prefix : sign;
    const least = flags.includes('0') && !flags.includes('-') ? Number(width) - lead.length : 0;
    const digits = (signed ? Math.abs(value) : value >>> 0).toString(radix).padStart(Number(precision || least), '0');
    const text = conversion === 'c' ? String.fromCharCode(value & 0xff) : lead + digits;
    const padded = flags.includes('-') ? text.padEnd(Number(width)) : text.padStart(Number(width));
    return conversion === 'X' ? padded.toUpperCase() : padded;
  };
}

function parseRange(text: string, open: number): Words | undefined {
  NUMBER_RANGE.lastIndex = LETTER_RANGE.lastIndex = open;
  const numbers = NUMBER_RANGE.exec(text);
  if (numbers)
    return range(parseInteger(numbers[1]), parseInteger(numbers[2] ?? '0'), numbers[3], numberFormat(numbers.slice(4)));
  const letters = LETTER_RANGE.exec(text);
  if (!letters) return undefined;
  const [first, last] = letters.slice(1, 5).filter(Boolean);
  return range(first.charCodeAt(0), last.charCodeAt(0), letters[5], (code) => String.fromCharCode(code));
}

function plain(text: string): Words {
  return { count: 1, longest: text.length, make: () => [text] };
}

function union(parts: readonly Words[]): Words {
  return {
    count: parts.reduce((count, part) => count + part.count, 0),
    longest: parts.reduce((longest, part) => Math.max(longest, part.longest), 0),
    make: () => parts.flatMap((part) => part.make()),
  };
}

function product(parts: readonly Words[]): Words {
  const extend = (heads: string[], part: Words): string[] => {
    const tails = part.make();
    const words: string[] = [];
    for (const head of heads) for (const tail of tails) words.push(head + tail);
    return words;
  };
  return {
    count: parts.reduce((count, part) => count * part.count, 1),
    longest: parts.reduce((longest, part) => longest + part.longest, 0),
    make: () => parts.reduce(extend, ['']),
  };
}

function parseWord(text: string, nesting: number): Words {
  if (nesting > LIMITS.braceNesting) tooLarge();
  const parts: Words[] = [];
  let plainFrom = 0;
  let depth = 0;
  /** The outermost open brace, and the commas that belong to it. */
  let cuts: number[] = [];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '\\') at++;
    else if (character === '{' && depth++ === 0) cuts = [at];
    else if (character === ',' && depth === 1) cuts.push(at);
    else if (character === '}' && depth > 0 && --depth === 0) {
      // `{2,3}(...)` is a repeat count of a pattern.
      const isList = cuts.length > 1 && text[at + 1] !== '(';
      const item = (cut: number, index: number) => parseWord(text.slice(cut + 1, cuts[index + 1] ?? at), nesting + 1);
      const words = isList ? union(cuts.map(item)) : parseRange(text, cuts[0]);
      if (!words) continue;
      if (cuts[0] > plainFrom) parts.push(plain(text.slice(plainFrom, cuts[0])));
      parts.push(words);
      plainFrom = at + 1;
    }
  }
  if (plainFrom < text.length) parts.push(plain(text.slice(plainFrom)));
  return parts.length === 1 ? parts[0] : product(parts);
}

/** The words that `pattern` stands for, still quoted. Throws a RangeError if there would be too many. */
export function expandBraces(pattern: string): string[] {
  const words = parseWord(pattern, 0);
  return words.count <= LIMITS.words && words.count * words.longest <= LIMITS.valueLength ? words.make() : tooLarge();
}
