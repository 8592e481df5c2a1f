// oo::define and oo::objdefine, and the commands of their scripts.
import { ellipsis, raise } from '../../../vm/tcl/completion.ts';
import { Role } from '../../../vm/tcl/frame.ts';
import type { Interp } from '../../../vm/tcl/interp.ts';
import { Level } from '../../../vm/tcl/level.ts';
import { itemsOf, list, textsOf } from '../../../vm/tcl/list.ts';
import type { Namespace, Outcome } from '../../../vm/tcl/namespace.ts';
import { Procedure } from '../../../vm/tcl/procedure.ts';
import { Relayed } from '../../../vm/tcl/usage.ts';
import type { Scalar } from '../../../vm/value.ts';
import { originOf } from '../frames.ts';
import { done, prefixed, type Row, type Rows } from '../rows.ts';
import { Class, CONSTRUCTOR, DESTRUCTOR, type Definitions, type Instance, type Method } from './model.ts';
import { Objects } from './objects.ts';

class DefinitionLevel extends Level {
  object!: Instance;
}

const misuse = (message: string, code = 'MONKEY_BUSINESS'): never => raise(message, 'TCL', 'OO', code);

function subjectOf({ level }: Interp): Instance {
  if (!(level instanceof DefinitionLevel)) {
    return misuse(
      'this command may only be called from within the context of an ::oo::define or ::oo::objdefine command',
    );
  }
  return level.object.deleted ? misuse('this command cannot be called when the object has been deleted') : level.object;
}

/** What is being defined, on the understanding that it is about to change. */
function holderOf(interp: Interp, forClass: boolean): Definitions {
  const object = subjectOf(interp);
  interp.state(Objects).epoch++;
  return forClass ? (object.asClass ?? misuse('attempt to misuse API')) : object.own;
}

/** Classes are named as they would be where the definition was called. */
function classNamed(interp: Interp, name: Scalar, complaint: string): Class {
  let { level } = interp;
  while (level instanceof DefinitionLevel) level = level.parent as Level;
  return interp.state(Objects).classNamed(name, level.space, complaint);
}

function define(
  interp: Interp,
  object: Instance,
  kind: string,
  word: Scalar,
  args: Scalar[],
  skipped: number,
): Outcome {
  const space = interp.namespace(kind === 'class' ? '::oo::define' : '::oo::objdefine');
  const level = Object.assign(new DefinitionLevel(interp, space, interp.level, word, args), { object });
  const [first, ...rest] = args.slice(skipped);
  if (rest.length === 0)
    return interp.evaluate(first, level, `in definition script for ${kind} "${ellipsis(object.name, 30)}" line %d`);
  const name = commandIn(space, `${first}`) ?? `${first}`;
  return interp.call([new Relayed(name, word, args.slice(0, skipped + 1)), ...rest], level, Role.Call);
}

function commandIn(space: Namespace, word: string): string | undefined {
  const matches = word === '' ? [] : prefixed(word, [...space.commands.keys()]);
  return matches.length === 1 ? space.qualify(matches[0]) : undefined;
}

export function addMethod(holder: Definitions, name: string, parts: Partial<Method>): void {
  holder.methods.set(name, { name, holder, exported: /^[a-z]/.test(name), ...parts });
}

function scripted(interp: Interp, parameters: Scalar, body: Scalar): Partial<Method> {
  const procedure = new Procedure(parameters, body);
  let caller = interp.task.code;
  while (caller && 'role' in caller && caller.role === Role.Call) caller = caller.outer;
  procedure.origin = originOf(caller, body);
  return interp.state(Objects).scripted(procedure);
}

function takeMethod({ methods }: Definitions, name: string): Method {
  const method = methods.get(name) ?? raise(`method ${name} does not exist`, 'TCL', 'LOOKUP', 'METHOD', name);
  methods.delete(name);
  return method;
}

function methodRows(forClass: boolean): Rows {
  const exporting = (exported: boolean): Row => [
    'name ?name ...?',
    (interp, names) => {
      const holder = holderOf(interp, forClass);
      for (const name of names.map(String)) addMethod(holder, name, { ...holder.methods.get(name), exported });
      return '';
    },
  ];
  return {
    export: exporting(true),
    unexport: exporting(false),
    method: [
      'name args body',
      (interp, [name, parameters, body]) =>
        done(addMethod(holderOf(interp, forClass), `${name}`, scripted(interp, parameters, body))),
    ],
    forward: [
      'name cmdName ?arg ...?',
      (interp, [name, ...prefix]) =>
        done(addMethod(holderOf(interp, forClass), `${name}`, interp.state(Objects).forwarding(prefix))),
    ],
    deletemethod: [
      'name ?name ...?',
      (interp, names) => done(names.map((name) => takeMethod(holderOf(interp, forClass), `${name}`))),
    ],
    renamemethod: [
      'oldName newName',
      (interp, args) => {
        const [from, name] = args.map(String);
        const holder = holderOf(interp, forClass);
        if (holder.methods.has(from) && from === name) misuse('cannot rename method to itself', 'RENAME_TO_SELF');
        if (holder.methods.has(from) && holder.methods.has(name))
          misuse(`method called ${name} already exists`, 'RENAME_OVER');
        return done(addMethod(holder, name, { ...takeMethod(holder, from), name }));
      },
    ],
  };
}

