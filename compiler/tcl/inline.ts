// The commands on variables, lists and strings that are common enough to be instructions.
import { CONTROL_INLINERS } from './control.ts';
import { literalText } from './tree.ts';
import { type Inliner, UNWANTED } from './unit.ts';

/** A command that changes a variable by one value, which is `implied` if it is left out. */
const update =
  (service: 'TclIncrement' | 'TclAppend' | 'TclAppendItem', implied?: number): Inliner =>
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

const unary =
  (service: 'TclLength' | 'TclCharacterCount'): Inliner =>
  (unit, args, target) => {
    if (args.length !== 1) return undefined;
    unit.out.emit(service, target, unit.word(args[0]));
    return target;
  };

const binary =
  (service: 'TclIndex' | 'TclCharacter' | 'TclDictGet' | 'TclSameText'): Inliner =>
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
  append: update('TclAppend'),
  lappend: update('TclAppendItem'),
  lset: updatePart('TclSetItem'),
  llength: unary('TclLength'),
  lindex: binary('TclIndex'),
  string: ensemble({ length: unary('TclCharacterCount'), index: binary('TclCharacter'), equal: binary('TclSameText') }),
  dict: ensemble({
    get: binary('TclDictGet'),
    set: updatePart('TclSetEntry'),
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
