// `binary format` and `binary scan`.
import { raise } from '../../../vm/tcl/completion.ts';
import type { Interp } from '../../../vm/tcl/interp.ts';
import { itemsOf, list } from '../../../vm/tcl/list.ts';
import { Double, expected, floatOf, numberOrNothing, toInteger, toWide } from '../../../vm/tcl/numbers.ts';
import { writeVariable } from '../../../vm/tcl/variables.ts';
import { boundedCache } from '../../../vm/text/cache.ts';
import { narrow } from '../../../vm/text/tcl-number.ts';
import type { Scalar } from '../../../vm/value.ts';
import { bytesOf, fromBytes } from '../io/encodings.ts';
import type { Rows } from '../rows.ts';

interface Kind {
  readonly size: number;
  /** The most significant byte is first. */
  readonly big: boolean;
  readonly float: boolean;
}

const kinds = (letters: string, size: number, float = false): [string, Kind][] =>
  Array.from(letters, (letter) => [letter, { size, big: letter < 'a', float }]);

const NUMBERS = new Map([
  ...[...kinds('c', 1), ...kinds('stS', 2), ...kinds('inI', 4), ...kinds('wmW', 8)],
  ...[...kinds('frR', 4, true), ...kinds('dqQ', 8, true)],
]);

/** Where one number is turned into bytes or back. */
const scratch = new DataView(new ArrayBuffer(8));

/** The fields of digits: how many bits each has, and whether the first is the high end of its byte. */
const DIGITS: Record<string, [bits: number, highFirst: boolean]> = {
  b: [1, false],
  B: [1, true],
  h: [4, false],
  H: [4, true],
};

const LARGEST_FLOAT = 3.4028234663852886e38;

interface Field {
  readonly letter: string;
  readonly unsigned: boolean;
  readonly count: number | '*' | undefined;
  readonly kind: Kind | undefined;
  /** What is wrong with it. A scan that ends before it does not mind. */
  readonly fault: string | undefined;
}

const fieldsOf = boundedCache(256, (format): Field[] =>
  Array.from(format.matchAll(/ *([^ ])(u?)(\*|\d*)/gsu), ([whole, letter, unsigned, count]) => {
    const kind = NUMBERS.get(letter);
    let fault: string | undefined;
    if (!(kind || letter in DIGITS || 'aAxX@'.includes(letter))) fault = `bad field specifier "${whole[0]}"`;
    if (letter === '@' && count === '') fault = 'missing count for "@" field specifier';
    const times = count === '*' ? count : count === '' ? undefined : Number(count);
    return { letter, unsigned: unsigned !== '', count: times, kind, fault };
  }),
);

const tooFew = (): never => raise('not enough arguments for all format specifiers');

function packNumber({ size, big, float }: Kind, value: Scalar): string {
  if (float) {
    const double = floatOf(numberOrNothing(value) ?? expected('floating-point number', value));
    if (size === 8) scratch.setFloat64(0, double, true);
    else scratch.setFloat32(0, Math.abs(double) > LARGEST_FLOAT ? Math.sign(double) * LARGEST_FLOAT : double, true);
  } else {
    const integer = toWide(toInteger(value));
    if (size < 8 && typeof integer === 'number') scratch.setInt32(0, integer, true);
    else scratch.setBigInt64(0, BigInt(integer), true);
  }
  let bytes = '';
  for (let at = 0; at < size; at++) bytes += String.fromCharCode(scratch.getUint8(big ? size - 1 - at : at));
  return bytes;
}

const shiftOf = ([bits, highFirst]: [number, boolean], index: number): number =>
  highFirst ? 8 - bits - ((index * bits) % 8) : (index * bits) % 8;

function packDigits(letter: string, text: string, count: number): Buffer {
  const [bits] = DIGITS[letter];
  const bytes = Buffer.alloc(Math.ceil((count * bits) / 8));
  for (let index = 0; index < Math.min(count, text.length); index++) {
    const digit = Number.parseInt(text[index], 2 ** bits);
    if (Number.isNaN(digit))
      raise(`expected ${bits === 1 ? 'binary' : 'hexadecimal'} string but got "${text}" instead`);
    bytes[(index * bits) >> 3] |= digit << shiftOf(DIGITS[letter], index);
  }
  return bytes;
}

