// What the attributes of `typeset` do to a value on its way in and out.
import { posix } from '../../native/posix/index.ts';
import { evaluate } from '../arithmetic/evaluate.ts';
import { toFloat, toInteger } from '../arithmetic/operators.ts';
import { fail } from '../errors.ts';
import { characters, isMultibyte } from '../locale.ts';
import type { Task } from '../tasks/task.ts';
import { concat, isAscii, isRawByte } from '../text/bytes.ts';
import { formatShellFloat } from '../text/float.ts';
import { digitsInBase } from '../text/numbers.ts';
import { Form, type Integer, Real, type Scalar, toText } from '../value.ts';
import { Flag, type UserType, type Variable } from './variable.ts';

export const DEFAULT_PRECISION = 10;

const HEXADECIMAL_DIGITS = 32;

function integerBits(flags: number): number {
  return flags & Flag.Long ? 64 : flags & Flag.Short ? 16 : 32;
}

function narrow(value: Integer, flags: number): Integer {
  const bits = integerBits(flags);
  if (bits === 64 || (typeof value === 'number' && bits === 32 && (value | 0) === value && !(flags & Flag.Unsigned)))
    return value;
  return Number(flags & Flag.Unsigned ? BigInt.asUintN(bits, BigInt(value)) : BigInt.asIntN(bits, BigInt(value)));
}

/** The form in which a variable with the attributes of `owner` stores `value`. */
export function convert(task: Task, owner: Variable, value: Scalar): Scalar {
  const { flags } = owner;
  if (flags & Flag.Integer) return narrow(toInteger(evaluate(task, value)), flags);
  if (flags & Flag.Float) {
    const number = toFloat(evaluate(task, value));
    return new Real(flags & Flag.Short ? Math.fround(number) : number);
  }
  if (flags & Flag.Enum) return enumerator(owner, value);
  if (!(flags & (Flag.Lower | Flag.Upper | Flag.Justified | Flag.Binary))) return value;
  let text = toText(value);
  if (flags & Flag.Binary) return sized(text, flags & Flag.Zeros ? owner.traits.width : undefined);
  if (flags & (Flag.Lower | Flag.Upper)) text = changeCase(task, text, (flags & Flag.Upper) !== 0);
  return flags & Flag.Justified ? justify(task, owner, text) : text;
}

export function changeCase(task: Task, text: string, upper: boolean): string {
  const change = (run: string): string => (upper ? run.toUpperCase() : run.toLowerCase());
  if (isAscii(text)) return change(text);
  // A character whose other case is several, as that of ß is, stays as it is.
  return text.replace(isMultibyte(task) ? /./gsu : /[a-z]/gi, (one) =>
    change(one).length === one.length ? change(one) : one,
  );
}

function enumerator(owner: Variable, value: Scalar): string {
  const { values = [], ignoresCase } = owner.traits.type as UserType;
  const text = toText(value);
  const found = values.find((name) => name === text || (ignoresCase && name.toLowerCase() === text.toLowerCase()));
  return found ?? fail(`${owner.fullName}: invalid value ${text}`);
}

/** Base64 data, cut or padded to `size` bytes. */
function sized(text: string, size: number | undefined): string {
  const data = Buffer.concat(text.split(/(?<==)(?!=)/).map((piece) => Buffer.from(piece, 'base64')));
  return (size ? Buffer.concat([data], size) : data).toString('base64');
}

/** The characters of a text, each with the columns that it takes. A control character takes none. */
function columns(task: Task, text: string): { character: string; width: number }[] {
  const whole = characters(task, text);
  return Array.from({ length: whole.length }, (_, index) => {
    const character = whole.slice(index, index + 1);
    const code = character.codePointAt(0) as number;
    return {
      character,
      width: (code >= 32 && code < 127) || isRawByte(code) ? 1 : Math.max(posix().characterWidth(code), 0),
    };
  });
}

function justify(task: Task, owner: Variable, value: string): string {
  const { flags } = owner;
  if (!owner.traits.width && value !== '') {
    // The first value sets the width, if the declaration did not.
    task.versions.touch(owner);
    owner.traits = { ...owner.traits, width: columns(task, value).reduce((sum, { width }) => sum + width, 0) };
  }
  const left = (flags & Flag.Left) !== 0;
  const trimmed = value.replace(!(flags & Flag.Zeros) ? /^ +/ : left ? /^ *0*/ : /^ *(?:0+(?=\d))?/, '');
  const cells = columns(task, left ? trimmed : trimmed.replace(/ +$/, ''));
  let [text, gap] = ['', owner.traits.width ?? 0];
  for (const { character, width } of left ? cells : cells.reverse()) {
    if (width > gap) break;
    gap -= width;
    text = left ? concat(text, character) : concat(character, text);
  }
  return left ? text + ' '.repeat(gap) : (flags & Flag.Zeros && /^\d/.test(trimmed) ? '0' : ' ').repeat(gap) + text;
}

/** What a script reads from a variable with the attributes of `owner` that stores `value`. */
export function present(task: Task, owner: Variable, value: Scalar): Scalar {
  const { flags, traits } = owner;
  if (!(flags & Flag.Numeric) || typeof value === 'string' || value instanceof Form) return value;
  let shown = value as Scalar;
  if (flags & Flag.Float) {
    const conversion = ({ F: 'f', E: 'g', X: 'a' } as const)[traits.notation ?? 'E'];
    shown = formatShellFloat(
      toFloat(value),
      conversion,
      traits.digits ?? (conversion === 'a' ? HEXADECIMAL_DIGITS : DEFAULT_PRECISION),
    );
  } else if (flags & (Flag.Based | Flag.Unsigned)) {
    const unsigned = BigInt.asUintN(flags & Flag.Unsigned ? integerBits(flags) : 64, BigInt(toInteger(value)));
    shown =
      flags & Flag.Based ? `${traits.digits}#${digitsInBase(unsigned, traits.digits as number)}` : String(unsigned);
  }
  return flags & Flag.Justified ? justify(task, owner, toText(shown)) : shown;
}
