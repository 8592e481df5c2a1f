import type { Chunk } from '../bytecode/chunk.ts';
import type { CommandCell, CommandTable } from '../commands/table.ts';
import type { Globals } from '../variables/scope.ts';
import type { Variable } from '../variables/variable.ts';
import type { CodeFrame } from './frame.ts';
import type { Task } from './task.ts';

/** A way into a function of the second tier. */
export interface Entry {
  readonly run: (task: Task, frame: CodeFrame, index: number) => unknown;
  readonly index: number;
}

interface Linker {
  readonly globals: Pick<Globals, 'get'>;
  readonly commands: CommandTable;
}

/** A chunk linked to one shell: its names are replaced by that shell's variables and commands. */
export class Routine {
  readonly globals: Variable[];
  readonly commands: CommandCell[];
  readonly blankRegisters: unknown[];
  /** The `tclEpoch` of the machine at which all its guards were last seen to hold. */
  verified = 0;
  /** How often the interpreter has started it or gone round one of its loops. */
  heat = 0;
  /** When it was half-way to being hot. */
  warmedAt = Number.NEGATIVE_INFINITY;
  /** For each instruction, the way into the second tier there. */
  readonly entries: (Entry | undefined)[] = [];
  private slotOfName: Map<string, number> | undefined = undefined;
  private readonly children: Routine[] = [];

  constructor(
    readonly chunk: Chunk,
    private readonly linker: Linker,
    /** The file that it came from, if it did. */
    readonly file?: string,
  ) {
    this.globals = chunk.variables.map((name) => linker.globals.get(name));
    this.commands = chunk.commands.map((name) => linker.commands.get(name));
    this.blankRegisters = Array.from({ length: chunk.registerCount });
  }

  child(index: number): Routine {
    this.children[index] ??= new Routine(this.chunk.children[index], this.linker, this.file);
    return this.children[index];
  }

  /** Puts a local in its slot, if this routine mentions its name. */
  fill(slots: Variable[], local: Variable): void {
    this.slotOfName ??= new Map(this.chunk.variables.map((name, slot) => [name, slot]));
    const slot = this.slotOfName.get(local.key as string);
    if (slot !== undefined) slots[slot] = local;
  }
}