function pack({ letter, count, kind }: Field, value: Scalar): string {
  if (kind) {
    if (count === undefined) return packNumber(kind, value);
    const items = itemsOf(value);
    if (typeof count === 'number' && count > items.length) raise('number of elements in list does not match count');
    return items
      .slice(0, typeof count === 'number' ? count : undefined)
      .map((item) => packNumber(kind, item))
      .join('');
  }
  const text = `${value}`;
  const size = count === '*' ? text.length : (count ?? 1);
  if (letter in DIGITS) return fromBytes(packDigits(letter, text, size));
  return fromBytes(bytesOf(text.slice(0, size))).padEnd(size, letter === 'a' ? '\0' : ' ');
}

function format(_: Interp, [template, ...values]: Scalar[]): Scalar {
  let [result, at] = ['', 0];
  const fields = fieldsOf(`${template}`);
  for (const { fault } of fields) if (fault) raise(fault);
  if (fields.filter(({ letter }) => !'xX@'.includes(letter)).length > values.length) tooFew();
  for (const field of fields) {
    const { letter, count = 1 } = field;
    if (letter === 'X') at = count === '*' ? 0 : Math.max(at - count, 0);
    else if (letter === '@') {
      at = count === '*' ? result.length : count;
      result = result.padEnd(at, '\0');
    } else {
      if (letter === 'x' && count === '*') raise('cannot use "*" in format string with "x"');
      const piece = letter === 'x' ? '\0'.repeat(count as number) : pack(field, values.shift() as Scalar);
      result = at === result.length ? result + piece : result.slice(0, at) + piece + result.slice(at + piece.length);
      at += piece.length;
    }
  }
  return result;
}

function unpackNumber({ size, big, float }: Kind, text: string, start: number, unsigned: boolean): Scalar {
  for (let at = 0; at < size; at++) scratch.setUint8(big ? size - 1 - at : at, text.charCodeAt(start + at));
  if (float) return new Double(size === 4 ? scratch.getFloat32(0, true) : scratch.getFloat64(0, true));
  if (size === 8) return narrow(unsigned ? scratch.getBigUint64(0, true) : scratch.getBigInt64(0, true));
  const unused = 32 - 8 * size;
  const high = scratch.getInt32(0, true) << unused;
  return unsigned ? high >>> unused : high >> unused;
}

/** `text` holds the bytes of the field, which has `length` units. */
function unpack({ letter, count, unsigned, kind }: Field, text: string, length: number): Scalar {
  if (kind) {
    if (count === undefined) return unpackNumber(kind, text, 0, unsigned);
    const numbers: Scalar[] = [];
    for (let index = 0; index < length; index++) numbers.push(unpackNumber(kind, text, index * kind.size, unsigned));
    return list(numbers);
  }
  const bytes = bytesOf(text);
  const layout = DIGITS[letter];
  if (!layout) {
    let end = length;
    while (letter === 'A' && end > 0 && (bytes[end - 1] === 0 || bytes[end - 1] === 32)) end--;
    return bytes.toString('latin1', 0, end);
  }
  const digit = (_: unknown, index: number): string =>
    ((bytes[(index * layout[0]) >> 3] >> shiftOf(layout, index)) & (2 ** layout[0] - 1)).toString(16);
  return Array.from({ length }, digit).join('');
}

function scan(interp: Interp, [value, template, ...names]: Scalar[]): Scalar {
  const text = `${value}`;
  let [at, assigned] = [0, 0];
  for (const field of fieldsOf(`${template}`)) {
    const { letter, count = 1, kind, fault } = field;
    if (fault) raise(fault);
    const steps = count === '*' ? text.length : count;
    if ('xX@'.includes(letter)) {
      at = Math.max(Math.min(letter === '@' ? steps : letter === 'x' ? at + steps : at - steps, text.length), 0);
      continue;
    }
    const unit = kind?.size ?? (letter in DIGITS ? DIGITS[letter][0] / 8 : 1);
    const length = count === '*' ? Math.floor((text.length - at) / unit) : count;
    const [name, size] = [names[assigned] ?? tooFew(), Math.ceil(length * unit)];
    if (at + size > text.length) break;
    writeVariable(interp.level, name, undefined, unpack(field, text.slice(at, at + size), length));
    at += size;
    assigned++;
  }
  return assigned;
}

export const binaryRows: Rows = {
  format: ['formatString ?arg ...?', format],
  scan: ['value formatString ?varName ...?', scan],
};
