// TclOO's root classes, and the commands that methods use.

import type { Steps } from '../../../vm/tasks/frame.ts';
import { isError, raise } from '../../../vm/tcl/completion.ts';
import { finish, type Interp } from '../../../vm/tcl/interp.ts';
import { Level, ProcedureLevel } from '../../../vm/tcl/level.ts';
import { concatenate, itemsOf, list } from '../../../vm/tcl/list.ts';
import type { Outcome } from '../../../vm/tcl/namespace.ts';
import { Relayed } from '../../../vm/tcl/usage.ts';
import type { Scalar } from '../../../vm/value.ts';
import { copyContents } from '../../../vm/variables/structure.ts';
import { Flag, type Variable } from '../../../vm/variables/variable.ts';
import { defineProcedure } from '../procedures.ts';
import { alternatives, choose, fromRow, type Rows } from '../rows.ts';
import { declareVariable, importVariable, namespaceAccess } from '../variables.ts';
import { addMethod, classDefinitionRows, definerRows, objectDefinitionRows, SLOTS, slotRows } from './define.ts';
import { describeChain } from './info.ts';
import { Call, Class, CONSTRUCTOR, type Definitions, type Method, methodNames } from './model.ts';
import { Objects } from './objects.ts';

/** The level of `my eval`, where `self` works as it does in a method. */
class ObjectLevel extends Level {
  method!: Call;
}

function currentCall({ level }: Interp, name: Scalar): Call {
  const call = level instanceof ProcedureLevel || level instanceof ObjectLevel ? level.method : undefined;
  return (
    (call as Call | undefined) ??
    raise(`${name} may only be called from inside a method`, 'TCL', 'OO', 'CONTEXT_REQUIRED')
  );
}

type NativeMethod = [usage: string, action: (interp: Interp, call: Call, args: Scalar[], name: Scalar) => Outcome];

function native(interp: Interp, [usage, action]: NativeMethod): Partial<Method> {
  let current: Call;
  const run = fromRow([usage, (_, args, _refuse, name) => action(interp, current, args, name)]);
  return {
    run(call, word, args, skipped) {
      current = call;
      return run(interp, args.slice(skipped), new Relayed(word, word, args.slice(0, skipped)));
    },
  };
}

/** The first `naming` arguments name the object and its namespace. */
const creator = (usage: string, naming: number): NativeMethod => [
  usage,
  (interp, { object }, args, called) => {
    const objects = interp.state(Objects);
    const names = args.slice(0, naming).map(String);
    if (names.includes(''))
      raise(`${names[0] === '' ? 'object' : 'namespace'} name must not be empty`, 'TCL', 'OO', 'EMPTY_NAME');
    const type = object.asClass ?? raise(`object "${object.name}" is not a class`, 'TCL', 'OO', 'INSTANTIATE_NONCLASS');
    const { caller, consumed } = called as Relayed;
    return objects.construct(
      objects.allocate(type, ...names),
      caller,
      [...consumed, ...args],
      consumed.length + naming,
    );
  },
];

const CLASS_METHODS: Record<string, NativeMethod> = {
  create: creator('objectName ?arg ...?', 1),
  new: creator('?arg ...?', 0),
  createWithNamespace: creator('objectName namespaceName ?arg ...?', 2),
};

/** Gives the object the procedures and variables of another. */
function cloned(interp: Interp, { object: { space } }: Call, [name]: Scalar[]): Scalar {
  const source = interp.state(Objects).named(name).space;
  for (const [key, { procedure }] of source.commands) if (procedure) defineProcedure(interp, space, key, procedure);
  for (const [key, variable] of source.variables.byName) {
    if (!variable.isSet) continue;
    const copy = space.variables.get(key);
    interp.machine.versions.touch(copy);
    copyContents(interp.task, variable, copy);
    copy.flags = variable.flags & ~Flag.Hooked;
  }
  return '';
}

