// Binds names to variables. Code reaches a variable through a slot that is filled when its frame starts, and refilled
// if a local of that name is declared. A global is never removed, only unset, so a slot cannot go stale.
import type { Options } from '../options.ts';
import type { Routine } from '../tasks/routine.ts';
import type { Versions } from '../versions.ts';
import { Flag, Table, Variable } from './variable.ts';

export class Globals {
  readonly byName = new Map<string, Variable>();

  constructor(readonly versions: Versions) {}

  get(name: string): Variable {
    let variable = this.byName.get(name);
    if (variable === undefined) {
      // Stamp 0: it is unset in every version, whichever one first mentions it.
      variable = new Variable(name, undefined, 0);
      this.byName.set(name, variable);
    }
    return variable;
  }
}

/** Up to this many locals are searched faster in a list than in a map. */
const FEW_LOCALS = 12;

/** Shared by the scopes that cannot have any. */
const NO_LOCALS: Variable[] = [];

/** A routine that is running in a scope. */
interface Binding {
  readonly routine: Routine;
  readonly slots: Variable[];
  readonly below: Binding | undefined;
}

/** The global scope, a namespace, or one call of a `function`. Scoping is static: its own names, then the globals. */
export class Scope {
  locals: Variable[];
  /** In a function: the options outside every function. */
  topOptions: Options | undefined = undefined;
  /** In a function: the call as Tcl sees it, once it has looked. */
  asLevel: Scope | undefined = undefined;
  private localsByName: Map<string, Variable> | undefined = undefined;
  private binding: Binding | undefined = undefined;

  constructor(
    readonly globals: Globals,
    /** Only a function's scope has one. */
    readonly caller: Scope | undefined,
    readonly namespace: Variable | undefined,
  ) {
    this.locals = caller ? [] : NO_LOCALS;
  }

  local(name: string): Variable | undefined {
    if (this.localsByName) return this.localsByName.get(name);
    const { locals } = this;
    for (let index = 0; index < locals.length; index++) if (locals[index].key === name) return locals[index];
    return undefined;
  }

  lookup(name: string): Variable {
    return this.local(name) ?? this.outer(name);
  }

  /** Like `lookup`, but quicker, given the global of that name. */
  find(global: Variable): Variable {
    const name = global.key as string;
    return this.namespace === undefined && this.local(name) === undefined ? global : this.lookup(name);
  }

  /** What `name` means where no local hides it. */
  outer(name: string): Variable {
    const { namespace, globals } = this;
    if (namespace === undefined || name.startsWith('.')) return globals.get(name);
    let variable = namespace.members?.get(name);
    if (variable === undefined) {
      variable = new Variable(name, namespace, globals.versions.epoch, Flag.Shadow);
      globals.versions.touch(namespace);
      namespace.members ??= new Table(globals.versions.epoch);
      globals.versions.touch(namespace.members);
      namespace.members.add(variable);
    }
    return variable;
  }

  /** The variable that `typeset name` means here. */
  declare(name: string): Variable {
    if (this.caller === undefined || name.startsWith('.')) return this.outer(name);
    return this.local(name) ?? this.adopt(new Variable(name, undefined, this.globals.versions.epoch));
  }

  /** Adds a local, whose name must be new here. */
  adopt(variable: Variable): Variable {
    const { locals } = this;
    locals.push(variable);
    if (this.localsByName) this.localsByName.set(variable.key as string, variable);
    else if (locals.length > FEW_LOCALS)
      this.localsByName = new Map(locals.map((local) => [local.key as string, local]));
    for (let { binding } = this; binding; binding = binding.below) binding.routine.fill(binding.slots, variable);
    return variable;
  }

  /** The slots for a frame of `routine`. Each call is paired with `unbind`, in stack order. */
  bind(routine: Routine): Variable[] {
    const slots = this.namespace ? routine.chunk.variables.map((name) => this.outer(name)) : routine.globals;
    if (this.caller === undefined) return slots;
    const own = slots.slice();
    for (const variable of this.locals) routine.fill(own, variable);
    this.binding = { routine, slots: own, below: this.binding };
    return own;
  }

  unbind(): void {
    this.binding = this.binding?.below;
  }

  /** The same variables for a subshell, whose own declarations must not show here. */
  copy(): Scope {
    if (this.caller === undefined) return this;
    const copy = new Scope(this.globals, this.caller, this.namespace);
    copy.topOptions = this.topOptions;
    for (const variable of this.locals) copy.adopt(variable);
    return copy;
  }

  /** Every variable that a name reaches from here, unsorted. */
  visible(): Variable[] {
    const inner = [...this.locals];
    for (const member of this.namespace?.members?.values() ?? []) {
      if (member.exists && !this.local(member.key as string)) inner.push(member);
    }
    const all = [...this.globals.byName.values()];
    if (inner.length === 0) return all;
    const hidden = new Set(inner.map((variable) => variable.key));
    return [...inner, ...all.filter((variable) => !hidden.has(variable.key))];
  }
}