function defineSpecial(interp: Interp, name: string, parameters: Scalar, body: Scalar): Scalar {
  const holder = holderOf(interp, true) as Class;
  if (`${body}` === '') holder.special.delete(name);
  else holder.special.set(name, { name, holder, exported: true, ...scripted(interp, parameters, body) });
  return '';
}

export const classDefinitionRows: Rows = {
  ...methodRows(true),
  constructor: [
    'arguments body',
    (interp, [parameters, body]) => defineSpecial(interp, CONSTRUCTOR, parameters, body),
  ] as Row,
  destructor: ['body', (interp, [body]) => defineSpecial(interp, DESTRUCTOR, '', body)],
  self: [
    '?arg ...?',
    (interp, args, _, name) =>
      args.length === 0 ? subjectOf(interp).name : define(interp, subjectOf(interp), 'class object', name, args, 0),
  ],
};

export const objectDefinitionRows: Rows = {
  ...methodRows(false),
  self: ['', (interp) => subjectOf(interp).name],
  class: [
    'className',
    (interp, [name]) => {
      const objects = interp.state(Objects);
      const { object } = holderOf(interp, false);
      if (object.asClass === objects.root) misuse('may not modify the class of the root object class');
      if (object.asClass === objects.meta) misuse('may not modify the class of the class of classes');
      const type = classNamed(interp, name, 'the class of an object must be a class');
      if (type === object.asClass) misuse('may not change classes into an instance of themselves');
      object.type.instances.delete(object);
      object.type = type;
      type.instances.add(object);
      if (type.inherits(objects.meta) && !object.asClass) objects.makeClass(object);
      if (type.inherits(objects.meta) || !object.asClass) return '';
      objects.dissolve(object.asClass);
      object.asClass = undefined;
      return '';
    },
  ],
};

export const definerRows: Rows = {
  define: [
    'className arg ?arg ...?',
    (interp, args, _, name) => {
      const { object } = interp.state(Objects).classNamed(args[0], undefined, `${args[0]} does not refer to a class`);
      return define(interp, object, 'class', name, args, 1);
    },
  ],
  objdefine: [
    'objectName arg ?arg ...?',
    (interp, args, _, name) => define(interp, interp.state(Objects).named(args[0]), 'object', name, args, 1),
  ],
  UnknownDefinition: [
    'name ?arg ...?',
    (interp, [word, ...args]) => {
      const name = commandIn(interp.level.space, `${word}`);
      return interp.forward(name ?? raise(`invalid command name "${word}"`, 'TCL', 'LOOKUP', 'COMMAND', word), args);
    },
  ],
};

const namesOf = (holders: Iterable<Definitions>): Scalar => list(Array.from(holders, ({ object }) => object.name));

export interface Slot {
  /** The operation when none is named. */
  readonly implied: '-set' | '-append';
  get(holder: Definitions): Scalar;
  set(interp: Interp, holder: Definitions, value: Scalar): void;
}

/** The definitions that are lists. */
export const SLOTS: Record<string, Slot> = {
  filter: {
    implied: '-append',
    get: ({ filters }) => list(filters.slice()),
    set: (_, holder, value) => Object.assign(holder, { filters: textsOf(value) }),
  },
  mixin: {
    implied: '-set',
    get: ({ mixins }) => namesOf(mixins),
    set(interp, holder, value) {
      const mixins = itemsOf(value).map((name) => classNamed(interp, name, 'may only mix in classes'));
      if (holder instanceof Class && mixins.some((mixin) => mixin.inherits(holder)))
        misuse('may not mix a class into itself', 'SELF_MIXIN');
      interp.state(Objects).setMixins(holder, mixins);
    },
  },
  superclass: {
    implied: '-set',
    get: (holder) => namesOf((holder as Class).superclasses),
    set(interp, holder, value) {
      const objects = interp.state(Objects);
      const type = holder as Class;
      if (type === objects.root) misuse('may not modify the superclass of the root object');
      const parents = itemsOf(value).map((name) => classNamed(interp, name, 'only a class can be a superclass'));
      if (new Set(parents).size < parents.length)
        misuse('class should only be a direct superclass once', 'REPETITIOUS');
      if (parents.some((parent) => parent.inherits(type)))
        misuse('attempt to form circular dependency graph', 'CIRCULARITY');
      objects.setSuperclasses(
        type,
        parents.length > 0
          ? parents
          : [type !== objects.meta && type.inherits(objects.meta) ? objects.meta : objects.root],
      );
    },
  },
  variable: {
    implied: '-append',
    get: ({ variables }) => list(variables.slice()),
    set(_, holder, value) {
      for (const name of textsOf(value)) {
        const fault = name.includes('::')
          ? 'contain namespace separators'
          : /\(.*\)$/s.test(name) && 'refer to an array element';
        if (fault) misuse(`invalid declared variable name "${name}": must not ${fault}`, 'BAD_DECLVAR');
      }
      holder.variables = [...new Set(textsOf(value))];
    },
  },
};

/** The `Get` and `Set` methods of a slot. */
export function slotRows(slot: Slot, forClass: boolean): Rows {
  return {
    Get: ['', (interp) => slot.get(holderOf(interp, forClass))],
    Set: ['list', (interp, [value]) => done(slot.set(interp, holderOf(interp, forClass), value))],
  };
}
