// Floating-point numbers as printf writes them, with the rounding of C or of ksh93.

export type FloatConversion = 'e' | 'f' | 'g' | 'a';

interface Significand {
  readonly digits: string;
  /** The power of ten of the first digit. */
  readonly power: number;
}

/** A way to round a finite, non-negative number. */
interface Rounding {
  /** The number with `places` digits after the point. */
  fixed(value: number, places: number): string;
  /** The first `places + 1` significant digits. */
  significant(value: number, places: number): Significand;
}

/** The most digits that `toFixed` and `toExponential` will give. */
const NATIVE_PRECISION = 100;
const FRACTION_BITS = 52;

/** A finite, non-negative double as `mantissa` times two to the `exponent`. */
function binaryParts(value: number): { mantissa: bigint; exponent: number } {
  const bits = new BigUint64Array(Float64Array.of(value).buffer)[0];
  const biased = Number(bits >> BigInt(FRACTION_BITS));
  const fraction = BigInt.asUintN(FRACTION_BITS, bits);
  const mantissa = biased === 0 ? fraction : fraction | (1n << BigInt(FRACTION_BITS));
  return { mantissa, exponent: Math.max(biased, 1) - 1075 };
}

function divideToEven(numerator: bigint, denominator: bigint): bigint {
  const quotient = numerator / denominator;
  const excess = (numerator % denominator) * 2n - denominator;
  return excess > 0n || (excess === 0n && quotient % 2n === 1n) ? quotient + 1n : quotient;
}

/** The digits of the integer nearest to `value` times ten to the `places`. */
function scaledDigits(value: number, places: number): string {
  const { mantissa, exponent } = binaryParts(value);
  // Past this many places the digits of a double are all zeros.
  const needed = Math.min(places, Math.max(-exponent, 0));
  const numerator = (mantissa << BigInt(Math.max(exponent, 0))) * 10n ** BigInt(Math.max(needed, 0));
  const denominator = (1n << BigInt(Math.max(-exponent, 0))) * 10n ** BigInt(Math.max(-needed, 0));
  return divideToEven(numerator, denominator) + '0'.repeat(places - needed);
}

/** JavaScript rounds a tie upwards, so it can be trusted only where this says that there is none. */
function mayTie(value: number, places: number): boolean {
  return places < 0 ? Number.isInteger(value) : (value * 2 ** (places + 1)) % 2 === 1;
}