const OBJECT_METHODS: Record<string, NativeMethod> = {
  '<cloned>': ['originObject', cloned],
  destroy: [
    '',
    function* (interp, { object }) {
      const objects = interp.state(Objects);
      try {
        yield* finish(objects.destruct(object));
      } finally {
        objects.destroy(object);
      }
      return '';
    },
  ],
  eval: [
    'arg ?arg ...?',
    (interp, method, args, name) => {
      const level = Object.assign(new ObjectLevel(interp, method.object.space, interp.level, name, ['eval', ...args]), {
        method,
      });
      const who = `${name}` === 'my' ? 'my' : method.object.name;
      return interp.evaluate(args.length === 1 ? args[0] : concatenate(args), level, `in "${who} eval" script line %d`);
    },
  ],
  unknown: [
    'method ?arg ...?',
    (_, { object }, [wanted], name) => {
      const names = methodNames(object.own, object.type, `${name}` !== 'my');
      const message =
        names.length === 0
          ? `object "${object.name}" has no visible methods`
          : `unknown method "${wanted}": must be ${alternatives(names, false)}`;
      return raise(message, 'TCL', 'LOOKUP', 'METHOD', wanted);
    },
  ],
  variable: [
    '?varName ...?',
    (interp, { object }, names) => {
      for (const name of names.map(String)) {
        if (name.includes('::'))
          raise(`variable name "${name}" illegal: must not contain namespace separator`, 'TCL', 'UPVAR', 'INVERTED');
        const { base, element } = namespaceAccess(interp, object.space, name, 'define');
        if (element !== undefined)
          raise(`can't define "${name}": name refers to an element in an array`, 'TCL', 'UPVAR', 'LOCAL_ELEMENT');
        declareVariable(interp, base as Variable);
        importVariable(interp.level, name, base as Variable);
      }
      return '';
    },
  ],
  varname: [
    'varName',
    (interp, { object }, [word]) => {
      const name = `${word}`;
      declareVariable(interp, namespaceAccess(interp, object.space, name, 'refer to').base as Variable);
      return name.startsWith('::') ? name : object.space.qualify(name);
    },
  ],
};

const kindOf = ({ name }: Method): string => (/^<(con|de)structor>$/.test(name) ? name.slice(1, -1) : 'method');

/** The next method runs at the level of this one's caller, so that `upvar` in it reaches the same place. */
function proceed(
  interp: Interp,
  { object, chain }: Call,
  index: number,
  name: Scalar,
  args: Scalar[],
  skipped: number,
): Outcome {
  const from = interp.level.parent as Level;
  const call = new Call(object, chain, index, from);
  const follow = (): Outcome => interp.state(Objects).follow(call, name, args, skipped);
  return call.method.procedure ? follow() : interp.within(from, follow);
}

const SELF = ['call', 'caller', 'class', 'filter', 'method', 'namespace', 'next', 'object', 'target'] as const;

function self(interp: Interp, [word = 'object']: Scalar[], _: unknown, name: Scalar): Scalar {
  const { object, chain, index, method } = currentCall(interp, name);
  const unmatched = (message: string): never => raise(message, 'TCL', 'OO', 'UNMATCHED_CONTEXT');
  const filterOf = (): Definitions => chain.links[index].filterOf ?? unmatched('not inside a filtering context');
  const place = (one: Method | undefined): Scalar => list(one ? [one.holder.object.name, one.name] : []);
  switch (choose(word, SELF, 'subcommand')) {
    case 'object':
      return object.name;
    case 'namespace':
      return object.space.fullName;
    case 'class':
      return method.holder instanceof Class ? method.holder.object.name : unmatched('method not defined by a class');
    case 'method':
      return method.name;
    case 'call':
      return list([describeChain(chain), index]);
    case 'next':
      return place(chain.links[index + 1]?.method);
    case 'filter':
      return list([filterOf().object.name, filterOf().kind, method.name]);
    case 'target':
      return filterOf() && place(chain.links.find((link) => !link.filterOf)?.method);
    case 'caller': {
      const caller =
        (interp.level.parent as Partial<ObjectLevel>).method ??
        raise('caller is not an object', 'TCL', 'OO', 'CONTEXT_REQUIRED');
      return list([caller.method.holder.object.name, caller.object.name, caller.method.name]);
    }
  }
}

const helperRows: Rows = {
  self: ['subcommand', self, 0, 1],
  next: [
    '?arg ...?',
    (interp, args, _, name) => {
      const call = currentCall(interp, name);
      if (call.index + 1 < call.chain.links.length) return proceed(interp, call, call.index + 1, name, args, 0);
      return interp.deleted ? '' : raise(`no next ${kindOf(call.method)} implementation`, 'TCL', 'OO', 'NOTHING_NEXT');
    },
  ],
  nextto: [
    'class ?arg...?',
    (interp, args, _, name) => {
      const call = currentCall(interp, name);
      const type = interp.state(Objects).classNamed(args[0]);
      const index = call.chain.links.findLastIndex(({ method, filterOf }) => method.holder === type && !filterOf);
      if (index > call.index) return proceed(interp, call, index, name, args, 1);
      const kind = kindOf(call.method);
      if (index >= 0)
        raise(`${kind} implementation by "${args[0]}" not reachable from here`, 'TCL', 'OO', 'CLASS_NOT_REACHABLE');
      return raise(`${kind} has no non-filter implementation by "${args[0]}"`, 'TCL', 'OO', 'CLASS_NOT_THERE');
    },
  ],
};

