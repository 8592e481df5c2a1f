// The VM owns every variable. One that a widget uses is linked to a variable of the same name in the inner interpreter.
import { type Completion, isError, quietly } from '../../vm/tcl/completion.ts';
import { isPureList, list } from '../../vm/tcl/list.ts';
import { Access, peekVariable, setGlobalTraces, writeVariable } from '../../vm/tcl/variables.ts';
import { quoteElement } from '../../vm/text/tcl-list.ts';
import type { Scalar } from '../../vm/value.ts';
import type { Trace, Variable } from '../../vm/variables/variable.ts';
import { bridgeOf } from '../tcl/index.ts';
import type { Inner } from './inner.ts';

/** The other side is about to say again which variable it could not set. */
function withoutPrefix(error: Completion): Completion {
  error.value = `${error.value}`.replace(/^can't set ".*?": /s, '');
  error.errorInfo = undefined;
  return error;
}

export class Link implements Trace {
  readonly operations = ['write', 'unset'];
  users = 0;
  private variable: Variable | undefined = undefined;
  /** One side is being given the other's value, which must not echo. */
  private busy = false;
  private readonly notice: string;
  private postponed: (() => void) | undefined = undefined;

  constructor(
    private readonly inner: Inner,
    readonly name: string,
  ) {
    this.notice = `::kornvm::written ${quoteElement(name)}`;
  }

  private get value(): Scalar | undefined {
    return peekVariable(this.inner.interp.globalLevel, this.name);
  }

  private exchange(work: () => void): void {
    this.busy = true;
    try {
      work();
    } catch (thrown) {
      throw isError(thrown) ? withoutPrefix(thrown) : thrown;
    } finally {
      this.busy = false;
    }
  }

  /** If the VM has a value it wins, and otherwise Tk's is copied out. */
  connect(): void {
    const { inner, name } = this;
    if (this.variable) this.detach();
    const variable = new Access(inner.interp.globalLevel, name).prepare('trace');
    this.variable = variable;
    setGlobalTraces(inner.interp, variable, [this, ...(variable.traits.traces ?? [])]);
    for (const dependents of this.holders()) dependents.add(this.orphaned);
    this.watch('add');
    this.exchange(() => (this.value === undefined ? this.copyOut() : quietly(() => this.copyIn())));
  }

  /** Makes the VM hear of a write before the widgets do. */
  goFirst(): void {
    this.watch('remove');
    this.watch('add');
  }

  private watch(change: 'add' | 'remove'): void {
    this.inner.call(['trace', change, 'variable', this.name, 'write', this.notice]);
  }

  /** The dependents of each array or compound variable that it is part of. */
  private *holders(): Generator<Set<() => void>> {
    const { dependents } = bridgeOf(this.inner.interp.task);
    for (let holder = this.variable?.parent; holder; holder = holder.parent) {
      if (!dependents.has(holder)) dependents.set(holder, new Set());
      yield dependents.get(holder) as Set<() => void>;
    }
  }

  private detach(): void {
    const { inner, variable } = this;
    const traces = variable?.traits.traces;
    if (
      variable &&
      traces?.includes(this) &&
      variable === quietly(() => new Access(inner.interp.globalLevel, this.name).find())
    )
      setGlobalTraces(
        inner.interp,
        variable,
        traces.filter((trace) => trace !== this),
      );
    for (const dependents of this.holders()) dependents.delete(this.orphaned);
    quietly(() => this.watch('remove'));
  }

  disconnect(): void {
    const { inner } = this;
    this.detach();
    this.variable = undefined;
    quietly(() => inner.call(['after', 'idle', list(['::kornvm::discard', this.name])]));
  }

  /** The shell is in the middle of an assignment, which may yet give the name a new variable. */
  private readonly orphaned = (): void => this.later(this.connect);

  private later(work: () => void): void {
    const { interp, toolkit } = this.inner;
    if (this.postponed === this.connect || interp.task.layer !== interp.machine.main.layer) return;
    this.postponed = work;
    toolkit.chores.add(this.catchUp);
  }

  private readonly catchUp = (): void => {
    const { postponed, variable } = this;
    this.postponed = undefined;
    if (variable) this.inner.interp.machine.events.visitMain(() => quietly(() => postponed?.call(this)));
  };

  /** Tk may refuse a value or change it, as a scale does. */
  private copyIn(): void {
    const { inner, name, value } = this;
    if (value === undefined) return;
    try {
      const kept = inner.call(['set', name, value]);
      if (!isPureList(value) && `${kept}` !== `${value}`) this.assign(kept);
    } catch (thrown) {
      if (isError(thrown)) this.copyOut();
      throw thrown;
    }
  }

  /** An attribute, a discipline or a trace may change the value on its way in. */
  private copyOut(): void {
    const { inner, name } = this;
    const given = inner.call(['info', 'exists', name]) ? quietly(() => inner.call(['set', name])) : undefined;
    if (given === undefined) return;
    try {
      this.assign(given);
    } finally {
      const { value } = this;
      if (value !== undefined && `${value}` !== `${given}`) inner.call(['set', name, value]);
    }
  }

  private assign(value: Scalar): void {
    writeVariable(this.inner.interp.globalLevel, this.name, undefined, value);
  }

  private update(): void {
    this.exchange(() => this.copyIn());
  }

  /** The VM's trace. */
  run(_name: string, _element: string, operation: string): void {
    const { interp, toolkit } = this.inner;
    if (this.busy || interp.task.layer !== interp.machine.main.layer || !toolkit.isUsable) return;
    if (operation === 'unset') quietly(() => this.reconnect());
    // A list cannot be refused, and may be one of thousands on the way to the last.
    else if (isPureList(this.variable?.value as Scalar)) this.later(this.update);
    else this.update();
  }

  /** Most widgets make their variable again when it is unset. */
  private reconnect(): void {
    this.exchange(() => this.inner.call(['unset', '-nocomplain', this.name]));
    this.connect();
  }

  /** The inner trace. */
  written(): void {
    if (!this.busy) this.exchange(() => this.copyOut());
  }
}

export class Links {
  private readonly byName = new Map<string, Link>();
  private readonly shapes = new Map<string, string>();

  constructor(private readonly inner: Inner) {
    inner.define('::kornvm::written', ([name]) => void this.inMain(() => this.byName.get(`${name}`)?.written()));
  }

  /** Widgets are not a subshell's own, so neither are their variables. */
  private inMain<Result>(work: () => Result): Result {
    return this.inner.interp.machine.events.visitMain(work);
  }

  /** Each call is paired with `release`. With `keeps`, a value that the inner variable has is not a stale one. */
  acquire(spelling: string, keeps = false): Link {
    const name = spelling.replace(/^::+/, '');
    let link = this.byName.get(name);
    if (link === undefined) {
      const made = new Link(this.inner, name);
      if (!keeps) this.clear(name);
      this.inMain(() => quietly(() => made.connect()));
      this.byName.set(name, made);
      link = made;
    }
    link.users++;
    return link;
  }

  /** An earlier link may have left a value, or an array where a scalar is to be, or the reverse. */
  private clear(name: string): void {
    const { inner, shapes } = this;
    const base = name.replace(/\(.*\)$/s, '');
    const variable = new Access(inner.interp.globalLevel, base).base;
    // Tk is left to say that there is no such namespace, or that the variable is an array.
    if (variable === undefined) return;
    const [shape, former] = [base === name && !variable.array?.associative ? 'scalar' : 'array', shapes.get(base)];
    shapes.set(base, shape);
    if (!former && base.includes('::')) inner.call(['namespace', 'eval', base.slice(0, base.lastIndexOf('::')), '']);
    if (base === name && variable.array?.associative) {
      if (former === 'scalar') inner.call(['unset', '-nocomplain', base]);
      inner.call(['array', 'set', base, '']);
    } else if (former) inner.call(['unset', '-nocomplain', former === shape ? name : base]);
  }

  release(link: Link): void {
    if (--link.users > 0) return;
    this.byName.delete(link.name);
    this.inMain(() => link.disconnect());
  }
}
