// The commands on variables, lists and strings that are common enough to be instructions.
import type { Operand } from '../emitter.ts';
import { CONTROL_INLINERS, dictLoop } from './control.ts';
import { literalText } from './tree.ts';
import { type Inliner, UNWANTED } from './unit.ts';

/** A command that changes a variable by one value, which is `implied` if it is left out. */
const update =
  (service: 'TclIncrement' | 'TclAppendItem', implied?: number): Inliner =>
  (unit, args, target) => {
    const place = args.length === 2 || (args.length === 1 && implied !== undefined) ? unit.place(args[0]) : undefined;
    if (place === undefined) return undefined;
    const value = args[1] ? unit.word(args[1]) : unit.out.constant(implied);
    unit.out.emit(service, target, ...unit.operands(place), value);
    return target;
  };

/** Likewise, for a part of a scalar variable's value, which the second word picks. */
const updatePart =
  (service: 'TclSetItem' | 'TclSetEntry' | 'TclIncrementEntry', implied?: number): Inliner =>
  (unit, args, target) => {
    const { out } = unit;
    const name = args.length === 3 || (args.length === 2 && implied !== undefined) ? literalText(args[0]) : undefined;
    if (name === undefined || name.includes('(')) return undefined;
    const [part, value] = [unit.word(args[1]), args[2] ? unit.word(args[2]) : out.constant(implied)];
    out.emit(service, target, out.value('Ref', out.variable(name)), part, value);
    return target;
  };

/** Likewise, for a command of `EDITS` that has at least `least` words after the name of its variable. */
const edit =
  (command: string, least: number): Inliner =>
  (unit, [first, ...rest], target) => {
    const { out } = unit;
    const name = rest.length >= least ? literalText(first) : undefined;
    if (name === undefined || name.includes('(')) return undefined;
    const words = out.value('NewList');
    for (const word of rest) out.scoped(() => out.effect('TclPush', words, unit.word(word)));
    out.emit('TclEdit', target, out.value('Ref', out.variable(name)), out.constant(command), words);
    return target;
  };

const either =
  (first: Inliner, second: Inliner): Inliner =>
  (unit, args, target) =>
    first(unit, args, target) ?? second(unit, args, target);

/** Each word after the first picks a part of what the one before it has picked. */
const path =
  (service: 'TclItem' | 'TclDictGet'): Inliner =>
  (unit, args, target) => {
    if (args.length < 2) return undefined;
    const [whole, ...steps] = args.map((word) => unit.word(word));
    const last = steps.pop() as Operand;
    const inner = steps.reduce((outer, step) => unit.out.value(service, outer, step), whole);
    unit.out.emit(service, target, inner, last);
    return target;
  };

const append: Inliner = (unit, [first, ...rest], target) => {
  const place = rest.length > 0 ? unit.place(first) : undefined;
  if (place === undefined) return undefined;
  for (const tail of rest.map((word) => unit.word(word)))
    unit.out.emit('TclAppend', target, ...unit.operands(place), tail);
  return target;
};

const unary =
  (service: 'TclLength' | 'TclCharacterCount'): Inliner =>
  (unit, args, target) => {
    if (args.length !== 1) return undefined;
    unit.out.emit(service, target, unit.word(args[0]));
    return target;
  };

const binary =
  (service: 'TclIndex' | 'TclCharacter' | 'TclHasKey' | 'TclSameText'): Inliner =>
  (unit, args, target) => {
    if (args.length !== 2) return undefined;
    unit.out.emit(service, target, unit.word(args[0]), unit.word(args[1]));
    return target;
  };

const ensemble =
  (subcommands: Record<string, Inliner>): Inliner =>
  (unit, args, target) => {
    const name = args[0] && literalText(args[0]);
    return name && Object.hasOwn(subcommands, name) ? subcommands[name](unit, args.slice(1), target) : undefined;
  };

const DATA_INLINERS: Record<string, Inliner> = {
  incr: update('TclIncrement', 1),
  append,
  lappend: either(update('TclAppendItem'), edit('lappend', 2)),
  lset: either(updatePart('TclSetItem'), edit('lset', 3)),
  llength: unary('TclLength'),
  lindex: either(binary('TclIndex'), path('TclItem')),
  string: ensemble({ length: unary('TclCharacterCount'), index: binary('TclCharacter'), equal: binary('TclSameText') }),
  dict: ensemble({
    get: path('TclDictGet'),
    exists: binary('TclHasKey'),
    for: dictLoop,
    unset: edit('dict unset', 1),
    append: edit('dict append', 1),
    lappend: edit('dict lappend', 1),
    set: either(updatePart('TclSetEntry'), edit('dict set', 3)),
    incr: updatePart('TclIncrementEntry', 1),
  }),

  info: ensemble({
    exists(unit, args, target) {
      const place = args.length === 1 ? unit.place(args[0]) : undefined;
      if (place) unit.out.emit('TclExists', target, ...unit.operands(place));
      return place && target;
    },
  }),

  set(unit, args, target) {
    const place = args.length === 1 || args.length === 2 ? unit.place(args[0]) : undefined;
    return place && (args[1] ? unit.write(place, unit.word(args[1]), target) : unit.read(place, target));
  },

  lassign(unit, [source, ...words], target) {
    const names = words.map((word) => literalText(word));
    if (target !== UNWANTED || source === undefined || names.includes(undefined)) return undefined;
    const { out } = unit;
    const items = out.value('TclList', out.value('TclItems', unit.word(source)));
    names.forEach((name, index) => {
      out.scoped(() => unit.write(unit.named(name as string), out.value('TclIndex', items, out.constant(index))));
    });
    return target;
  },
};

export const INLINERS = new Map(Object.entries({ ...CONTROL_INLINERS, ...DATA_INLINERS }));
