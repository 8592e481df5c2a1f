// What each instruction reads and writes, where control can go from it, and which registers are live there.
import type { Chunk } from '../bytecode/chunk.ts';
import { INSTRUCTION_WIDTH, Op, type Opcode, opcodeNumbered } from '../bytecode/opcodes.ts';

export interface Instruction {
  readonly pc: number;
  readonly opcode: Opcode;
  readonly operands: readonly number[];
  readonly reads: readonly number[];
  /** The register that it writes whichever way it goes, or -1. */
  readonly writes: number;
  readonly jump: number | undefined;
  readonly next: number | undefined;
}

export function decodeInstruction({ code }: Chunk, pc: number): Instruction {
  const op: Op = code[pc];
  const opcode = opcodeNumbered(op) as Opcode;
  const kinds = opcode.operands;
  const operands = [code[pc + 1], code[pc + 2], code[pc + 3], code[pc + 4]];
  const reads = operands.filter((operand, index) => kinds[index] === 'value' && operand >= 0);
  if (op === Op.Next) reads.push(operands[3]);
  if (op === Op.Invoke) for (let word = 0; word < operands[3]; word++) reads.push(operands[2] + word);
  return {
    pc,
    opcode,
    operands,
    reads,
    writes: kinds[0] === 'dst' && op !== Op.Guard ? operands[0] : -1,
    // A block runs in a frame of its own, with its own registers.
    jump: op === Op.Block || !kinds.includes('jump') ? undefined : operands[kinds.indexOf('jump')],
    next: op === Op.Jump || op === Op.Loop || op === Op.Return ? undefined : pc + INSTRUCTION_WIDTH,
  };
}

/** Where an exception can resume the frame. */
function landings({ loops, tcl }: Chunk): number[] {
  const ofTcl = (tcl?.regions ?? []).flatMap((region) =>
    region.kind === 'loop' ? [region.breakTarget, region.continueTarget] : region.kind === 'catch' ? region.target : [],
  );
  return [...loops.flatMap((loop) => [loop.breakTarget, loop.continueTarget]), ...ofTcl].filter((pc) => pc >= 0);
}

/** A set of registers, with a bit for each. */
type Registers = bigint;

const only = (register: number): Registers => (register < 0 ? 0n : 1n << BigInt(register));

export class Flow {
  readonly instructions: Instruction[] = [];
  private readonly live: Registers[] = [];
  private knownPinned: Registers | undefined = undefined;

  constructor(private readonly chunk: Chunk) {
    for (let pc = 0; pc < chunk.code.length; pc += INSTRUCTION_WIDTH) {
      this.instructions.push(decodeInstruction(chunk, pc));
      this.live.push(0n);
    }
  }

  /** Liveness is worked out when this is first asked for. */
  private get pinned(): Registers {
    if (this.knownPinned !== undefined) return this.knownPinned;
    while (this.propagate());
    this.knownPinned = landings(this.chunk).reduce((all, pc) => all | this.liveBefore(pc), 0n);
    return this.knownPinned;
  }

  at(pc: number): Instruction {
    return this.instructions[pc / INSTRUCTION_WIDTH];
  }

  /** A pinned register stays in the frame, because an exception could need it at any time. */
  isPinned(register: number): boolean {
    return (this.pinned & only(register)) !== 0n;
  }

  /** The registers, other than pinned ones, that the code from `pc` on may read before it writes them. */
  liveAt(pc: number | undefined): number[] {
    const registers: number[] = [];
    for (let rest = ~this.pinned & this.liveBefore(pc), register = 0; rest !== 0n; rest >>= 1n, register++) {
      if (rest & 1n) registers.push(register);
    }
    return registers;
  }

  private liveBefore(pc: number | undefined): Registers {
    return pc === undefined ? 0n : (this.live[pc / INSTRUCTION_WIDTH] ?? 0n);
  }

  /** One pass backwards. Tells whether anything changed. */
  private propagate(): boolean {
    let changed = false;
    for (let index = this.instructions.length - 1; index >= 0; index--) {
      const { opcode, operands, reads, writes, jump, next } = this.instructions[index];
      const onward = this.liveBefore(next) & ~only(opcode.number === Op.Next ? operands[1] : writes);
      const aside = this.liveBefore(jump) & ~only(opcode.number === Op.Guard ? operands[0] : -1);
      let live = onward | aside;
      for (const register of reads) live |= only(register);
      changed ||= live !== this.live[index];
      this.live[index] = live;
    }
    return changed;
  }
}

const flows = new WeakMap<Chunk, Flow>();

export function flowOf(chunk: Chunk): Flow {
  const flow = flows.get(chunk) ?? new Flow(chunk);
  flows.set(chunk, flow);
  return flow;
}
