// Writes a stretch of bytecode as JavaScript statements. Registers become local variables, loops become loops, and a
// forward jump breaks out of a block that ends at its target. How the code is entered and left is for a subclass to say.
import type { Chunk } from '../bytecode/chunk.ts';
import { FIRST_SERVICE, INSTRUCTION_WIDTH, Op, type OperandKind } from '../bytecode/opcodes.ts';
import type { Flow, Instruction } from './flow.ts';
import { Exit, SERVICE, type Site, SUSPENDING_SERVICE, TEMPLATES } from './templates.ts';

/** The instructions from `start` up to, but not including, `end`. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

/** One instruction, or a whole loop. */
export interface Member extends Stretch {
  readonly isLoop: boolean;
}

export const holds = ({ start, end }: Stretch, pc: number): boolean => pc >= start && pc < end;

export abstract class Writer {
  /** What control can reach from the start without leaving the stretch. */
  protected readonly reached = new Set<number>();
  /** The instructions that have a label, `to` and their offset, to be gone to by `break`. */
  protected readonly targets = new Set<number>();
  protected readonly locals = new Set<number>();
  /** The end of each loop, by its start. */
  private readonly loops = new Map<number, number>();
  /** The blocks and loops that enclose the code being written. */
  private readonly open = new Set<string>();
  /** What the function closes over: each name, and the expression that it stands for. */
  private readonly bindings = new Map<string, string>();

  constructor(
    protected readonly chunk: Chunk,
    protected readonly flow: Flow,
    protected readonly stretch: Stretch,
  ) {
    for (const pending: (number | undefined)[] = [stretch.start]; pending.length > 0; ) {
      const pc = pending.pop();
      if (pc === undefined || this.reached.has(pc) || !holds(stretch, pc)) continue;
      this.reached.add(pc);
      const { opcode, jump, next } = flow.at(pc);
      // What only tracing or a failed guard leads to is left to the interpreter.
      if (opcode.number !== Op.JumpUntraced) pending.push(next);
      if (jump === undefined || opcode.number === Op.Guard) continue;
      pending.push(jump);
      this.targets.add(jump);
      if (opcode.number === Op.Loop && jump <= pc)
        this.loops.set(jump, Math.max(this.loops.get(jump) ?? 0, pc + INSTRUCTION_WIDTH));
    }
  }

  /** Statements: leave the function, to go on at `pc`. Register `unwritten` is to get the result of `value`. */
  protected abstract exit(pc: number, why: number, value?: string, unwritten?: number): string;
  /** An expression: see `Site.here`. */
  protected abstract here(next: number): string;
  protected abstract variable(slot: number): string;
  /** Statements: what runs first in the function, and in each pass of a loop that has these members. */
  protected abstract opening(members: readonly Member[]): string;

  /** The declarations of what the statements written so far close over. */
  protected declarations(): string[] {
    return Array.from(this.bindings, ([name, value]) => `const ${name} = ${value};`);
  }

  protected bind(name: string, value: string): string {
    this.bindings.set(name, value);
    return name;
  }

  protected register(number: number): string {
    this.locals.add(number);
    return `r${number}`;
  }

  protected instruction({ opcode }: Instruction, site: Site): string {
    return (TEMPLATES[opcode.name] ?? (opcode.suspends ? SUSPENDING_SERVICE : SERVICE))(site);
  }

  protected statements(outer: Member = { ...this.stretch, isLoop: false }): string {
    const members = this.members(outer);
    const labels = members.flatMap(({ start }) => (this.targets.has(start) ? `to${start}` : []));
    for (const label of labels) this.open.add(label);
    const lines = [...labels.reverse().map((label) => `${label}: {`), this.opening(members)];
    for (const member of members) {
      const instruction = this.flow.at(member.start);
      if (this.open.delete(`to${member.start}`)) lines.push('}');
      lines.push(member.isLoop ? this.loop(member) : this.instruction(instruction, this.site(instruction)));
    }
    return [...lines, this.jumpTo(outer.end)].join('\n');
  }

  private members(outer: Member): Member[] {
    const members = [];
    for (let start = outer.start, end = start; start < outer.end; start = end) {
      const loopEnd = outer.isLoop && start === outer.start ? undefined : this.loops.get(start);
      const isLoop = loopEnd !== undefined && loopEnd <= outer.end;
      end = isLoop ? loopEnd : start + INSTRUCTION_WIDTH;
      if (this.reached.has(start)) members.push({ start, end, isLoop });
    }
    return members;
  }

  private loop(loop: Member): string {
    const label = `again${loop.start}`;
    this.open.add(label);
    const body = this.statements(loop);
    this.open.delete(label);
    return `${label}: for (;;) {\n${body}\n}`;
  }

  /** Any jump that the structure has no way for leaves the function. */
  private jumpTo(pc: number): string {
    if (this.open.has(`to${pc}`)) return `break to${pc};`;
    if (this.open.has(`again${pc}`)) return `continue again${pc};`;
    return this.exit(pc, Exit.Outside);
  }

  private operand(kind: OperandKind | undefined, number: number): string {
    if (kind === 'variable') return this.variable(number);
    if (kind === 'command') return this.bind(`command${number}`, `routine.commands[${number}]`);
    if (kind !== 'dst' && kind !== 'value') return `${number}`;
    if (number >= 0) return this.register(number);
    const constant = this.chunk.constants[~number];
    if (constant === undefined) return 'undefined';
    if (Number.isSafeInteger(constant)) return `(${constant})`;
    return this.bind(`constant${~number}`, `routine.chunk.constants[${~number}]`);
  }

  private site({ pc, opcode, operands, reads, writes, jump }: Instruction): Site {
    const next = pc + INSTRUCTION_WIDTH;
    const values = operands.map((number, index) => this.operand(opcode.operands[index], number));
    const service = opcode.number - FIRST_SERVICE;
    const inputs = ['task', ...values.slice(1, opcode.operands.length)];
    return {
      a: values[0],
      b: values[1],
      c: values[2],
      d: values[3],
      destination: operands[0],
      words: reads.map((register) => this.register(register)),
      here: this.here(next),
      service: service < 0 ? '' : `${this.bind(opcode.name, `SERVICE_TABLE[${service}]`)}(${inputs})`,
      jump: () => this.jumpTo(jump as number),
      exit: (why, value) => this.exit(next, why, value, writes),
      exitToTarget: (why) => this.exit(jump as number, why),
      leave: () => this.exit(pc, Exit.Interpret),
    };
  }
}
