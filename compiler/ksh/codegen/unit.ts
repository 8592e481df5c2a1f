// The state that the code generators share while they build one chunk.
import { Emitter, Label, type Operand } from '../../emitter.ts';
import type { Command } from '../syntax/tree.ts';

/** What follows a command, as far as it changes the command's code. */
export interface Use {
  /** Its status is tested, so a failure is no error. */
  readonly tested: boolean;
  /** It is the last thing that its task does. */
  readonly final: boolean;
  /** It is all that a job does, so its redirections stand: `daemon >log 2>&1 &` must not hold the old output open. */
  readonly whole?: boolean;
  /** It follows `time`. */
  readonly timed?: boolean;
  /** It ends a pipeline, whose own failure is acted on afterwards. */
  readonly endsPipeline?: boolean;
}

export const PLAIN: Use = { tested: false, final: false };
export const TESTED: Use = { tested: true, final: false };
export const FINAL: Use = { tested: false, final: true };

export const WHOLE: Use = { ...FINAL, whole: true };

export interface OpenLoop {
  readonly breakTarget: Label;
  readonly continueTarget: Label;
  readonly depth: number;
}

/** Code that runs in one frame: a whole chunk, or a block inside it. */
interface Body {
  readonly kind: 'script' | 'function' | 'block' | 'compound';
  readonly entry: number;
  readonly loops: OpenLoop[];
  /** The place in `loops` of each loop that has a label. */
  readonly labels: Map<string, number>;
  /** How many Enter levels are open. */
  depth: number;
}

export class Unit {
  readonly out = new Emitter();
  body: Body;
  /** Whether the status of the present command is tested. What it substitutes or starts is then free of errexit too. */
  tested = false;

  constructor(
    kind: 'script' | 'function',
    /** Words hold commands and commands hold words. This is the way back, so that imports run one way. */
    readonly generate: (unit: Unit, command: Command, use: Use) => void,
  ) {
    this.body = { kind, entry: 0, loops: [], labels: new Map(), depth: 0 };
  }

  get nothing(): Operand {
    return this.out.constant(undefined);
  }

  /** Compiles `command` out of line, and gives the block for a service to run. */
  block(command: Command, use: Use, kind: 'block' | 'compound' = 'block'): Operand {
    return this.valueBlock(() => {
      this.generate(this, command, this.tested ? { ...use, tested: true } : use);
      return this.nothing;
    }, kind);
  }

  /** A block that returns the value which `generate` computes. */
  valueBlock(generate: () => Operand, kind: 'block' | 'compound' = 'block'): Operand {
    const { out, body } = this;
    const { position } = out;
    const after = new Label();
    out.emit('Jump', after);
    const entry = out.place();
    this.body = { kind, entry: entry.offset, loops: [], labels: new Map(), depth: 0 };
    out.emit('Return', generate());
    this.body = body;
    out.position = position;
    out.place(after);
    return out.value('Block', entry);
  }

  /** Wraps the code of `generate` in Enter and Leave, if `needed`. */
  undoable(needed: boolean, generate: () => void): void {
    if (needed) this.out.effect('Enter');
    this.body.depth += Number(needed);
    generate();
    this.body.depth -= Number(needed);
    if (needed) this.out.effect('Leave');
  }

  /** Ends a command that can fail. */
  check(use: Use): void {
    this.out.emit('Check', Number(use.tested));
  }
}
