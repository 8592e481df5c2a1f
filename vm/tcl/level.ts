// The levels of Tcl's call stack, which say what a variable's name means. Each is a scope, as a shell function's is.
import type { Routine } from '../tasks/routine.ts';
import type { Scalar } from '../value.ts';
import { Scope } from '../variables/scope.ts';
import { member, resolve } from '../variables/structure.ts';
import { Flag, type Traits, Variable } from '../variables/variable.ts';
import type { Interp } from './interp.ts';
import { isAbsolute, type Namespace } from './namespace.ts';
import type { Procedure } from './procedure.ts';

/** Marks the stand-in that fills a slot whose name must be looked up at each use. */
export const UNBOUND: Traits = {};

export function unbound(name: string): Variable {
  const variable = new Variable(name, undefined, 0, Flag.Hooked);
  variable.traits = UNBOUND;
  return variable;
}

/** Whether a variable is there for name resolution, which it can be without having a value. */
export function isKnown(variable: Variable | undefined): variable is Variable {
  return (
    variable !== undefined &&
    (variable.exists || variable.traits.traces !== undefined || variable.traits.hooks !== undefined)
  );
}

export function isTraced({ traits, array }: Variable): boolean {
  return traits.traces !== undefined || array?.values().some((element) => element.traits.traces) === true;
}

/** The level of `namespace eval`, and the base of the others. */
export class Level extends Scope {
  readonly number: number;
  /** Run when the last frame at this level has gone. */
  onExit: (() => void)[] | undefined = undefined;
  private frames = 0;

  constructor(
    readonly interp: Interp,
    readonly space: Namespace,
    readonly parent: Level | undefined,
    /** The command that made it, for `info level`. */
    readonly name: Scalar,
    readonly args: readonly Scalar[],
  ) {
    super(interp.machine.globals, undefined, undefined);
    this.number = parent ? parent.number + 1 : 0;
  }

  /** Nothing if the name's namespace does not exist. */
  variable(name: string): Variable | undefined {
    return this.interp.findVariable(this.space, name);
  }

  /** Like `variable`, but a global is never taken for one of the namespace. */
  ownVariable(name: string): Variable | undefined {
    return this.interp.namespaceVariable(this.space, name);
  }

  /** The scope for shell code that runs at this level. */
  get shellScope(): Scope {
    return this;
  }

  override bind(routine: Routine): Variable[] {
    this.frames++;
    return routine.chunk.tcl ? this.slotsFor(routine) : routine.chunk.variables.map((name) => this.lookup(name));
  }

  protected slotsFor(routine: Routine): Variable[] {
    return routine.globals;
  }

  override unbind(): void {
    if (--this.frames === 0) this.leave();
  }

  protected leave(): void {
    const { onExit } = this;
    this.onExit = undefined;
    if (onExit) for (const action of onExit) action();
  }
}

/** The member that a name such as `point.x` stands for, if there is such a compound variable. */
function compoundMember(level: Level, scope: Scope, name: string): Variable | undefined {
  const [base, ...path] = name.split('.');
  if (path.length === 0 || !/^\w+(\.\w+)+$/.test(name)) return undefined;
  const { task } = level.interp;
  const parent = resolve(task, scope.lookup(base));
  return parent.flags & Flag.Compound ? path.reduce((holder, key) => member(task, holder, key), parent) : undefined;
}

export class GlobalLevel extends Level {
  private readonly slots = new WeakMap<Routine, Variable[]>();

  override variable(name: string): Variable | undefined {
    const isShared = name.includes('.') && this.space.variables === this.globals;
    return (isShared ? compoundMember(this, this, name) : undefined) ?? super.variable(name);
  }

  protected override slotsFor(routine: Routine): Variable[] {
    let slots = this.slots.get(routine);
    if (slots === undefined) {
      slots = routine.globals.map((standIn) => {
        const name = standIn.key as string;
        return /::|\./.test(name) ? standIn : this.space.variables.get(name);
      });
      this.slots.set(routine, slots);
    }
    return slots;
  }
}

