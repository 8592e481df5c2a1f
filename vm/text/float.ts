// Floating-point numbers as C's printf writes them: exactly rounded, ties to even, at any precision.

export type FloatConversion = 'e' | 'f' | 'g' | 'a';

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

function fixed(value: number, places: number): string {
  if (value < 1e21 && places <= NATIVE_PRECISION && !mayTie(value, places)) return value.toFixed(places);
  const digits = scaledDigits(value, places).padStart(places + 1, '0');
  return places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/** The first `places + 1` significant digits, and the power of ten of the first. */
function significant(value: number, places: number): { digits: string; power: number } {
  if (value === 0) return { digits: '0'.repeat(places + 1), power: 0 };
  const text = value.toExponential(Math.min(places, NATIVE_PRECISION));
  const mark = text.indexOf('e');
  const power = Number(text.slice(mark + 1));
  const digits = text[0] + text.slice(2, mark);
  // A tie that JavaScript rounded up to an even digit is right already.
  const doubtful = digits.charCodeAt(digits.length - 1) % 2 === 1 && mayTie(value, places - power);
  if (places <= NATIVE_PRECISION && !doubtful) return { digits, power };
  return { digits: scaledDigits(value, places - power), power };
}

function withPoint(whole: string, fraction: string, alternate: boolean): string {
  return fraction !== '' || alternate ? `${whole}.${fraction}` : whole;
}

function exponential(digits: string, power: number, alternate: boolean): string {
  const magnitude = String(Math.abs(power)).padStart(2, '0');
  return `${withPoint(digits[0], digits.slice(1), alternate)}e${power < 0 ? '-' : '+'}${magnitude}`;
}

function general(value: number, precision: number, alternate: boolean): string {
  if (!alternate && precision <= 15 && value >= 1e-4 && value < 1e15) {
    // Up to 15 digits survive the trip through a double, so a short enough shortest form is the rounded form too.
    const shortest = String(value);
    if (shortest.length <= precision) return shortest;
  }
  const { digits: all, power } = significant(value, precision - 1);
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

/** `%.{precision}{conversion}` of `value`, in lower case. `alternate` is the `#` flag. */
export function formatFloat(value: number, conversion: FloatConversion, precision: number, alternate = false): string {
  if (Number.isNaN(value)) return 'nan';
  if (value < 0 || Object.is(value, -0)) return `-${formatFloat(-value, conversion, precision, alternate)}`;
  if (value === Number.POSITIVE_INFINITY) return 'inf';
  switch (conversion) {
    case 'g':
      return general(value, Math.max(precision, 1), alternate);
    case 'f':
      return alternate && precision === 0 ? `${fixed(value, 0)}.` : fixed(value, precision);
    case 'a':
      return hexadecimal(value, precision, alternate);
    case 'e': {
      const { digits, power } = significant(value, precision);
      return exponential(digits, power, alternate);
    }
  }
}
