// The lives of objects, and calls of their methods.
import type { Steps } from '../../../vm/tasks/frame.ts';
import { Code, type Completion, isError, raise } from '../../../vm/tcl/completion.ts';
import { finish, type Interp } from '../../../vm/tcl/interp.ts';
import type { ProcedureLevel } from '../../../vm/tcl/level.ts';
import { type Namespace, type Outcome, tailOf } from '../../../vm/tcl/namespace.ts';
import type { Procedure } from '../../../vm/tcl/procedure.ts';
import { Relayed, wrongArguments } from '../../../vm/tcl/usage.ts';
import type { Scalar } from '../../../vm/value.ts';
import { attempt } from '../control.ts';
import { BackgroundErrors } from '../events.ts';
import { declareVariable } from '../variables.ts';
import { Call, Class, CONSTRUCTOR, chainFor, DESTRUCTOR, type Definitions, Instance, type Method } from './model.ts';

/** A call with no arguments goes to `unknown`, as if it had named a method that cannot exist. */
const NO_METHOD = '\0';

/** Where a method's body has those of the declared variables that it mentions. A parameter hides one. */
interface SharedSlots {
  readonly names: readonly string[];
  readonly places: readonly { index: number; slot: number }[];
}

function sharedSlots({ slotOf, parameterSlots }: Procedure, names: readonly string[]): SharedSlots {
  const places = names.map((name, index) => ({ index, slot: slotOf.get(name) ?? -1 }));
  return { names, places: places.filter(({ slot }) => slot >= 0 && !parameterSlots.includes(slot)) };
}

export class Objects {
  /** Changes with any definition. */
  epoch = 0;
  root!: Class;
  meta!: Class;
  private count = 0;

  constructor(private readonly interp: Interp) {}

  named(name: Scalar, from = this.interp.level.space): Instance {
    const object = this.interp.findCommand(`${name}`, from)?.origin.owner;
    return object instanceof Instance
      ? object
      : raise(`${name} does not refer to an object`, 'TCL', 'LOOKUP', 'OBJECT', name);
  }

  classNamed(name: Scalar, from?: Namespace, complaint = `"${name}" is not a class`): Class {
    return this.named(name, from).asClass ?? raise(complaint, 'TCL', 'LOOKUP', 'CLASS', name);
  }

  /** An object whose constructor has not run. */
  allocate(type: Class | undefined, name?: string, spaceName?: string): Instance {
    const { interp } = this;
    const from = interp.level.space;
    if (name !== undefined && interp.holderOf(name, from)?.commands.has(tailOf(name))) {
      raise(`can't create object "${name}": command already exists with that name`, 'TCL', 'OO', 'OVERWRITE_OBJECT');
    }
    const isGiven = spaceName !== undefined && interp.findNamespace(spaceName, from) === undefined;
    const object = new Instance(isGiven ? interp.namespace(spaceName, from) : this.newSpace(), type as Class);
    const { space } = object;
    space.path = [interp.namespace('::oo::Helpers')];
    const answer = (isPublic: boolean) => (_: Interp, args: Scalar[], word: Scalar) =>
      this.invoke(object, isPublic, word, args);
    object.my = interp.defineIn(space, 'my', answer(false));
    object.command =
      name === undefined
        ? interp.defineIn(space.parent as Namespace, space.name, answer(true))
        : interp.define(name, answer(true), from);
    object.command.owner = object;
    object.command.onDelete = () => this.destroy(object);
    space.onDelete.push(() => this.destroy(object));
    type?.instances.add(object);
    if (!type || type.inherits(this.meta)) this.makeClass(object);
    return object;
  }

  private newSpace(): Namespace {
    const parent = this.interp.namespace('::oo');
    for (;;) {
      const name = `Obj${++this.count}`;
      if (!parent.children.has(name)) return this.interp.childOf(parent, name);
    }
  }

  makeClass(object: Instance): void {
    object.asClass = new Class(object);
    this.setSuperclasses(object.asClass, this.root ? [this.root] : []);
  }

  setSuperclasses(type: Class, superclasses: Class[]): void {
    for (const parent of type.superclasses) parent.subclasses.delete(type);
    type.superclasses = superclasses;
    for (const parent of superclasses) parent.subclasses.add(type);
  }

  setMixins(holder: Definitions, mixins: Class[]): void {
    for (const mixin of holder.mixins) mixin.mixers.delete(holder);
    holder.mixins = mixins;
    for (const mixin of mixins) mixin.mixers.add(holder);
  }

