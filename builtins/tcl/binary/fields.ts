// `binary format` and `binary scan`.
import { raise } from '../../../vm/tcl/completion.ts';
import type { Interp } from '../../../vm/tcl/interp.ts';
import { itemsOf, list } from '../../../vm/tcl/list.ts';
import { Double, expected, floatOf, numberOrNothing, toInteger, toWide } from '../../../vm/tcl/numbers.ts';
import { writeVariable } from '../../../vm/tcl/variables.ts';
import { narrow } from '../../../vm/text/tcl-number.ts';
import type { Scalar } from '../../../vm/value.ts';
import { bytesOf, fromBytes } from '../io/encodings.ts';
import type { Rows } from '../rows.ts';

/** Each is its size in bytes, then `>` if the most significant byte is first, then `f` if it is floating-point. */
const NUMBERS: Record<string, string> = {
  ...{ c: '1', s: '2', t: '2', S: '2>', i: '4', n: '4', I: '4>', w: '8', m: '8', W: '8>' },
  ...{ f: '4f', r: '4f', R: '4>f', d: '8f', q: '8f', Q: '8>f' },
};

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
}

function* fieldsOf(format: Scalar): Generator<Field> {
  for (const [whole, letter, unsigned, count] of `${format}`.matchAll(/ *([^ ])(u?)(\*|\d*)/gsu)) {
    if (!(letter in NUMBERS || letter in DIGITS || 'aAxX@'.includes(letter)))
      raise(`bad field specifier "${whole[0]}"`);
    if (letter === '@' && count === '') raise('missing count for "@" field specifier');
    yield {
      letter,
      unsigned: unsigned !== '',
      count: count === '*' ? count : count === '' ? undefined : Number(count),
    };
  }
}

const tooFew = (): never => raise('not enough arguments for all format specifiers');

function numberBytes(kind: string, value: Scalar): Buffer {
  const bytes = Buffer.alloc(8);
  if (kind.endsWith('f')) {
    const double = floatOf(numberOrNothing(value) ?? expected('floating-point number', value));
    if (kind[0] === '8') bytes.writeDoubleLE(double);
    else bytes.writeFloatLE(Math.abs(double) > LARGEST_FLOAT ? Math.sign(double) * LARGEST_FLOAT : double);
  } else bytes.writeBigInt64LE(BigInt(toWide(toInteger(value))));
  const own = bytes.subarray(0, Number(kind[0]));
  return kind[1] === '>' ? own.reverse() : own;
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

function pack({ letter, count }: Field, value: Scalar): string {
  if (letter in NUMBERS) {
    const items = count === undefined ? [value] : itemsOf(value);
    if (typeof count === 'number' && count > items.length) raise('number of elements in list does not match count');
    return items
      .slice(0, typeof count === 'number' ? count : undefined)
      .map((item) => fromBytes(numberBytes(NUMBERS[letter], item)))
      .join('');
  }
  const text = `${value}`;
  const size = count === '*' ? text.length : (count ?? 1);
  if (letter in DIGITS) return fromBytes(packDigits(letter, text, size));
  return fromBytes(bytesOf(text.slice(0, size))).padEnd(size, letter === 'a' ? '\0' : ' ');
}

function format(_: Interp, [template, ...values]: Scalar[]): Scalar {
  let [result, at] = ['', 0];
  const fields = [...fieldsOf(template)];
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

function readNumber(kind: string, bytes: Buffer, at: number, unsigned: boolean): Scalar {
  const [size, order] = [Number(kind[0]), kind[1] === '>' ? ('BE' as const) : ('LE' as const)];
  if (kind.endsWith('f')) return new Double(bytes[`read${size === 4 ? 'Float' : 'Double'}${order}`](at));
  const sign = unsigned ? 'U' : '';
  return size === 8 ? narrow(bytes[`readBig${sign}Int64${order}`](at)) : bytes[`read${sign}Int${order}`](at, size);
}

function unpack({ letter, count, unsigned }: Field, bytes: Buffer, at: number, length: number): Scalar {
  const kind = NUMBERS[letter];
  if (kind) {
    const numbers = Array.from({ length }, (_, index) =>
      readNumber(kind, bytes, at + index * Number(kind[0]), unsigned),
    );
    return count === undefined ? numbers[0] : list(numbers);
  }
  const layout = DIGITS[letter];
  if (!layout) {
    let end = at + length;
    while (letter === 'A' && end > at && (bytes[end - 1] === 0 || bytes[end - 1] === 32)) end--;
    return bytes.toString('latin1', at, end);
  }
  const digit = (_: unknown, index: number): string =>
    ((bytes[at + ((index * layout[0]) >> 3)] >> shiftOf(layout, index)) & (2 ** layout[0] - 1)).toString(16);
  return Array.from({ length }, digit).join('');
}

function scan(interp: Interp, [value, template, ...names]: Scalar[]): Scalar {
  const text = `${value}`;
  let [at, assigned] = [0, 0];
  for (const field of fieldsOf(template)) {
    const { letter, count = 1 } = field;
    const steps = count === '*' ? text.length : count;
    if ('xX@'.includes(letter)) {
      at = Math.max(Math.min(letter === '@' ? steps : letter === 'x' ? at + steps : at - steps, text.length), 0);
      continue;
    }
    const unit = letter in DIGITS ? DIGITS[letter][0] / 8 : Number(NUMBERS[letter]?.[0] ?? 1);
    const length = count === '*' ? Math.floor((text.length - at) / unit) : count;
    const [name, size] = [names[assigned] ?? tooFew(), Math.ceil(length * unit)];
    if (at + size > text.length) break;
    writeVariable(interp.level, name, undefined, unpack(field, bytesOf(text.slice(at, at + size)), 0, length));
    at += size;
    assigned++;
  }
  return assigned;
}

export const binaryRows: Rows = {
  format: ['formatString ?arg ...?', format],
  scan: ['value formatString ?varName ...?', scan],
};
