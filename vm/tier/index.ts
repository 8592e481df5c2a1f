// The second tier: decides which bytecode is hot, and links its translation to one shell.
import * as arithmetic from '../arithmetic/operators.ts';
import type { Chunk } from '../bytecode/chunk.ts';
import { INSTRUCTION_WIDTH, Op } from '../bytecode/opcodes.ts';
import { call, callList, isStock } from '../commands/call.ts';
import { attend, invokeList } from '../instructions.ts';
import { interpret } from '../interpreter.ts';
import type { Machine } from '../machine.ts';
import { SERVICE_TABLE } from '../services/index.ts';
import { assignTraced } from '../services/variables.ts';
import { Block, type CodeFrame, type Frame, isWork, TO_STATUS } from '../tasks/frame.ts';
import type { Entry, Routine } from '../tasks/routine.ts';
import { push, returnFrom } from '../tasks/stack.ts';
import type { Task } from '../tasks/task.ts';
import { concat } from '../text/bytes.ts';
import { Real, toText } from '../value.ts';
import { fitsInteger, readNumber, readOrEmpty, storeNumber, unsetValue } from '../variables/access.ts';
import { flowOf } from './flow.ts';
import { Optimizer } from './optimizer.ts';
import type { Profiler } from './profiler.ts';
import { Exit } from './templates.ts';
import { FUEL, Translator } from './translate.ts';
import type { Stretch } from './writer.ts';

/** How often a routine starts a frame or goes round a loop in the interpreter before that part is translated. */
const THRESHOLDS = { off: Number.POSITIVE_INFINITY, on: 24, forced: 0 };

/** In milliseconds. */
const SLOW_ROUND = 0.5;
const FORK_HEAT = 10;

export type TierMode = keyof typeof THRESHOLDS;

/** V8 takes too long over a larger function, or never optimizes it. */
const LONGEST_STRETCH = 800 * INSTRUCTION_WIDTH;

/** What the generated code can name. */
const SURROUNDINGS = {
  ...{ arithmetic, isTrue: arithmetic.isTrue, concat, toText, SERVICE_TABLE },
  ...{ assignTraced, fitsInteger, readNumber, readOrEmpty, storeNumber, unsetValue },
  ...{ Real, Block, call, callList, invokeList, isStock, isWork },
};

/** The outermost loop around `pc` that is short enough, or else as much as is short enough from `pc` on. */
function stretchAround(chunk: Chunk, pc: number, inLoop: boolean): Stretch {
  const { code } = chunk;
  const furthest = Math.min(pc + LONGEST_STRETCH, code.length);
  for (let end = furthest; inLoop && end > pc; end -= INSTRUCTION_WIDTH) {
    const [op, start] = code.subarray(end - INSTRUCTION_WIDTH);
    if (op === Op.Loop && start <= pc && end - start <= LONGEST_STRETCH) return { start, end };
  }
  return { start: pc, end: furthest };
}

/** Translates a chunk and drops the result, so that a start-up snapshot holds the translator ready to run. */
export function rehearse(chunk: Chunk): void {
  new Translator(chunk, flowOf(chunk), stretchAround(chunk, 0, false), false).translate('rehearsal');
  chunk.children.forEach(rehearse);
}

/** Makes each source differ, or V8 would share one function between routines and not specialize it. */
let serial = 0;

export class Tier {
  readonly optimizer = new Optimizer();
  profiler: Profiler | undefined = undefined;
  threshold = THRESHOLDS.on;

  constructor(private readonly machine: Machine) {}

  /** Anything but a TierMode is ignored. */
  choose(mode: unknown): void {
    if (Object.hasOwn(THRESHOLDS, `${mode}`)) this.threshold = THRESHOLDS[mode as TierMode];
  }

  /** Runs the code frame on top, and those that it calls and returns to, in whichever tier has the next instruction. */
  run(task: Task, top: CodeFrame, floor: Frame | undefined): void {
    const { scheduler } = this.machine;
    for (let frame = top; ; frame = task.code as CodeFrame) {
      const entry = frame.routine.entries[frame.pc / INSTRUCTION_WIDTH] ?? this.warm(frame);
      const value = entry?.run(task, frame, entry.index);
      const why = entry === undefined ? Exit.Interpret : frame.destination;
      if (why >= TO_STATUS) push(task, value as CodeFrame);
      else if (why === Exit.Return) returnFrom(task, frame, floor, value);
      else this.handleExit(task, frame, floor, why, value);
      if (task.frame !== task.code || task.frame === floor || task.wait !== undefined || --scheduler.budget < 0) return;
    }
  }

  private handleExit(task: Task, frame: CodeFrame, floor: Frame | undefined, why: Exit, value: unknown): void {
    if (why === Exit.Loop) this.machine.scheduler.budget -= FUEL;
    if (why === Exit.Interpret) interpret(task, frame, floor);
    else if (why !== Exit.Outside) attend(task, frame, value !== false);
  }

  /** Called by the interpreter at the top of a loop. Tells whether the loop is now the second tier's. */
  takesLoop(routine: Routine, pc: number): boolean {
    if (routine.entries[pc / INSTRUCTION_WIDTH] !== undefined) return true;
    if (!this.becomesHot(routine)) return false;
    // A loop in a block lies within the loops around that block, but cannot be reached from them.
    if (!this.translate(routine, pc, true)) this.translate(routine, pc, false);
    return true;
  }

  /** Before a fork that will run the code at `pc`. Each child would otherwise translate the same loops anew. */
  anticipate(routine: Routine, pc: number): void {
    if (routine.entries[pc / INSTRUCTION_WIDTH] !== undefined) return;
    routine.heat += FORK_HEAT;
    if (routine.heat > this.threshold) this.translate(routine, pc, false);
  }

  /** Code whose rounds are slow spends its time elsewhere, and would gain nothing. */
  private becomesHot(routine: Routine): boolean {
    if (++routine.heat <= this.threshold) {
      if (routine.heat === this.threshold >> 1) routine.warmedAt = performance.now();
      return false;
    }
    routine.heat = 0;
    return this.threshold === 0 || performance.now() - routine.warmedAt < SLOW_ROUND * (this.threshold >> 1);
  }

  private warm({ routine, pc, entry }: CodeFrame): Entry | undefined {
    const hot = pc === entry ? this.becomesHot(routine) : this.threshold === 0;
    return hot ? this.translate(routine, pc, false) : undefined;
  }

  /** Runs generated statements, in which the usual surroundings and `more` are constants, and gives what they return. */
  link(source: string, more: object): unknown {
    const names = { ...SURROUNDINGS, ...more };
    return new Function('names', `"use strict"; // ${serial++}\nconst { ${Object.keys(names)} } = names;\n${source}`)(
      names,
    );
  }

  /** Translates the code around `pc`, if that gives a way in there. */
  private translate(routine: Routine, pc: number, inLoop: boolean): Entry | undefined {
    const { chunk } = routine;
    const translator = new Translator(
      chunk,
      flowOf(chunk),
      stretchAround(chunk, pc, inLoop),
      this.profiler !== undefined,
    );
    const { source, entries } = translator.translate('translated');
    if (!entries.includes(pc)) return undefined;
    routine.heat = 0;
    const { machine } = this;
    const { versions, caughtSignals } = machine;
    const run = this.link(source, { routine, machine, versions, caughtSignals }) as Entry['run'];
    while (routine.entries.length < chunk.lines.length) routine.entries.push(undefined);
    entries.forEach((offset, index) => {
      routine.entries[offset / INSTRUCTION_WIDTH] = { run, index };
    });
    return routine.entries[pc / INSTRUCTION_WIDTH];
  }
}
