// The options of `typeset`, and the attributes that they stand for.
import { fail } from '../../../vm/errors.ts';
import type { AttributeChange } from '../../../vm/variables/declare.ts';
import { Flag, type Traits } from '../../../vm/variables/variable.ts';
import { type OptionValues, USAGE_STATUS } from '../../builtin.ts';

export const OPTIONS = {
  indexed: { flag: 'a', bracketed: true, help: 'an indexed array' },
  binary: { flag: 'b', help: 'binary data, as base64' },
  functions: { flag: 'f', help: 'the names are functions' },
  global: { flag: 'g', help: 'not local to the function' },
  integer: { flag: 'i', number: 'base', help: 'an integer' },
  lower: { flag: 'l', help: 'lower case; with a number, long' },
  move: { flag: 'm', help: 'the value names a variable to move here' },
  reference: { flag: 'n', help: 'a reference to the variable that the value names' },
  print: { flag: 'p', help: 'write commands that declare the names again' },
  readonly: { flag: 'r', help: 'read only' },
  short: { flag: 's', help: 'with a number, short' },
  tagged: { flag: 't', help: 'tagged; with -f, traced' },
  upper: { flag: 'u', help: 'upper case; with -i, unsigned; with -f, to be loaded' },
  exported: { flag: 'x', help: 'exported' },
  associative: { flag: 'A', help: 'an associative array' },
  compound: { flag: 'C', help: 'a compound variable' },
  E: { flag: 'E', number: 'digits', help: 'a float with this many significant digits' },
  F: { flag: 'F', number: 'digits', help: 'a float with this many decimal places' },
  hostname: { flag: 'H', help: 'a file name of the host system' },
  left: { flag: 'L', number: 'width', help: 'left justified' },
  mapping: { flag: 'M', argument: 'mapping', help: 'mapped by tolower or toupper' },
  right: { flag: 'R', number: 'width', help: 'right justified' },
  static: { flag: 'S', help: 'kept from one call to the next, or shared by a type' },
  type: { flag: 'T', help: 'define a type' },
  X: { flag: 'X', number: 'digits', help: 'a float in hexadecimal' },
  zeros: { flag: 'Z', number: 'width', help: 'filled with zeros' },
  description: { flag: 'h', argument: 'text', help: 'describes a field of a type' },
} as const;

export type TypesetOptions = OptionValues<typeof OPTIONS>;

const FLAGS: { [Name in keyof typeof OPTIONS]?: Flag } = {
  binary: Flag.Binary,
  integer: Flag.Integer,
  readonly: Flag.Readonly,
  tagged: Flag.Tagged,
  exported: Flag.Export,
  E: Flag.Float,
  F: Flag.Float,
  X: Flag.Float,
  hostname: Flag.Hostname,
  left: Flag.Left,
  right: Flag.Right,
  zeros: Flag.Zeros,
};

const MAPPINGS: Record<string, Flag> = { tolower: Flag.Lower, toupper: Flag.Upper };

const given = (value: unknown): boolean => value !== undefined && value !== false;
const numberIn = (...values: unknown[]): number | undefined => values.find((value) => typeof value === 'number');

export function attributeChange(options: TypesetOptions): AttributeChange {
  const change = { add: 0, remove: 0 };
  const note = (value: unknown, flag: number): void => {
    if (value !== undefined) change[value === false ? 'remove' : 'add'] |= flag;
  };
  for (const name in options) note(options[name as keyof TypesetOptions], FLAGS[name as keyof TypesetOptions] ?? 0);
  const numeric = (change.add & Flag.Numeric) !== 0;
  if (change.add & Flag.Float) change.add &= ~Flag.Integer;
  if (!options.short || !numeric) note(options.lower, numeric ? Flag.Long : Flag.Lower);
  if (!(change.add & Flag.Float)) note(options.upper, numeric ? Flag.Unsigned : Flag.Upper);
  if (numeric) note(options.short, Flag.Short);
  if (change.add & Flag.Upper) change.add &= ~Flag.Lower;
  if (options.mapping !== undefined)
    note(true, MAPPINGS[options.mapping] ?? fail(`${options.mapping}: unknown mapping name`));
  if (numeric && change.add & Flag.Justified)
    fail('options -i, -F, -E and -X cannot be combined with -L, -R or -Z', USAGE_STATUS);
  if (change.add & Flag.Left) change.add &= ~Flag.Right;
  else if (change.add & Flag.Zeros) change.add |= Flag.Right;
  if (change.remove & Flag.Justified) change.remove |= Flag.Zeros | (change.remove & Flag.Zeros ? Flag.Right : 0);
  if (change.remove & Flag.Numeric) change.remove |= Flag.Numeric;

  let traits: Traits = {};
  if (change.add & Flag.Justified) traits = { width: numberIn(options.left, options.right, options.zeros) };
  if (change.add & Flag.Float) {
    const notation = (['X', 'F', 'E'] as const).find((letter) => given(options[letter]));
    traits = { notation, digits: numberIn(options.X, options.F, options.E) };
  } else if (change.add & Flag.Integer) {
    const base = numberIn(options.integer) ?? 10;
    if (base !== 10 && base >= 2 && base <= 64) change.add |= Flag.Based;
    traits = { digits: base };
  }
  return { ...change, traits };
}
