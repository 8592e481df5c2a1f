// Turns a stretch of bytecode into the source of one JavaScript function, which does what `interpret` would.
//
// Registers become local variables, loops become loops, and a forward jump breaks out of a block that ends at its
// target. The function is entered in the middle by way of `at`: each loop on the way jumps forward to the next.
//
// V8 throws optimized code away on reaching a path that had not run before. So all ways in share one prologue and all
// ways out one epilogue, and the function returns after a few passes of a loop, to have both run early.
import type { Chunk } from '../bytecode/chunk.ts';
import { FIRST_SERVICE, INSTRUCTION_WIDTH, Op, type OperandKind } from '../bytecode/opcodes.ts';
import type { Flow, Instruction } from './flow.ts';
import { Exit, SERVICE, type Site, SUSPENDING_SERVICE, TEMPLATES } from './templates.ts';

/** The instructions from `start` up to, but not including, `end`. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

export interface Translation {
  /** Statements that end by returning the function. */
  readonly source: string;
  /** The offsets at which the function can be entered. It is told which by its index here. */
  readonly entries: readonly number[];
}

const CALLS: ReadonlySet<number> = new Set([Op.Call, Op.CallList, Op.Invoke, Op.InvokeList]);

/** The backward jumps that a function makes before it returns to the scheduler. */
export const FUEL = 64;

const holds = ({ start, end }: Stretch, pc: number): boolean => pc >= start && pc < end;

export class Translator {
  /** What control can reach from the start without leaving the stretch. */
  private readonly reached = new Set<number>();
  private readonly entries: number[] = [];
  private readonly targets = new Set<number>();
  /** The end of each loop, by its start. */
  private readonly loops = new Map<number, number>();
  /** The blocks and loops that enclose the code being written. */
  private readonly open = new Set<string>();
  private readonly locals = new Set<number>();
  /** The registers that are live at some way in or out. */
  private readonly carried = new Set<number>();
  /** What the function closes over: each name, and the expression that it stands for. */
  private readonly bindings = new Map<string, string>();
  private line = -1;

  constructor(
    private readonly chunk: Chunk,
    private readonly flow: Flow,
    private readonly stretch: Stretch,
    /** Whether the code tells the profiler of each line that it comes to. */
    private readonly profiled: boolean,
  ) {}