function* copy(interp: Interp, [sourceName, name = '', spaceName = '']: Scalar[]): Steps<Scalar> {
  const objects = interp.state(Objects);
  const source = objects.named(sourceName);
  if (source.asClass === objects.meta) raise('may not clone the class of classes', 'TCL', 'OO', 'CLONING_CLASS');
  if (spaceName !== '' && interp.findNamespace(`${spaceName}`, interp.level.space))
    raise(`${spaceName} refers to an existing namespace`);
  const object = objects.allocate(source.type, `${name}` || undefined, `${spaceName}` || undefined);
  const copyDefinitions = (from: Definitions, holder: Definitions): void => {
    for (const [key, method] of from.methods) holder.methods.set(key, { ...method, holder });
    Object.assign(holder, { filters: from.filters, variables: from.variables });
    objects.setMixins(holder, from.mixins);
  };
  copyDefinitions(source.own, object.own);
  if (source.asClass && object.asClass) {
    copyDefinitions(source.asClass, object.asClass);
    objects.setSuperclasses(object.asClass, source.asClass.superclasses);
    for (const [key, method] of source.asClass.special)
      object.asClass.special.set(key, { ...method, holder: object.asClass });
  }
  try {
    yield* finish(objects.invoke(object, false, object.name, ['<cloned>', source.name]));
  } catch (thrown) {
    objects.destroy(object);
    throw isError(thrown) ? thrown.note('while performing post-copy callback') : thrown;
  }
  return object.name;
}

/** A slot is an object, so that scripts can make their own. Its operations are written in terms of `Get` and `Set`. */
function installSlots(interp: Interp, objects: Objects): void {
  const my = ({ object }: Call, ...words: Scalar[]) => finish(objects.invoke(object, false, 'my', words));
  const unimplemented = (usage: string): NativeMethod => [usage, () => raise('unimplemented')];
  const methods: Record<string, NativeMethod> = {
    Get: unimplemented(''),
    Set: unimplemented('list'),
    '-set': ['...', (_, call, items) => my(call, 'Set', list(items))],
    '-clear': ['', (_, call) => my(call, 'Set', '')],
    '-append': [
      '...',
      function* (_, call, items) {
        return yield* my(call, 'Set', list([...itemsOf(yield* my(call, 'Get')), ...items]));
      },
    ],
    unknown: [
      '...',
      (_, call, args, name) =>
        `${args[0]}`[0] === '-'
          ? OBJECT_METHODS.unknown[1](interp, call, args, name)
          : my(call, '--default-operation', ...args),
    ],
  };
  const type = objects.allocate(objects.meta, '::oo::Slot').asClass as Class;
  for (const [name, method] of Object.entries(methods))
    addMethod(type, name, { ...native(interp, method), exported: name[0] === '-' });
  addMethod(type, 'destroy', { exported: false });
  addMethod(type, '--default-operation', objects.forwarding(['my', '-append']));
  for (const [name, slot] of Object.entries(SLOTS)) {
    for (const forClass of name === 'superclass' ? [true] : [true, false]) {
      const { own } = objects.allocate(type, `::oo::${forClass ? 'define' : 'objdefine'}::${name}`);
      for (const [key, [usage, action]] of Object.entries(slotRows(slot, forClass))) {
        addMethod(
          own,
          key,
          native(interp, [usage, (_, _call, args) => (action as (...all: unknown[]) => Outcome)(interp, args)]),
        );
      }
      if (slot.implied === '-set') addMethod(own, '--default-operation', objects.forwarding(['my', '-set']));
    }
  }
}

/** By namespace. */
export const OBJECT_COMMANDS: Record<string, Rows> = {
  oo: { ...definerRows, copy: ['sourceName ?targetName? ?targetNamespace?', copy] },
  'oo::Helpers': helperRows,
  'oo::define': classDefinitionRows,
  'oo::objdefine': objectDefinitionRows,
};

export function installObjects(interp: Interp): void {
  const objects = interp.state(Objects);
  const root = objects.allocate(undefined, '::oo::object');
  objects.root = root.asClass as Class;
  const meta = objects.allocate(undefined, '::oo::class');
  objects.meta = meta.asClass as Class;
  for (const object of [root, meta]) objects.meta.instances.add(Object.assign(object, { type: objects.meta }));
  for (const [holder, methods] of [
    [objects.root, OBJECT_METHODS],
    [objects.meta, CLASS_METHODS],
  ] as const) {
    for (const [name, method] of Object.entries(methods)) {
      addMethod(holder, name, { ...native(interp, method), exported: /^(destroy|create|new)$/.test(name) });
    }
  }
  addMethod(meta.own, 'new', { exported: false });
  const runDefinition: NativeMethod = [
    '?definitionScript?',
    (_, { object }, [script]) => (script === undefined ? '' : interp.call(['::oo::define', object.name, script])),
  ];
  objects.meta.special.set(CONSTRUCTOR, {
    name: CONSTRUCTOR,
    holder: objects.meta,
    exported: true,
    ...native(interp, runDefinition),
  });
  installSlots(interp, objects);
  for (const name of ['::oo::define', '::oo::objdefine']) interp.namespace(name).unknown = '::oo::UnknownDefinition';
  interp.namespace('::oo').exports = ['[a-z]*'];
  interp.setGlobal('::oo::version', '1.1.0');
  interp.setGlobal('::oo::patchlevel', '1.1.0');
}
