// Everything that can be assigned is a Variable: a name, an array element, a member of a compound variable.

import type { ShellFunction } from '../commands/table.ts';
import { LIMITS } from '../limits.ts';
import type { Task } from '../tasks/task.ts';
import { compareBytes } from '../text/bytes.ts';
import type { Scalar } from '../value.ts';
import type { Cell } from '../versions.ts';

export enum Flag {
  Export = 1 << 0,
  Readonly = 1 << 1,
  Tagged = 1 << 2,
  Integer = 1 << 3,
  /** `-F`, `-E` or `-X`; the traits say which. */
  Float = 1 << 4,
  Lower = 1 << 5,
  Upper = 1 << 6,
  Left = 1 << 7,
  Right = 1 << 8,
  Zeros = 1 << 9,
  Binary = 1 << 10,
  Long = 1 << 11,
  Short = 1 << 12,
  Unsigned = 1 << 13,
  /** An integer in a base other than 10. */
  Based = 1 << 14,
  Hostname = 1 << 15,
  /** Its value is the variable that it stands for. */
  Reference = 1 << 16,
  /** Its value is a Container. */
  Array = 1 << 17,
  /** Its text is that of its members. On an array: its elements are compound. */
  Compound = 1 << 18,
  /** It has native hooks or disciplines. */
  Hooked = 1 << 19,
  Enum = 1 << 20,
  /** It takes its attributes from its parent, an array. */
  Element = 1 << 21,
  /** A name in a namespace, which shows the global of that name until it is set. */
  Shadow = 1 << 22,
  /** Declared by `typeset`, perhaps with no value or attribute yet. */
  Declared = 1 << 23,
  Static = 1 << 24,

  Numeric = Integer | Float,
  Justified = Left | Right | Zeros,
  /** What a variable is, and not how it was declared: `unset` keeps these. */
  Identity = Element | Shadow,
  /** Without these, `value` is what a script reads. */
  IndirectRead = Float | Based | Reference | Array | Compound | Hooked | Element | Shadow | Justified | Unsigned,
  /** Without these, an assignment just stores. */
  IndirectWrite = ~(Export | Tagged | Declared | Static),
}

/** Makes a variable a view of something native. */
export interface Hooks {
  get?(task: Task, variable: Variable): Scalar | undefined;
  /** What arithmetic sees, if that is not the value. */
  number?: number;
  /** Called once the value has been stored. */
  set?(task: Task, variable: Variable, value: Scalar): void;
  unset?(task: Task, variable: Variable): void;
  /** Supplies members on demand. */
  member?(task: Task, variable: Variable, name: string): Variable | undefined;
  /** Brings a structured value up to date before it is used. */
  refresh?(task: Task, variable: Variable): void;
  /** The hooks outlive `unset`. */
  lasting?: boolean;
}

export interface UserType {
  readonly name: string;
  /** What a new instance is a copy of. */
  readonly prototype: Variable;
  readonly values?: readonly string[];
  readonly ignoresCase?: boolean;
}

export interface Trace {
  readonly operations: readonly string[];
  /** `name` and `element` are as the script wrote them. */
  run(name: string, element: string, operation: string): void;
}

/** What few variables have. It is replaced and never changed, so that copies and snapshots can share it. */
export interface Traits {
  readonly width?: number;
  /** The base of an integer, or the precision of a float. */
  readonly digits?: number;
  readonly notation?: 'F' | 'E' | 'X';
  readonly hooks?: Hooks;
  /** Disciplines and the methods of a type, by their last name. */
  readonly functions?: ReadonlyMap<string, ShellFunction>;
  /** Tcl's, newest first. */
  readonly traces?: readonly Trace[];
  readonly type?: UserType;
  /** For the hooks of a counter such as SECONDS: where it counts from. */
  readonly origin?: number;
  /** For RANDOM: the version of the variables, and so the subshell, whose sequence it holds. */
  readonly seeder?: unknown;
  /** For a refreshing hook: what the value was last made from. */
  readonly shown?: unknown;
  /** The names of an indexed array's subscripts, from an enumeration. */
  readonly subscripts?: readonly string[];
}

export const NO_TRAITS: Traits = {};

export type Key = string | number;