  *construct(object: Instance, word: Scalar, args: Scalar[], skipped: number): Steps<Scalar> {
    const chain = chainFor(object, CONSTRUCTOR, false, this.epoch);
    try {
      if (chain.links.length > 0) yield* finish(this.follow(new Call(object, chain, 0), word, args, skipped));
    } catch (thrown) {
      if (isError(thrown)) this.destroy(object);
      throw thrown;
    }
    return object.deleted ? raise('object deleted in constructor', 'TCL', 'OO', 'STILLBORN') : object.name;
  }

  /** The work of running the destructor, unless that has been done. */
  destruct(object: Instance): Outcome {
    const chain = chainFor(object, DESTRUCTOR, false, this.epoch);
    const due = !object.destructed && chain.links.length > 0 && !this.interp.deleted;
    object.destructed = true;
    return due ? this.follow(new Call(object, chain, 0), '', [], 0) : '';
  }

  /** Its dependants go first: those that inherit from it, mix it in or are instances of it. */
  dissolve(type: Class): void {
    for (const { object } of [...type.mixers, ...type.subclasses]) this.destroy(object);
    for (const instance of [...type.instances]) this.destroy(instance);
    this.setSuperclasses(type, []);
    this.setMixins(type, []);
    this.epoch++;
  }

  destroy(object: Instance): void {
    const { interp } = this;
    if (object.deleted) return;
    object.deleted = true;
    const { asClass, own } = object;
    const isRoot = asClass === this.root || asClass === this.meta;
    if (asClass && !isRoot)
      for (const { object: dependant } of [...asClass.mixers, ...asClass.subclasses]) this.destroy(dependant);
    if (asClass && !isRoot) for (const instance of [...asClass.instances]) this.destroy(instance);
    if (!object.destructed) {
      const ending = interp.task.runNested(
        attempt(() => interp.within(interp.level, () => this.destruct(object))),
      ) as Completion;
      if (ending.seen !== Code.Ok) interp.state(BackgroundErrors).add(ending);
    }
    interp.deleteCommand(object.command);
    interp.deleteCommand(object.my);
    object.type.instances.delete(object);
    this.setMixins(own, []);
    if (asClass) this.dissolve(asClass);
    interp.deleteNamespace(object.space);
  }

  invoke(object: Instance, isPublic: boolean, word: Scalar, args: Scalar[]): Outcome {
    const chain = chainFor(object, `${args[0] ?? NO_METHOD}`, isPublic, this.epoch);
    if (chain.links.length > 0) return this.follow(new Call(object, chain, 0), word, args, chain.unknown ? 0 : 1);
    if (args.length === 0) wrongArguments(word, 'method ?arg ...?');
    return raise(
      `impossible to invoke method "${args[0]}": no defined method or unknown method`,
      'TCL',
      'LOOKUP',
      'METHOD',
      args[0],
    );
  }

  /** Runs one method of a chain. */
  follow(call: Call, word: Scalar, args: Scalar[], skipped: number): Outcome {
    const { object, chain, index } = call;
    const filtering =
      chain.links[index].filterOf !== undefined || (object.filtering && chain.links[0].filterOf === undefined);
    if (filtering !== object.filtering) return this.withFiltering(call, filtering, word, args, skipped);
    return call.method.run?.(call, word, args, skipped) ?? '';
  }

  private *withFiltering(call: Call, filtering: boolean, word: Scalar, args: Scalar[], skipped: number): Steps<Scalar> {
    const { object, method } = call;
    object.filtering = filtering;
    try {
      return yield* finish(method.run?.(call, word, args, skipped) ?? '');
    } finally {
      object.filtering = !filtering;
    }
  }

  /** The parts of a method that is written in Tcl. */
  scripted(procedure: Procedure): Pick<Method, 'run' | 'procedure'> {
    const { interp } = this;
    let shared: SharedSlots | undefined;
    const run: Method['run'] = (call, word, args, skipped) => {
      const { object, variables: names } = call;
      const frame = procedure.frame(interp, object.space, word, args, skipped, call.from);
      const level = frame.level as ProcedureLevel;
      level.method = call;
      if (shared?.names !== names) shared = sharedSlots(procedure, names);
      const { places } = shared;
      for (let at = 0; at < places.length; at++) {
        const variable = object.variablesNamed(names)[places[at].index];
        level.slots[places[at].slot] = variable;
        declareVariable(interp, variable);
      }
      return frame;
    };
    return { procedure, run };
  }

  forwarding(prefix: Scalar[]): Pick<Method, 'run' | 'prefix'> {
    const run: Method['run'] = ({ object }, word, args, skipped) => {
      const name = new Relayed(prefix[0], word, args.slice(0, skipped), prefix.length - 1);
      return this.interp.forward(name, [...prefix.slice(1), ...args.slice(skipped)], object.space);
    };
    return { prefix, run };
  }
}
