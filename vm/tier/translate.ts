// Turns a stretch of bytecode into the source of one JavaScript function, which does what `interpret` would. It is
// entered in the middle by way of `at`: each loop on the way jumps forward to the next.
//
// V8 throws optimized code away on reaching a path that had not run before. So all ways in share one prologue and all
// ways out one epilogue, and the function returns after a few passes of a loop, to have both run early.
import type { Chunk } from '../bytecode/chunk.ts';
import { INSTRUCTION_WIDTH, Op } from '../bytecode/opcodes.ts';
import type { Flow, Instruction } from './flow.ts';
import { Exit, type Site } from './templates.ts';
import { holds, type Member, type Stretch, Writer } from './writer.ts';

export interface Translation {
  /** Statements that end by returning the function. */
  readonly source: string;
  /** The offsets at which the function can be entered. It is told which by its index here. */
  readonly entries: readonly number[];
}

const CALLS: ReadonlySet<number> = new Set([Op.Call, Op.CallList, Op.Invoke, Op.InvokeList]);

/** The backward jumps that a function makes before it returns to the scheduler. */
export const FUEL = 64;

/** Where the frame goes on, if this instruction returns to the scheduler in the usual course of things. */
function resumption({ opcode, jump, next }: Instruction): number | undefined {
  return opcode.number === Op.Loop ? jump : opcode.suspends || CALLS.has(opcode.number) ? next : undefined;
}

export class Translator extends Writer {
  private readonly entries: number[];
  /** The registers that are live at some way in or out. */
  private readonly carried = new Set<number>();
  private line = -1;

  constructor(
    chunk: Chunk,
    flow: Flow,
    stretch: Stretch,
    /** Whether the code tells the profiler of each line that it comes to. */
    private readonly profiled: boolean,
  ) {
    super(chunk, flow, stretch);
    const resumptions = Array.from(this.reached, (pc) => resumption(flow.at(pc)) ?? -1);
    this.entries = [...new Set([stretch.start, ...resumptions.filter((pc) => holds(stretch, pc))])];
    for (const pc of this.entries) this.targets.add(pc);
  }

  translate(name: string): Translation {
    const body = this.statements();
    const { carried, entries } = this;
    const locals = Array.from(this.locals, (n) => (carried.has(n) ? `r${n} = registers[${n}]` : `r${n}`));
    // The value of a dead register is of no use, and keeping it would cost a place in every loop.
    const drop = (_: string, live: string): string =>
      [...carried].map((n) => (live.split(',').includes(`${n}`) ? '' : `r${n} = undefined; `)).join('');
    const source = [
      ...this.declarations(),
      `return (function ${name}(task, frame, at) {`,
      'const { registers, slots } = frame;',
      `let ${[`fuel = ${FUEL}`, 'entering = true', 'why', 'v', 't', ...locals].join(', ')};`,
      `out: {\n${body.replace(/keep\((.*?)\);/g, drop)}\n}`,
      ...Array.from(carried, (n) => `registers[${n}] = r${n};`),
      'frame.pc = at; frame.destination = why; return t;',
      '});',
    ];
    return { source: source.join('\n'), entries };
  }

  protected opening(members: readonly Member[]): string {
    return `if (entering) switch (at) { ${members.flatMap((member) => this.wayIn(member)).join(' ')} }`;
  }

  /** The cases that lead to the entries in one member. */
  private wayIn(member: Member): string[] {
    const { start, isLoop } = member;
    if (!this.targets.has(start)) return [];
    const cases = this.entries.flatMap((pc, index) => (holds(member, pc) ? `case ${index}:` : []));
    if (cases.length === 0) return [];
    return [...cases, isLoop ? '' : `entering = false; ${this.keep(start)}`, `break to${start};`];
  }

  protected exit(pc: number, why: number, value = 'undefined', unwritten = -1): string {
    return `t = ${value}; at = ${pc}; why = ${why}; ${this.keep(why === Exit.Return ? undefined : pc, unwritten)} break out;`;
  }

  /** A mark that `translate` replaces, once it knows all the registers that are carried. */
  private keep(pc: number | undefined, unwritten = -1): string {
    const live = this.flow.liveAt(pc).filter((register) => register !== unwritten);
    for (const register of live) for (const set of [this.carried, this.locals]) set.add(register);
    return `keep(${live});`;
  }

  protected here(next: number): string {
    return `frame.pc = ${next}`;
  }

  protected variable(slot: number): string {
    return `slots[${slot}]`;
  }

  protected override register(number: number): string {
    return this.flow.isPinned(number) ? `registers[${number}]` : super.register(number);
  }

  protected override instruction(instruction: Instruction, site: Site): string {
    const line = this.chunk.lines[instruction.pc / INSTRUCTION_WIDTH];
    const reports = this.profiled && (line !== this.line || this.targets.has(instruction.pc));
    this.line = line;
    return `${reports ? `${site.here}; machine.tier.profiler.reach(frame); ` : ''}${super.instruction(instruction, site)}`;
  }
}