/** The call of a shell `function`, as Tcl sees it: a name is its local if there is one, and else a global. */
export class ShellLevel extends Level {
  constructor(
    interp: Interp,
    private readonly scope: Scope,
    parent: Level,
    name: string,
    args: readonly string[],
  ) {
    super(interp, interp.root, parent, name, args);
    this.locals = scope.locals;
  }

  override variable(name: string): Variable | undefined {
    return compoundMember(this, this.scope, name) ?? this.scope.local(name) ?? super.variable(name);
  }

  override ownVariable(name: string): Variable | undefined {
    return name.includes('::') ? super.ownVariable(name) : this.scope.declare(name);
  }

  override local(name: string): Variable | undefined {
    return this.scope.local(name);
  }

  override get shellScope(): Scope {
    return this.scope;
  }
}

/** The call of a method. */
export interface MethodCall {
  /** The variables of the level's namespace that are its locals too. */
  readonly variables: readonly string[];
  describe(): string;
  details(): Scalar[];
}

export class ProcedureLevel extends Level {
  /** The command that `tailcall` has left to run, and where to look it up. */
  tail: { words: Scalar[]; space: Namespace } | undefined = undefined;
  /** The call of a method that this is the body of. */
  method: MethodCall | undefined = undefined;
  /** The script is ending, so the locals go without their unset traces. */
  exiting = false;
  /** The locals that the body does not mention. */
  private others: Map<string, Variable> | undefined = undefined;
  /** A loop that is written with `uplevel` runs the same script here again and again. */
  private lastScript: { routine: Routine; slots: Variable[] } | undefined = undefined;

  constructor(
    interp: Interp,
    space: Namespace,
    parent: Level,
    name: Scalar,
    args: readonly Scalar[],
    readonly procedure: Procedure,
    readonly slots: Variable[],
  ) {
    super(interp, space, parent, name, args);
  }

  override local(name: string): Variable | undefined {
    const slot = this.procedure.slotOf.get(name);
    if (slot !== undefined) return this.slots[slot];
    return (
      this.others?.get(name) ?? (this.method?.variables.includes(name) ? this.space.variables.get(name) : undefined)
    );
  }

  override declare(name: string): Variable {
    let variable = this.local(name);
    if (variable === undefined) {
      variable = new Variable(name, undefined, this.globals.versions.epoch);
      this.others = (this.others ?? new Map()).set(name, variable);
    }
    return variable;
  }

  override variable(name: string): Variable | undefined {
    if (isAbsolute(name)) return super.variable(name);
    return this.local(name) ?? (name.includes('::') ? super.variable(name) : this.declare(name));
  }

  override ownVariable(name: string): Variable | undefined {
    return this.local(name) ?? (name.includes('::') ? super.ownVariable(name) : this.declare(name));
  }

  /** The shell sees a local only while it is set. */
  override lookup(name: string): Variable {
    const local = this.local(name);
    return local?.exists ? local : this.outer(name);
  }

  isShared(variable: Variable): boolean {
    return this.space.variables.byName.get(variable.key as string) === variable;
  }

  allLocals(): Variable[] {
    const unmentioned = this.method?.variables.filter((name) => !this.procedure.slotOf.has(name)) ?? [];
    return [
      ...this.slots.filter(({ traits }) => traits !== UNBOUND),
      ...unmentioned.map((name) => this.space.variables.get(name)),
      ...(this.others?.values() ?? []),
    ];
  }

  protected override slotsFor(routine: Routine): Variable[] {
    if (routine === this.procedure.routine) return this.slots;
    if (this.lastScript?.routine === routine) return this.lastScript.slots;
    const slots = routine.globals.map((standIn) => {
      const name = standIn.key as string;
      return this.local(name) ?? (name.includes('::') ? standIn : this.declare(name));
    });
    this.lastScript = { routine, slots };
    return slots;
  }

  protected override leave(): void {
    const { interp } = this;
    if (interp.runtime.hasLocalTraces && !this.exiting && (this.others || this.slots.some(isTraced)))
      interp.dropLocals(this);
    super.leave();
  }
}
