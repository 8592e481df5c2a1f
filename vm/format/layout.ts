// Text and numbers laid out in a field, as a directive asks.
import { fromByteForm, isAscii, toByteForm } from '../text/bytes.ts';
import { type FloatConversion, formatShellFloat } from '../text/float.ts';
import { DIGITS, digitsInBase } from '../text/numbers.ts';
import { characterWidth, displayWidth } from '../text/width.ts';
import type { Integer } from '../value.ts';
import type { Layout } from './directive.ts';
import { formatScaled } from './quantities.ts';

const DEFAULT_PRECISION = 6;
/** ksh93 shows all the bytes of a long double. */
const DEFAULT_HEX_PRECISION = 28;

function pad(text: string, size: number, { width, align }: Layout): string {
  const spare = width - size;
  if (spare <= 0) return text;
  if (align === 'right') return ' '.repeat(spare) + text;
  const before = align === 'left' ? 0 : spare >> 1;
  return ' '.repeat(before) + text + ' '.repeat(spare - before);
}

/** As many of `characters` as fit in `columns`. */
function fitting(characters: string[], columns: number): string[] {
  let used = 0;
  const overflow = characters.findIndex((character) => {
    used += characterWidth(character);
    return used > columns;
  });
  return overflow < 0 ? characters : characters.slice(0, overflow);
}

function layoutColumns(text: string, layout: Layout): string {
  let characters = [...text];
  if (layout.precision >= 0) characters = fitting(characters, layout.precision);
  else if (layout.chop && layout.width > 0) characters = fitting(characters.reverse(), layout.width).reverse();
  const kept = characters.join('');
  return pad(kept, displayWidth(kept), layout);
}

export function layoutText(text: string, layout: Layout): string {
  const { width, precision } = layout;
  if (width <= 0 && precision < 0) return text;
  const ascii = isAscii(text);
  if (!ascii && layout.columns) return layoutColumns(text, layout);
  let bytes = ascii ? text : toByteForm(text);
  if (precision >= 0) bytes = bytes.slice(0, precision);
  else if (layout.chop) bytes = bytes.slice(-width);
  return pad(ascii ? bytes : fromByteForm(bytes), bytes.length, layout);
}

function groupThousands(digits: string, mark: string): string {
  return digits.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, mark));
}

function layoutNumber(sign: string, prefix: string, digits: string, layout: Layout): string {
  const text =
    sign + prefix + (layout.zeros ? digits.padStart(layout.width - sign.length - prefix.length, '0') : digits);
  return layout.align === 'left' ? text.padEnd(layout.width) : text.padStart(layout.width);
}

function baseFor(conversion: string, given: number): number {
  if (conversion === 'x' || conversion === 'X') return 16;
  if (conversion === 'o') return 8;
  return given >= 2 && given <= DIGITS.length ? given : 10;
}

/** `conversion` is one of `diouxX`. The unsigned ones show a negative value as its 64 bits. */
export function layoutInteger(value: Integer, conversion: string, layout: Layout): string {
  const { precision, alternate } = layout;
  const signed = conversion === 'd' || conversion === 'i';
  if (alternate && layout.base < 0 && (signed || conversion === 'u')) {
    return layoutText(formatScaled(BigInt.asUintN(64, BigInt(value)), conversion === 'i' ? 1024n : 1000n), layout);
  }
  const base = baseFor(conversion, layout.base);
  const sign = !signed ? '' : value < 0 ? '-' : layout.sign;
  if (precision === 0 && value === 0) return layoutNumber(sign, '', '', layout);
  let digits = digitsInBase(value >= 0 ? value : signed ? -value : BigInt.asUintN(64, BigInt(value)), base);
  if (conversion === 'X') digits = digits.toUpperCase();
  if (layout.thousands && base === 10) digits = groupThousands(digits, layout.thousands);
  if (precision > 0) digits = digits.padStart(precision, '0');
  if (!alternate) return layoutNumber(sign, '', digits, layout);
  if (conversion === 'o') return layoutNumber('', '', digits[0] === '0' ? digits : `0${digits}`, layout);
  // Unlike C, ksh93 does not count the 0x when it fills with zeros.
  if (conversion === 'x' || conversion === 'X')
    return layoutNumber('', `0${conversion}`, layout.zeros ? digits.padStart(layout.width, '0') : digits, layout);
  return layoutNumber(sign, `${base}#`, digits, layout);
}

/** `conversion` is one of `aefg`, in either case. */
export function layoutFloat(value: number, conversion: string, layout: Layout): string {
  const style = conversion.toLowerCase() as FloatConversion;
  const precision =
    layout.precision >= 0 ? layout.precision : style === 'a' ? DEFAULT_HEX_PRECISION : DEFAULT_PRECISION;
  const sign = value < 0 || Object.is(value, -0) ? '-' : layout.sign;
  let digits = formatShellFloat(Math.abs(value), style, precision, layout.alternate);
  if (layout.thousands) digits = groupThousands(digits, layout.thousands);
  if (conversion !== style) digits = digits.toUpperCase();
  return layoutNumber(sign, '', digits, Number.isFinite(value) ? layout : { ...layout, zeros: false });
}
