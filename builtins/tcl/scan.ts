// The `scan` command.
import type { Interp } from '../../vm/tcl/interp.ts';
import { list } from '../../vm/tcl/list.ts';
import { Double, wrapWide } from '../../vm/tcl/numbers.ts';
import { writeVariable } from '../../vm/tcl/variables.ts';
import { boundedCache } from '../../vm/text/cache.ts';
import { narrow, parseDouble } from '../../vm/text/tcl-number.ts';
import { type Scalar, toText } from '../../vm/value.ts';
import { misuse, mixed, outOfRange, RADIXES } from './format.ts';
import type { Rows } from './rows.ts';
import { TCL_CLASSES } from './text.ts';

interface Conversion {
  /** Where its value goes; nothing if it is thrown away. */
  readonly slot: number | undefined;
  readonly width: number;
  readonly size: string;
  readonly letter: string;
  readonly pattern: RegExp | undefined;
}

const NUMBER_PATTERNS: Record<string, RegExp> = {
  d: /^[-+]?\d+/,
  u: /^[-+]?\d+/,
  o: /^[-+]?[0-7]+/,
  x: /^[-+]?(0x(?=[\da-f]))?[\da-f]+/i,
  b: /^[-+]?(0b(?=[01]))?[01]+/i,
  i: /^[-+]?(0x[\da-f]+|0[0-7]*|\d+)/i,
  f: /^[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|inf(inity)?|nan)/i,
};

function characterSet(text: string): RegExp {
  const code = (one: string): string => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const negated = text[0] === '^';
  const members = text
    .slice(+negated)
    .replace(/(.)-(.)|./gs, (one, first, last) =>
      first === undefined ? code(one) : [first, last].sort().map(code).join('-'),
    );
  return new RegExp(`^[${negated ? '^' : ''}${members}]+`);
}

const parseScan = boundedCache(256, (text) => {
  const steps: (string | Conversion)[] = [];
  const slots: number[] = [];
  let positional: boolean | undefined;
  for (const match of text.matchAll(/%%|%(?:(\*)|(\d+)\$)?(\d*)(ll|[lLh]?)(\[\^?\]?[^\]]*\]?|.?)|./gsu)) {
    const [whole, skipped, position, width, size, kind] = match;
    if (kind === undefined) {
      steps.push(whole === '%%' ? '%' : whole);
      continue;
    }
    if (!skipped && positional === (position === undefined)) mixed();
    if (!skipped) positional = position !== undefined;
    const slot = skipped ? undefined : position === undefined ? slots.length : Number(position) - 1;
    if (slot !== undefined && slots.push(slot) && (slot < 0 || slot > 0xffff)) outOfRange();
    const letter = /^[efgEG]/.test(kind) ? 'f' : kind === 'X' ? 'x' : (kind[0] ?? '\0');
    if (letter === 'c' && width) misuse('field width may not be specified in %c conversion', 'BADWIDTH');
    if ('cns['.includes(letter) && /l/i.test(size))
      misuse(`field size modifier may not be specified in %${letter} conversion`, 'BADSIZE');
    if (letter === '[' && !/^\[(\^.|[^^])[^\]]*\]$/s.test(kind)) misuse('unmatched [ in format string', 'BRACKET');
    if (!'cns['.includes(letter) && !(letter in NUMBER_PATTERNS))
      misuse(`bad scan conversion character "${kind || '\0'}"`, 'BADTYPE');
    if (letter === 'u' && size === 'll') misuse('unsigned bignum scans are invalid', 'BADUNSIGNED');
    const pattern = letter === '[' ? characterSet(kind.slice(1, -1)) : NUMBER_PATTERNS[letter];
    steps.push({ slot, width: Number(width) || Number.POSITIVE_INFINITY, size, letter, pattern });
  }
  return { steps, slots, slotCount: slots.reduce((most, slot) => Math.max(most, slot + 1), 0), positional };
});

function scannedNumber(text: string, { letter, size }: Conversion): Scalar {
  if (letter === 'f') return new Double(parseDouble(text) ?? Number(text));
  if (letter === 'd' && text.length < 15) return Number(text) + 0;
  const digits = text.replace(/^[-+]/, '');
  const prefix = letter === 'i' ? (/^0\d/.test(digits) ? '0o' : '') : RADIXES[letter][0] === 10 ? '' : `0${letter}`;
  const magnitude = BigInt(digits.toLowerCase().startsWith(prefix) ? digits : prefix + digits);
  const integer = text[0] === '-' ? -magnitude : magnitude;
  if (size === 'll') return narrow(integer);
  const wide = magnitude < 2n ** 64n ? wrapWide(integer) : integer < 0 ? -(2n ** 63n) : 2n ** 63n - 1n;
  return letter === 'u' ? narrow(BigInt.asUintN(64, BigInt(wide))) : wide;
}

function scan(interp: Interp, args: Scalar[]): Scalar {
  const text = toText(args[0]);
  const names = args.slice(2);
  const { steps, slots, slotCount, positional } = parseScan(toText(args[1]));
  const count = names.length || slotCount;
  if (slotCount > count) {
    if (positional) outOfRange();
    misuse('different numbers of variable names and field specifiers', 'FIELDVARMISMATCH');
  }
  if (positional && new Set(slots).size < slots.length)
    misuse('variable is assigned by multiple "%n$" conversion specifiers', 'POLYASSIGNED');
  if (slots.length < names.length) misuse('variable is not assigned by any conversion specifiers', 'UNASSIGNED');
  const values: (Scalar | undefined)[] = [];
  while (values.length < count) values.push(undefined);
  let at = 0;
  let converted = 0;
  let exhausted = false;
  const skipWhile = (space: boolean, limit = text.length): void => {
    while (at < limit && TCL_CLASSES.space(text.charCodeAt(at)) === space) at++;
  };
  for (const step of steps) {
    if (typeof step === 'string') {
      if (TCL_CLASSES.space(step.charCodeAt(0))) skipWhile(true);
      else if (text.startsWith(step, at)) at += step.length;
      else {
        exhausted = at >= text.length;
        break;
      }
      continue;
    }
    const { letter, width, pattern, slot } = step;
    if (letter !== 'n' && letter !== 'c' && letter !== '[') skipWhile(true);
    const start = at;
    let value: Scalar = at;
    exhausted = letter !== 'n' && at >= text.length;
    if (exhausted) break;
    if (letter === 'c') {
      value = text.codePointAt(at) as number;
      at += value > 0xffff ? 2 : 1;
    } else if (letter === 's') {
      skipWhile(false, Math.min(text.length, at + width));
      value = text.slice(start, at);
    } else if (pattern) {
      const field = text.slice(at, Math.min(at + width, text.length));
      const found = pattern.exec(field)?.[0];
      exhausted =
        found === undefined &&
        letter !== '[' &&
        /^[-+]?\.?$/.test(field) &&
        (width === Infinity || field.length === width);
      if (found === undefined) break;
      at += found.length;
      value = letter === '[' ? found : scannedNumber(found, step);
    }
    converted++;
    if (slot !== undefined) values[slot] = value;
  }
  const nothing = exhausted && converted === 0;
  if (names.length === 0) return nothing ? '' : list(values.map((value) => value ?? ''));
  const assigned = names.filter(
    (name, slot) =>
      values[slot] !== undefined && writeVariable(interp.level, name, undefined, values[slot]) !== undefined,
  );
  return nothing ? -1 : assigned.length;
}

export const scanRows: Rows = { scan: ['string format ?varName ...?', scan] };