function insertPoint(scaled: string, places: number): string {
  const digits = scaled.padStart(places + 1, '0');
  return places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

function parseExponential(text: string): Significand {
  const mark = text.indexOf('e');
  return { digits: text[0] + text.slice(2, mark), power: Number(text.slice(mark + 1)) };
}

/** C rounds the exact binary value, and a tie to the even digit. */
const EXACT: Rounding = {
  fixed(value, places) {
    if (value < 1e21 && places <= NATIVE_PRECISION && !mayTie(value, places)) return value.toFixed(places);
    return insertPoint(scaledDigits(value, places), places);
  },
  significant(value, places) {
    if (value === 0) return { digits: '0'.repeat(places + 1), power: 0 };
    const { digits, power } = parseExponential(value.toExponential(Math.min(places, NATIVE_PRECISION)));
    // A tie that JavaScript rounded up to an even digit is right already.
    const doubtful = digits.charCodeAt(digits.length - 1) % 2 === 1 && mayTie(value, places - power);
    return { digits: places <= NATIVE_PRECISION && !doubtful ? digits : scaledDigits(value, places - power), power };
  },
};

const LONG_DOUBLE_BITS = 64;

/**
 * Whether ksh93 rounds up a decimal whose last digit is the 5 being dropped. It holds the nearest long double, and
 * takes its digits by multiplying the fraction by ten again and again, so the 5 may come out as a 4.
 */
function roundsTieUp({ digits, power }: Significand): boolean {
  const places = digits.length - 1 - power;
  if (places <= 0) return true;
  const one = 1n << BigInt(4 * places + 2 * LONG_DOUBLE_BITS);
  const toLongDouble = (exact: bigint) => {
    const unit = 1n << BigInt(Math.max(exact.toString(2).length - LONG_DOUBLE_BITS, 0));
    return divideToEven(exact, unit) * unit;
  };
  let rest = toLongDouble((BigInt(digits) * one) / 10n ** BigInt(places));
  for (let place = 0; place < places; place++) rest = toLongDouble((rest % one) * 10n);
  return rest / one >= 5n;
}

/** The first `count` digits of a decimal, rounded. A carry makes them one longer. */
function leadingDigits(decimal: Significand, count: number): string {
  const { digits } = decimal;
  if (count >= digits.length) return digits.padEnd(count, '0');
  if (count < 0) return '';
  const kept = digits.slice(0, count);
  const up = digits[count] === '5' && count === digits.length - 1 ? roundsTieUp(decimal) : digits[count] >= '5';
  return up ? String(BigInt(kept) + 1n) : kept;
}

/** ksh93's long double is much closer to the decimal that a script wrote than a double is, so that is what is rounded. */
const DECIMAL: Rounding = {
  fixed(value, places) {
    const decimal = parseExponential(value.toExponential());
    return insertPoint(leadingDigits(decimal, decimal.power + 1 + places), places);
  },
  significant(value, places) {
    const decimal = parseExponential(value.toExponential());
    const digits = leadingDigits(decimal, places + 1);
    return { digits: digits.slice(0, places + 1), power: decimal.power + digits.length - places - 1 };
  },
};

function withPoint(whole: string, fraction: string, alternate: boolean): string {
  return fraction !== '' || alternate ? `${whole}.${fraction}` : whole;
}

function exponential(digits: string, power: number, alternate: boolean): string {
  const magnitude = String(Math.abs(power)).padStart(2, '0');
  return `${withPoint(digits[0], digits.slice(1), alternate)}e${power < 0 ? '-' : '+'}${magnitude}`;
}

function general(value: number, precision: number, alternate: boolean, rounding: Rounding): string {
  if (!alternate && precision <= 15 && value >= 1e-4 && value < 1e15) {
    // Up to 15 digits survive the trip through a double, so a short enough shortest form is the rounded form too.
    const shortest = String(value);
    if (shortest.length <= precision) return shortest;
  }
  const { digits: all, power } = rounding.significant(value, precision - 1);
  let length = all.length;
  while (!alternate && length > 1 && all[length - 1] === '0') length--;
  const digits = all.slice(0, length);
  if (power < -4 || power >= precision) return exponential(digits, power, alternate);
  if (power < 0) return `0.${'0'.repeat(-power - 1)}${digits}`;
  return withPoint(all.slice(0, power + 1), digits.slice(power + 1), alternate);
}

function hexadecimal(value: number, places: number, alternate: boolean): string {
  const { mantissa, exponent } = binaryParts(value);
  const leadingBit = mantissa.toString(2).length - 1;
  const kept = Math.min(places, FRACTION_BITS / 4);
  const digits = divideToEven(mantissa << BigInt(4 * kept), 1n << BigInt(leadingBit)).toString(16);
  const power = value === 0 ? 0 : exponent + leadingBit;
  return `0x${withPoint(digits[0], digits.slice(1).padEnd(places, '0'), alternate)}p${power < 0 ? '' : '+'}${power}`;
}

function formatter(rounding: Rounding) {
  return function format(value: number, conversion: FloatConversion, precision: number, alternate = false): string {
    if (Number.isNaN(value)) return 'nan';
    if (value < 0 || Object.is(value, -0)) return `-${format(-value, conversion, precision, alternate)}`;
    if (value === Infinity) return 'inf';
    switch (conversion) {
      case 'g':
        return general(value, Math.max(precision, 1), alternate, rounding);
      case 'f':
        return rounding.fixed(value, precision) + (alternate && precision === 0 ? '.' : '');
      case 'a':
        return hexadecimal(value, precision, alternate);
      case 'e': {
        const { digits, power } = rounding.significant(value, precision);
        return exponential(digits, power, alternate);
      }
    }
  };
}

/** C's `%.{precision}{conversion}` of a value, in lower case. `alternate` is the `#` flag. */
export const formatFloat = formatter(EXACT);

/** The same as ksh93 writes it, for `printf` and `typeset -F`: 2.5 rounds to 3, and 0.1 has only zeros after its 1. */
export const formatShellFloat = formatter(DECIMAL);
