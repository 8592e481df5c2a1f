// TclOO's objects and classes, and the chain of methods that a call goes through.
import { ellipsis } from '../../../vm/tcl/completion.ts';
import type { Level } from '../../../vm/tcl/level.ts';
import type { Command, Namespace, Outcome } from '../../../vm/tcl/namespace.ts';
import type { Procedure } from '../../../vm/tcl/procedure.ts';
import type { Scalar } from '../../../vm/value.ts';
import type { Variable } from '../../../vm/variables/variable.ts';

export const CONSTRUCTOR = '<constructor>';
export const DESTRUCTOR = '<destructor>';

export interface Method {
  readonly name: string;
  readonly holder: Definitions;
  exported: boolean;
  /**
   * The first `skipped` of `args` name the method. One with no `run` only says whether an inherited one is exported.
   */
  readonly run?: (call: Call, word: Scalar, args: Scalar[], skipped: number) => Outcome;
  readonly procedure?: Procedure;
  /** What a forwarded one stands for. */
  readonly prefix?: readonly Scalar[];
}

/** What `oo::objdefine` gives one object, or `oo::define` all the instances of a class. */
export class Definitions {
  readonly methods = new Map<string, Method>();
  mixins: Class[] = [];
  filters: string[] = [];
  variables: string[] = [];

  constructor(readonly object: Instance) {}

  get kind(): string {
    return this instanceof Class ? 'class' : 'object';
  }
}

export class Class extends Definitions {
  superclasses: Class[] = [];
  readonly subclasses = new Set<Class>();
  readonly instances = new Set<Instance>();
  /** The classes and objects that mix it in. */
  readonly mixers = new Set<Definitions>();
  /** The constructor and the destructor. */
  readonly special = new Map<string, Method>();
  readonly chains = new Chains();

  inherits(other: Class): boolean {
    const leadsThere = (parent: Class): boolean => parent.inherits(other);
    return this === other || this.superclasses.some(leadsThere) || this.mixins.some(leadsThere);
  }
}

export class Instance {
  command!: Command;
  my!: Command;
  readonly own = new Definitions(this);
  /** What it is, if it is a class. */
  asClass: Class | undefined = undefined;
  /** A filter of its own is running, so calls on it are not filtered. */
  filtering = false;
  deleted = false;
  destructed = false;
  chains: Chains | undefined = undefined;
  private shared: { names: readonly string[]; variables: Variable[] } | undefined = undefined;

  constructor(
    readonly space: Namespace,
    public type: Class,
  ) {}

  get name(): string {
    return this.command.fullName;
  }

  /** Its variables of these names. Most calls ask for the same ones as the last did. */
  variablesNamed(names: readonly string[]): Variable[] {
    if (this.shared?.names !== names)
      this.shared = { names, variables: names.map((name) => this.space.variables.get(name)) };
    return this.shared.variables;
  }

  isA(type: Class): boolean {
    return [this.type, ...this.own.mixins].some((one) => one.inherits(type));
  }
}

export interface Link {
  readonly method: Method;
  /** Who put it on its list of filters, if it is one. */
  readonly filterOf: Definitions | undefined;
}

export interface Chain {
  readonly links: readonly Link[];
  /** The method was not found, so the chain is that of `unknown`. */
  readonly unknown: boolean;
}

/** Remembers chains until any definition changes. */
class Chains {
  epoch = -1;
  readonly byScope = [new Map<string, Chain>(), new Map<string, Chain>()];
}

/** One method of a chain, while it runs. */
export class Call {
  constructor(
    readonly object: Instance,
    readonly chain: Chain,
    readonly index: number,
    /** The level that it is called from, if not the current one. */
    readonly from?: Level,
  ) {}

  get method(): Method {
    return this.chain.links[this.index].method;
  }

  get variables(): readonly string[] {
    return this.method.holder.variables;
  }

  describe(): string {
    const { holder, name } = this.method;
    const what = name === CONSTRUCTOR || name === DESTRUCTOR ? name.slice(1, -1) : `method "${ellipsis(name, 60)}"`;
    return `${holder.kind} "${ellipsis(holder.object.name, 60)}" ${what}`;
  }

  details(): Scalar[] {
    const { holder, name } = this.method;
    return ['method', name, holder.kind, holder.object.name];
  }
}

/** Every place where an object's methods can be, most specific first. One that is reached twice is listed twice. */
function searchOrder(own: Definitions | undefined, type: Class): Definitions[] {
  const [mixed, direct]: Definitions[][] = [[], []];
  const visit = (holder: Definitions, into: Definitions[]): void => {
    for (const mixin of holder.mixins) if (mixin !== holder) visit(mixin, mixed);
    into.push(holder);
    for (const parent of holder instanceof Class ? holder.superclasses : [type]) visit(parent, into);
  };
  visit(own ?? type, direct);
  return [...mixed, ...direct];
}

export function buildChain(
  own: Definitions | undefined,
  type: Class,
  name: string,
  isPublic: boolean,
  filtered = true,
): Chain {
  const order = searchOrder(own, type);
  const isSpecial = name === CONSTRUCTOR || name === DESTRUCTOR;
  const declared = (wanted: string): Method[] =>
    order.flatMap((holder) => (isSpecial ? (holder as Partial<Class>).special : holder.methods)?.get(wanted) ?? []);
  // A method that is reached twice runs at the later place.
  const linksFor = (wanted: string, filterOf?: Definitions): Link[] =>
    declared(wanted)
      .filter((method, at, all) => method.run && !all.includes(method, at + 1))
      .map((method) => ({ method, filterOf }));
  const filters = new Map<string, Definitions>();
  for (const holder of filtered && !isSpecial ? order : [])
    for (const filter of holder.filters) filters.set(filter, filters.get(filter) ?? holder);
  const visible = !isPublic || (own?.methods.get(name) ?? declared(name)[0])?.exported;
  const found = visible ? linksFor(name) : [];
  const unknown = found.length === 0 && !isSpecial;
  const links = unknown ? linksFor('unknown') : found;
  return {
    links: links.length === 0 ? [] : [...[...filters].flatMap((filter) => linksFor(...filter)), ...links],
    unknown,
  };
}

export function chainFor(object: Instance, name: string, isPublic: boolean, epoch: number): Chain {
  const { own, type } = object;
  if (object.filtering) return buildChain(own, type, name, isPublic, false);
  const isPlain = own.methods.size + own.mixins.length + own.filters.length === 0;
  if (!isPlain) object.chains ??= new Chains();
  const chains = isPlain ? type.chains : (object.chains as Chains);
  if (chains.epoch !== epoch) for (const cache of chains.byScope) cache.clear();
  chains.epoch = epoch;
  const cache = chains.byScope[+isPublic];
  let chain = cache.get(name);
  if (chain === undefined) {
    chain = buildChain(own, type, name, isPublic);
    if (!chain.unknown) cache.set(name, chain);
  }
  return chain;
}

export function methodNames(own: Definitions | undefined, type: Class, publicOnly: boolean): string[] {
  const all = [...(own ? [own] : []), ...searchOrder(own, type)].flatMap((holder) => [...holder.methods.values()]);
  const names = all.filter(({ name, run }) => run && (!publicOnly || all.find((one) => one.name === name)?.exported));
  return [...new Set(names.map(({ name }) => name))].sort();
}