  translate(name: string): Translation {
    this.explore();
    const body = this.level(this.stretch, false);
    const { carried, entries } = this;
    const locals = Array.from(this.locals, (n) => (carried.has(n) ? `r${n} = registers[${n}]` : `r${n}`));
    // The value of a dead register is of no use, and keeping it would cost a place in every loop.
    const drop = (_: string, live: string): string =>
      [...carried].map((n) => (live.split(',').includes(`${n}`) ? '' : `r${n} = undefined; `)).join('');
    const source = [
      ...Array.from(this.bindings, ([bound, value]) => `const ${bound} = ${value};`),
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

  private explore(): void {
    const { stretch, reached, entries, loops } = this;
    entries.push(stretch.start);
    for (const pending: (number | undefined)[] = [stretch.start]; pending.length > 0; ) {
      const pc = pending.pop();
      if (pc === undefined || reached.has(pc) || !holds(stretch, pc)) continue;
      reached.add(pc);
      const { opcode, jump, next } = this.flow.at(pc);
      // The code that only tracing runs is left to the interpreter.
      if (opcode.number !== Op.JumpUntraced) pending.push(next);
      if (jump !== undefined && opcode.number !== Op.Guard) this.targets.add(jump);
      if (opcode.number !== Op.Guard) pending.push(jump);
      const resumes = opcode.number === Op.Loop ? jump : opcode.suspends || CALLS.has(opcode.number) ? next : undefined;
      if (resumes === undefined || !holds(stretch, resumes)) continue;
      if (!entries.includes(resumes)) entries.push(resumes);
      if (resumes <= pc) loops.set(resumes, Math.max(loops.get(resumes) ?? 0, pc + INSTRUCTION_WIDTH));
    }
  }

  /** The instructions and whole loops that stand directly in `outer`. */
  private members(outer: Stretch, isLoop: boolean): (Stretch & { isLoop: boolean })[] {
    const members = [];
    for (let start = outer.start, end = start; start < outer.end; start = end) {
      const loopEnd = isLoop && start === outer.start ? undefined : this.loops.get(start);
      const nests = loopEnd !== undefined && loopEnd <= outer.end;
      end = nests ? loopEnd : start + INSTRUCTION_WIDTH;
      if (this.reached.has(start)) members.push({ start, end, isLoop: nests });
    }
    return members;
  }

  private level(outer: Stretch, isLoop: boolean): string {
    const members = this.members(outer, isLoop);
    const cases = members.flatMap((member) => this.wayIn(member, member.isLoop));
    const labelled = members.filter(
      ({ start, isLoop }) => isLoop || this.entries.includes(start) || this.targets.has(start),
    );
    const labels = labelled.map(({ start }) => `to${start}`);
    for (const label of labels) this.open.add(label);
    const lines = [
      ...labels.reverse().map((label) => `${label}: {`),
      `if (entering) switch (at) { ${cases.join(' ')} }`,
    ];
    for (const member of members) {
      const { start } = member;
      if (this.open.delete(`to${start}`)) {
        lines.push('}');
        this.line = -1;
      }
      if (member.isLoop) lines.push(this.loop(member));
      else lines.push(this.instruction(this.flow.at(start)));
    }
    return [...lines, this.jumpTo(outer.end)].join('\n');
  }

  private loop(loop: Stretch): string {
    const label = `again${loop.start}`;
    this.open.add(label);
    const body = this.level(loop, true);
    this.open.delete(label);
    return `${label}: for (;;) {\n${body}\n}`;
  }

  /** The cases that lead to the entries in one member of a level. */
  private wayIn(member: Stretch, isLoop: boolean): string[] {
    const { start } = member;
    const cases = this.entries.flatMap((pc, index) => (holds(member, pc) ? `case ${index}:` : []));
    if (cases.length === 0) return [];
    return [...cases, isLoop ? '' : `entering = false; ${this.keep(start)}`, `break to${start};`];
  }

  /** Any jump that the structure has no way for goes through the scheduler. */
  private jumpTo(pc: number): string {
    if (this.open.has(`to${pc}`)) return `break to${pc};`;
    if (this.open.has(`again${pc}`)) return `continue again${pc};`;
    return this.exit(pc, Exit.Outside);
  }

  private exit(pc: number, why: number, value = 'undefined', unwritten = -1): string {
    return `t = ${value}; at = ${pc}; why = ${why}; ${this.keep(why === Exit.Return ? undefined : pc, unwritten)} break out;`;
  }

  /** A mark that `translate` replaces, once it knows all the registers that are carried. */
  private keep(pc: number | undefined, unwritten = -1): string {
    const live = this.flow.liveAt(pc).filter((register) => register !== unwritten);
    for (const register of live) for (const set of [this.carried, this.locals]) set.add(register);
    return `keep(${live});`;
  }

  private register(number: number): string {
    if (this.flow.isPinned(number)) return `registers[${number}]`;
    this.locals.add(number);
    return `r${number}`;
  }

  private bind(name: string, value: string): string {
    this.bindings.set(name, value);
    return name;
  }

  private operand(kind: OperandKind | undefined, number: number): string {
    if (kind === 'variable') return `slots[${number}]`;
    if (kind === 'command') return this.bind(`command${number}`, `routine.commands[${number}]`);
    if (kind !== 'dst' && kind !== 'value') return `${number}`;
    if (number >= 0) return this.register(number);
    const constant = this.chunk.constants[~number];
    if (constant === undefined) return 'undefined';
    if (Number.isSafeInteger(constant)) return `(${constant})`;
    return this.bind(`constant${~number}`, `routine.chunk.constants[${~number}]`);
  }

  private instruction({ pc, opcode, operands, reads, writes, jump }: Instruction): string {
    const next = pc + INSTRUCTION_WIDTH;
    const [a, b, c, d] = operands.map((number, index) => this.operand(opcode.operands[index], number));
    const isService = opcode.number >= FIRST_SERVICE;
    const inputs = ['task', b, c, d].slice(0, opcode.operands.length);
    const site: Site = {
      a,
      b,
      c,
      d,
      destination: operands[0],
      words: reads.map((register) => this.register(register)),
      here: `frame.pc = ${next}`,
      service: isService
        ? `${this.bind(opcode.name, `SERVICE_TABLE[${opcode.number - FIRST_SERVICE}]`)}(${inputs.join(', ')})`
        : '',
      jump: () => this.jumpTo(jump as number),
      exit: (why, value) => this.exit(next, why, value, writes),
      exitToTarget: (why) => this.exit(jump as number, why),
      leave: () => this.exit(pc, Exit.Interpret),
    };
    const template = TEMPLATES[opcode.name] ?? (opcode.suspends ? SUSPENDING_SERVICE : SERVICE);
    return this.profile(pc) + template(site);
  }

  private profile(pc: number): string {
    const line = this.chunk.lines[pc / INSTRUCTION_WIDTH];
    if (!this.profiled || line === this.line) return '';
    this.line = line;
    return `frame.pc = ${pc + INSTRUCTION_WIDTH}; machine.tier.profiler.reach(frame); `;
  }
}