export class Variable implements Cell {
  value: Scalar | Container | Variable | undefined = undefined;
  traits = NO_TRAITS;
  members: Table | undefined = undefined;

  constructor(
    readonly key: Key,
    /** One with a parent may not be in it (yet, or any longer): `current` and `attach` find the one that is. */
    readonly parent: Variable | undefined,
    public stamp: number,
    public flags = 0,
  ) {}

  /** Whether it has a value, which for an array or compound variable may be an empty one. */
  get isSet(): boolean {
    return this.value !== undefined || (this.flags & Flag.Compound) !== 0;
  }

  /** Whether it shows in listings. */
  get exists(): boolean {
    return this.value !== undefined || (this.flags & ~Flag.Identity & ~Flag.Hooked) !== 0 || this.members !== undefined;
  }

  get array(): Container | undefined {
    return this.flags & Flag.Array ? (this.value as Container) : undefined;
  }

  /** The variable whose attributes and disciplines apply to this one. */
  get owner(): Variable {
    let owner: Variable = this;
    while (owner.flags & Flag.Element) owner = owner.parent as Variable;
    return owner;
  }

  get fullName(): string {
    if (this.parent === undefined) return this.key as string;
    return this.flags & Flag.Element ? `${this.parent.fullName}[${this.key}]` : `${this.parent.fullName}.${this.key}`;
  }

  snapshot(): Variable {
    const copy = new Variable(this.key, this.parent, 0);
    copy.become(this);
    return copy;
  }

  become({ value, flags, traits, members }: Variable): void {
    this.value = value;
    this.flags = flags;
    this.traits = traits;
    this.members = members;
  }

  exchange(other: Variable): void {
    const { value, flags, traits, members } = this;
    this.become(other);
    other.value = value;
    other.flags = flags;
    other.traits = traits;
    other.members = members;
  }
}

export type Container = Table | Vector;

/** An associative array, or the members of a variable. */
export class Table implements Cell {
  readonly associative = true;

  constructor(
    public stamp: number,
    /** In the order of insertion, which is that of a type's fields. */
    public entries = new Map<Key, Variable>(),
  ) {}

  get size(): number {
    return this.entries.size;
  }

  get(key: Key): Variable | undefined {
    return this.entries.get(key);
  }

  add(variable: Variable): void {
    if (this.entries.size >= LIMITS.arraySize) throw new RangeError('array is too large');
    this.entries.set(variable.key, variable);
  }

  delete(key: Key): void {
    this.entries.delete(key);
  }

  /** Sorted by key, as ksh93 lists them. */
  values(): Variable[] {
    return [...this.entries.values()].sort((left, right) => compareBytes(left.key as string, right.key as string));
  }

  snapshot(): Table {
    return new Table(0, new Map(this.entries));
  }

  exchange(other: Table): void {
    [this.entries, other.entries] = [other.entries, this.entries];
  }
}

const SPARSE = 1024;

/** An indexed array, which may have gaps. */
export class Vector implements Cell {
  readonly associative = false;
  /** It has had elements, which `typeset -p` tells from never having had any. */
  emptied = false;

  constructor(
    public stamp: number,
    /** Never ends in a gap. */
    public items: (Variable | undefined)[] = [],
    public size = 0,
  ) {}

  get(key: Key): Variable | undefined {
    return this.items[key as number];
  }

  add(variable: Variable): void {
    if (this.get(variable.key) === undefined) this.size++;
    this.items[variable.key as number] = variable;
  }

  delete(key: Key): void {
    const { items } = this;
    if (this.get(key) === undefined) return;
    this.emptied = --this.size === 0;
    items[key as number] = undefined;
    let { length } = items;
    while (length > 0 && items[length - 1] === undefined) length--;
    items.length = length;
  }

  values(): Variable[] {
    // An array with a process id for a subscript is nearly all gaps, which only `Object.values` can leap.
    const { items } = this;
    return (items.length > (this.size + 1) * SPARSE ? Object.values(items) : items).filter(
      (item) => item !== undefined,
    );
  }

  snapshot(): Vector {
    return new Vector(0, this.items.slice(), this.size);
  }

  exchange(other: Vector): void {
    [this.items, other.items, this.size, other.size] = [other.items, this.items, other.size, this.size];
  }
}
