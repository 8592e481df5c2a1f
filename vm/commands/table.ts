// What a command's name can stand for. Compiled code holds the cell of each name that it calls, so a call looks nothing up.
import type { FunctionInfo } from '../bytecode/chunk.ts';
import type { Steps } from '../tasks/frame.ts';
import type { Routine } from '../tasks/routine.ts';
import type { Task } from '../tasks/task.ts';
import type { Initializer } from '../variables/initialize.ts';
import type { UserType, Variable } from '../variables/variable.ts';
import type { Cell, Versions } from '../versions.ts';

export interface Builtin {
  readonly name: string;
  /** The compiler knows what it does, and may do that in line. */
  readonly stock?: boolean;
  /** `flags` are CallFlags. `initializer` is the parenthesised value of the last operand of a declaration. */
  run(task: Task, args: string[], flags: number, initializer?: Initializer): number | Steps;
}

/** Builtins that come and go together. One can put off loading anything until a name of its own is asked for. */
export interface CommandSet {
  find(name: string): Builtin | undefined;
  names(): Iterable<string>;
  /** The command that a name which was not found may be a slip for. */
  suggest?(name: string): string | undefined;
  /** The words that can follow `words` in a command, where the set knows better than the names of files. */
  complete?(task: Task, words: readonly string[]): string[] | undefined;
  /** A file for `.` to read in place of `path`. */
  standIn?(task: Task, path: string): string | undefined;
}

export interface ShellFunction {
  readonly routine: Routine;
  readonly info: FunctionInfo;
  /** The namespace that it was defined in. */
  readonly namespace: Variable | undefined;
  /** `typeset -ft` */
  readonly traced: boolean;
  /** `typeset -S` */
  readonly statics: Map<string, Variable>;
}

export interface Meanings {
  function: ShellFunction | undefined;
  /** `typeset -fu`: the function is to be loaded from FPATH. */
  autoloads: boolean;
  alias: string | undefined;
  builtin: Builtin | undefined;
  type: UserType | undefined;
  /** Where a search of `path` found the program. It holds until PATH is assigned, even the same value. */
  tracked: { readonly file: string; readonly path: string; readonly assignment: unknown } | undefined;
}

export class CommandCell implements Cell, Meanings {
  stamp = 0;
  function: ShellFunction | undefined = undefined;
  autoloads = false;
  alias: string | undefined = undefined;
  type: UserType | undefined = undefined;
  tracked: Meanings['tracked'] = undefined;

  constructor(
    readonly name: string,
    public builtin: Builtin | undefined,
    private readonly table: CommandTable,
  ) {}

  snapshot(): CommandCell {
    return Object.assign(new CommandCell(this.name, undefined, this.table), this);
  }

  exchange(other: CommandCell): void {
    if (this.alias !== other.alias || this.type !== other.type) this.table.syntaxGeneration++;
    const { stamp } = this;
    const own = { ...this, stamp: other.stamp };
    Object.assign(this, other, { stamp });
    Object.assign(other, own);
  }
}

export class CommandTable {
  readonly cells = new Map<string, CommandCell>();
  /** Changes whenever the same text might parse differently. */
  syntaxGeneration = 0;
  private readonly sets: CommandSet[] = [];

  constructor(private readonly versions: Versions) {}

  /** Switches on a set, whose builtins hide earlier ones of the same name. */
  enable(set: CommandSet): void {
    this.sets.unshift(set);
    for (const cell of this.cells.values()) cell.builtin = set.find(cell.name) ?? cell.builtin;
  }

  /** The builtin that the enabled sets offer, whether or not `builtin -d` has removed it. */
  offered(name: string): Builtin | undefined {
    for (const set of this.sets) {
      const builtin = set.find(name);
      if (builtin) return builtin;
    }
    return undefined;
  }

  suggest(name: string): string | undefined {
    return this.sets.map((set) => set.suggest?.(name)).find((hint) => hint !== undefined);
  }

  complete(task: Task, words: readonly string[]): string[] | undefined {
    return this.sets.map((set) => set.complete?.(task, words)).find((found) => found !== undefined);
  }

  standIn(task: Task, path: string): string | undefined {
    return this.sets.map((set) => set.standIn?.(task, path)).find((file) => file !== undefined);
  }

  find(name: string): CommandCell | undefined {
    return this.cells.get(name);
  }

  get(name: string): CommandCell {
    let cell = this.cells.get(name);
    if (cell === undefined) {
      cell = new CommandCell(name, this.offered(name), this);
      this.cells.set(name, cell);
    }
    return cell;
  }

  update(name: string, changes: Partial<Meanings>): void {
    const cell = this.get(name);
    this.versions.touch(cell);
    Object.assign(cell, changes);
    if ('alias' in changes || 'type' in changes) this.syntaxGeneration++;
  }

  /** The cells that satisfy `test`, by name. */
  select(test: (cell: CommandCell) => unknown): CommandCell[] {
    return [...this.cells.values()].filter(test).sort((left, right) => (left.name < right.name ? -1 : 1));
  }

  builtinNames(): string[] {
    const names = new Set([
      ...this.sets.flatMap((set) => [...set.names()]),
      ...this.select((cell) => cell.builtin).map((cell) => cell.name),
    ]);
    return [...names].filter((name) => !this.cells.has(name) || this.find(name)?.builtin).sort();
  }
}
