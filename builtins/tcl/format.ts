// The `format` command.
import { raise } from '../../vm/tcl/completion.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { toDouble, toInt, toInteger } from '../../vm/tcl/numbers.ts';
import { boundedCache } from '../../vm/text/cache.ts';
import { type FloatConversion, formatFloat } from '../../vm/text/float.ts';
import { signOf } from '../../vm/text/numbers.ts';
import type { Scalar } from '../../vm/value.ts';
import type { Rows } from './rows.ts';

export const misuse = (message: string, code: string): never => raise(message, 'TCL', 'FORMAT', code);
export const mixed = (): never => misuse('cannot mix "%" and "%n$" conversion specifiers', 'MIXEDSPECTYPES');
export const outOfRange = (): never => misuse('"%n$" argument index out of range', 'INDEXRANGE');

export const RADIXES: Record<string, [radix: number, prefix: string]> = {
  ...{ d: [10, ''], i: [10, ''], u: [10, ''] },
  ...{ o: [8, '0'], x: [16, '0x'], X: [16, '0X'], b: [2, '0b'] },
};

interface Field {
  readonly position?: string;
  readonly flags: string;
  readonly width?: string;
  readonly precision?: string;
  readonly size?: string;
  readonly conversion: string;
}

const parseFormat = boundedCache(256, (text): (string | Field)[] =>
  Array.from(text.matchAll(/[^%]+|%%|%(?:(\d+)\$)?([-#0 +]*)(\d+|\*)?(?:\.(\*|\d*))?(ll|l|h)?(.?)/gsu), (match) => {
    const [whole, position, flags, width, precision, size, conversion] = match;
    return conversion === undefined
      ? whole.replace('%%', '%')
      : { position, flags, width, precision, size, conversion };
  }),
);

function formatInteger(
  { flags, size, conversion }: Field,
  value: Scalar,
  precision: number | undefined,
): [string, string] {
  const [radix, prefix] = RADIXES[conversion];
  const signed = conversion === 'd' || conversion === 'i' || size === 'll';
  if (conversion === 'u' && size === 'll') misuse('unsigned bignum format is invalid', 'BADUNSIGNED');
  let integer = toInteger(value);
  if (size === 'h' || (size !== 'll' && (typeof integer === 'bigint' || (!signed && integer < 0)))) {
    integer = (signed ? BigInt.asIntN : BigInt.asUintN)(size === 'h' ? 16 : 64, BigInt(integer));
  }
  const digits = (integer < 0 ? -integer : integer).toString(radix).padStart(precision ?? 0, '0');
  const marked = flags.includes('#') && !(conversion === 'o' && digits[0] === '0');
  return [
    (signed ? signOf(integer < 0, flags) : '') + (marked ? prefix : ''),
    conversion === 'X' ? digits.toUpperCase() : digits,
  ];
}

/** Gives what goes before any padding with zeros, and the rest. */
function formatValue(field: Field, value: Scalar, precision: number | undefined): [string, string] {
  const { conversion, flags } = field;
  if (conversion === 's') return ['', precision === undefined ? `${value}` : `${value}`.slice(0, precision)];
  if (conversion === 'c') {
    const code = toInt(value);
    return ['', String.fromCodePoint(code >= 0 && code <= 0x10ffff ? code : 0xfffd)];
  }
  if (conversion in RADIXES) return formatInteger(field, value, precision);
  if (conversion === '') misuse('format string ended in middle of field specifier', 'INCOMPLETE');
  if (!'feEgG'.includes(conversion)) misuse(`bad field specifier "${conversion}"`, 'BADTYPE');
  const double = toDouble(value);
  const text = formatFloat(
    Math.abs(double),
    conversion.toLowerCase() as FloatConversion,
    precision ?? 6,
    flags.includes('#'),
  );
  return [signOf(double < 0 || Object.is(double, -0), flags), conversion < 'a' ? text.toUpperCase() : text];
}

function format(_: Interp, args: Scalar[]): Scalar {
  let result = '';
  let next = 1;
  let positional: boolean | undefined;
  const take = (): Scalar =>
    (next > 0 ? args[next++] : undefined) ??
    (positional ? outOfRange() : misuse('not enough arguments for all format specifiers', 'FIELDVARMISMATCH'));
  for (const field of parseFormat(`${args[0]}`)) {
    if (typeof field === 'string') {
      result += field;
      continue;
    }
    const { position, flags } = field;
    if (positional === (position === undefined)) mixed();
    positional = position !== undefined;
    if (positional) next = Number(position);
    const width = field.width === '*' ? toInt(take()) : Number(field.width ?? 0);
    const written = field.precision === undefined ? undefined : Number(field.precision);
    const precision = field.precision === '*' ? Math.max(toInt(take()), 0) : written;
    if (Math.max(width, precision ?? 0) > 0x7fffffff) misuse('max size for a Tcl value exceeded', 'OVERFLOW');
    const [lead, body] = formatValue(field, take(), precision);
    if (width === 0) {
      result += lead + body;
      continue;
    }
    const left = width < 0 || flags.includes('-');
    const room = Math.abs(width);
    const isInteger = field.conversion in RADIXES;
    const isFloat = !isInteger && !'sc'.includes(field.conversion);
    const zeros =
      flags.includes('0') && !(isInteger && precision !== undefined) && !(isFloat && (left || /^inf/i.test(body)));
    if (zeros && (isInteger || !left)) result += lead + body.padStart(room - lead.length, '0');
    else result += left ? (lead + body).padEnd(room, zeros ? '0' : ' ') : (lead + body).padStart(room);
  }
  return result;
}

export const formatRows: Rows = {
  format: ['formatString ?arg ...?', format],
};
