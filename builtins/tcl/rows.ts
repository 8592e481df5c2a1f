// A Tcl command is a row: its name, its arguments as the usage message shows them, and its function.
// How many arguments it takes is read from the usage, so a function is called only with a number that it can use.
import { raise } from '../../vm/tcl/completion.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import type { Outcome, Run } from '../../vm/tcl/namespace.ts';
import { Relayed, wrongArguments } from '../../vm/tcl/usage.ts';
import type { Scalar } from '../../vm/value.ts';
import { arity } from '../arity.ts';

/** `refuse` raises the usage error, for what counting cannot tell. */
export type Action = (interp: Interp, args: Scalar[], refuse: () => never, name: Scalar) => Outcome;

/** The counts are given only where the usage would mislead. */
export type Row = readonly [usage: string, action: Action, least?: number, most?: number];

export type Rows = Record<string, Row>;

export const MANY = Number.POSITIVE_INFINITY;

const OPTIONAL = /\?[^?]*\?/g;

export function fromRow([usage, action, ...counts]: Row): Run {
  const refuses = action.length > 2;
  const refusal = (name: Scalar) => (): never => wrongArguments(name, usage);
  // Most actions take no `refuse`, and making one for each call would cost as much as they do.
  const generalRefusal = refusal('');
  // The usage is read at the first call, which most commands never get.
  let [least, most] = [MANY, -1];
  const check = (count: number, name: Scalar): void => {
    const [fewest, greatest] = arity(usage, OPTIONAL);
    [least = fewest, most = greatest] = counts;
    if (count < least || count > most) wrongArguments(name, usage);
  };
  return (interp, args, name) => {
    if (args.length < least || args.length > most) check(args.length, name);
    return action(interp, args, refuses ? refusal(name) : generalRefusal, name);
  };
}

/** `a, b, or c` */
export function alternatives(names: readonly string[], comma = names.length > 2): string {
  return names.length < 2 ? names.join('') : `${names.slice(0, -1).join(', ')}${comma ? ',' : ''} or ${names.at(-1)}`;
}

export function prefixed<Name extends string>(word: string, names: readonly Name[]): Name[] {
  return names.includes(word as Name) ? [word as Name] : names.filter((name) => name.startsWith(word));
}

/** The one of `names` that a word spells, or starts unless it must be `exact`. */
export function choose<const Name extends string>(
  value: Scalar,
  names: readonly Name[],
  kind = 'option',
  exact = false,
): Name {
  const word = `${value}`;
  if (names.includes(word as Name)) return word as Name;
  const matches = exact ? [] : prefixed(word, names);
  if (matches.length === 1 && word !== '') return matches[0];
  const cause = names.length === 0 ? 'no valid options' : `must be ${alternatives(names)}`;
  return raise(
    `${matches.length > 1 ? 'ambiguous' : 'bad'} ${kind} "${word}": ${cause}`,
    'TCL',
    'LOOKUP',
    'INDEX',
    kind,
    word,
  );
}

/** A command whose first argument picks a row. Unlike an ensemble, it cannot be extended. */
export function subcommands(usage: string, rows: Rows, kind = 'option'): Row {
  const names = Object.keys(rows);
  const runs = new Map(names.map((name) => [name, fromRow(rows[name])]));
  const action: Action = (interp, args, _, name) => {
    const chosen = choose(args[0], names, kind);
    return (runs.get(chosen) as Run)(interp, args.slice(1), new Relayed(chosen, name, [chosen]));
  };
  return [usage, action, 1, MANY];
}

/** For an action that has no result. */
export function done(..._effects: unknown[]): '' {
  return '';
}

export function pairs<Item>(items: readonly Item[]): [Item, Item][] {
  return Array.from({ length: items.length >> 1 }, (_, index) => [items[2 * index], items[2 * index + 1]]);
}
