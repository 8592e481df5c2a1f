// Builds one chunk. Both languages' code generators write through it.
import type { Chunk, Constant, FunctionInfo, LoopRegion } from '../vm/bytecode/chunk.ts';
import type { Position } from '../vm/bytecode/compiler.ts';
import {
  INSTRUCTION_WIDTH,
  OPCODE_BY_NAME,
  type Opcode,
  type OpcodeName,
  type OperandsOf,
  type ServiceName,
} from '../vm/bytecode/opcodes.ts';
import type { TclServiceName } from '../vm/bytecode/tcl.ts';

/** A register or, if negative, a constant. */
export type Operand = number;

export class Label {
  offset = -1;
}

type Arguments<Kinds> = { [Index in keyof Kinds]: Kinds[Index] extends 'jump' ? Label : number };
type Inputs<Kinds> = Kinds extends readonly ['dst', ...infer Rest] ? Arguments<Rest> : never;

/** Takes the results that nobody wants. */
const SCRATCH = 0;

/** Numbers the distinct entries of one of a chunk's tables. */
class Pool<Entry> {
  readonly indexes = new Map<Entry, number>();

  indexOf(entry: Entry): number {
    let index = this.indexes.get(entry);
    if (index === undefined) {
      index = this.indexes.size;
      this.indexes.set(entry, index);
    }
    return index;
  }

  entries(): Entry[] {
    return [...this.indexes.keys()];
  }
}

export class Emitter {
  /** The source position given to the instructions that follow. */
  position: Position = { line: 0, column: 0 };
  readonly loops: LoopRegion[] = [];
  private readonly code: number[] = [];
  private readonly positions: Position[] = [];
  private readonly jumps: { at: number; label: Label }[] = [];
  private readonly constants = new Pool<Constant>();
  private readonly variables = new Pool<string>();
  private readonly commands = new Pool<string>();
  private readonly children: Chunk[] = [];
  private nextRegister = SCRATCH + 1;
  private registerCount = SCRATCH + 1;

  get offset(): number {
    return this.code.length;
  }

  emit<Name extends OpcodeName>(name: Name, ...operands: Arguments<OperandsOf<Name>> & readonly unknown[]): void {
    this.append(name, operands as readonly (number | Label)[]);
  }

  /** Emits an instruction whose result goes to a new register. */
  value<Name extends OpcodeName>(name: Name, ...inputs: Inputs<OperandsOf<Name>> & readonly unknown[]): Operand {
    const result = this.register();
    this.append(name, [result, ...(inputs as readonly (number | Label)[])]);
    return result;
  }

  /** Emits a service for its effect alone. */
  effect<Name extends ServiceName | TclServiceName>(
    name: Name,
    ...inputs: Inputs<OperandsOf<Name>> & readonly unknown[]
  ): void {
    this.append(name, [SCRATCH, ...(inputs as readonly number[])]);
  }

  private append(name: OpcodeName, operands: readonly (number | Label)[]): void {
    this.code.push((OPCODE_BY_NAME.get(name) as Opcode).number);
    for (let index = 0; index < INSTRUCTION_WIDTH - 1; index++) {
      const operand = operands[index] ?? 0;
      if (typeof operand !== 'number') this.jumps.push({ at: this.code.length, label: operand });
      this.code.push(typeof operand === 'number' ? operand : 0);
    }
    this.positions.push(this.position);
  }

  place(label = new Label()): Label {
    label.offset = this.offset;
    return label;
  }

  register(): Operand {
    this.registerCount = Math.max(this.registerCount, this.nextRegister + 1);
    return this.nextRegister++;
  }

  /** Runs `generate`, then frees the registers that it took. */
  scoped(generate: () => void): void {
    const mark = this.nextRegister;
    generate();
    this.nextRegister = mark;
  }

  constant(value: Constant): Operand {
    return ~this.constants.indexOf(value);
  }

  flag(value: boolean): Operand {
    return this.constant(Number(value));
  }

  variable(name: string): number {
    return this.variables.indexOf(name);
  }

  command(name: string): number {
    return this.commands.indexOf(name);
  }

  child(chunk: Chunk): number {
    return this.children.push(chunk) - 1;
  }

  finish(info?: FunctionInfo): Chunk {
    for (const { at, label } of this.jumps) this.code[at] = label.offset;
    return {
      code: new Int32Array(this.code),
      lines: new Int32Array(this.positions.map((position) => position.line)),
      columns: new Int32Array(this.positions.map((position) => position.column)),
      registerCount: this.registerCount,
      constants: this.constants.entries(),
      variables: this.variables.entries(),
      commands: this.commands.entries(),
      children: this.children,
      loops: this.loops,
      function: info,
    };
  }
}
