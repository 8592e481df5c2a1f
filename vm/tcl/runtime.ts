// What the Tcl interpreters of one shell share: compiled code, and the counters that tell when it is out of date.
import type { Chunk } from '../bytecode/chunk.ts';
import type { TclCompiler } from '../bytecode/compiler.ts';
import { Op } from '../bytecode/opcodes.ts';
import { INLINE_COMMANDS, type TclMode } from '../bytecode/tcl.ts';
import type { Machine } from '../machine.ts';
import { SmallSet } from '../small-set.ts';
import { Routine } from '../tasks/routine.ts';
import { boundedCache } from '../text/cache.ts';
import type { Variable } from '../variables/variable.ts';
import { Site, WORDS } from './frame.ts';
import { unbound } from './level.ts';
import type { Command } from './namespace.ts';

const CACHE_SIZE = 1024;
const MOST_FALLBACKS = 4096;

/** What a name means depends on the level that the code runs at, so linking only makes room for the answer. */
const LINKER = { globals: { get: unbound }, commands: { get: (name: string) => new Site(name) } };

export function link(chunk: Chunk, file?: string): Routine {
  return new Routine(chunk, LINKER as unknown as Machine, file);
}

/** Runs the command whose words are in a register. The `Move` keeps them live, since `errorInfo` may show them. */
function callChunk(): Chunk {
  return {
    code: Int32Array.of(Op.InvokeList, 0, 0, WORDS, 0, Op.Move, WORDS, WORDS, 0, 0, Op.Return, 0, 0, 0, 0),
    lines: Int32Array.of(1, 1, 1),
    columns: Int32Array.of(1, 1, 1),
    registerCount: WORDS + 1,
    constants: [],
    variables: [],
    commands: [''],
    children: [],
    loops: [],
    tcl: { source: '', regions: [], guards: [] },
  };
}

export class Runtime {
  /** While this stays the same, a name that has been found means the same command, unless that has been deleted. */
  commandEpoch = 0;
  /** The commands that were found in this epoch after a miss elsewhere, where a new one would hide them. */
  private readonly fallbacks = new Set<string>();
  hasVariableTraces = false;
  /** Until a trace is set that may be on a local, procedures need not look for any when they return. */
  hasLocalTraces = false;
  /** The variables whose traces are running. */
  readonly tracing = new SmallSet<Variable>();
  /** How many commands are being traced step by step. */
  steppers = 0;
  readonly callRoutine = link(callChunk());
  readonly compiler: TclCompiler;
  /** The inline commands that have been changed or hidden anywhere. */
  private readonly suspects = new Set<string>();
  private readonly precompiled = new Map<string, Chunk>();
  private furnishing = false;
  private readonly caches = new Map<TclMode | number, (text: string) => Routine>();

  constructor(readonly machine: Machine) {
    this.compiler = machine.host.compiler.tcl();
  }

  /** A number as the mode gives the Substitution bits for `subst`. */
  compile(text: string, mode: TclMode | number): Routine {
    let cache = this.caches.get(mode);
    if (cache === undefined) {
      const { compiler } = this;
      cache = boundedCache(CACHE_SIZE, (source) =>
        link(typeof mode === 'number' ? compiler.substitution(source, mode) : this.chunkFor(source, mode)),
      );
      this.caches.set(mode, cache);
    }
    return cache(text);
  }

  private chunkFor(source: string, mode: TclMode): Chunk {
    const ready = this.precompiled.get(source);
    return ready?.tcl?.mode === mode ? ready : this.compiler.compile(source, mode);
  }

  /** Takes note of the scripts that came compiled with a file. */
  adopt({ children }: Chunk): void {
    for (const child of children) if (child.tcl) this.precompiled.set(child.tcl.source, child);
  }

  newEpoch(): void {
    this.commandEpoch++;
    if (this.fallbacks.size > 0) this.fallbacks.clear();
  }

  noteFallback(command: Command): void {
    if (command.fallbackEpoch === this.commandEpoch) return;
    if (this.fallbacks.size >= MOST_FALLBACKS) this.newEpoch();
    command.fallbackEpoch = this.commandEpoch;
    this.fallbacks.add(command.name);
  }

  /** Objects and coroutines come and go all the time, so neither of these begins an epoch without need. */
  noteDefinition(command: Command): void {
    this.noteChange(command, this.fallbacks.has(command.name));
  }

  /** Pure procedures do not look whether what they call has been deleted. */
  noteDeletion(command: Command): void {
    this.noteChange(command, (command.procedure ?? command.builtin ?? command.source) !== undefined);
  }

  /** To be called when a command is renamed, hidden, reconfigured or traced. */
  noteChange({ name, space }: Command, beginsEpoch = true): void {
    const isSubcommand = space.parent?.fullName === '::tcl';
    if (beginsEpoch || isSubcommand) this.newEpoch();
    if (this.furnishing) return;
    if (isSubcommand) {
      const ensemble = space.parent?.parent?.commands.get(space.name);
      if (ensemble?.builtin) this.suspect(ensemble.builtin);
      if (ensemble) ensemble.builtin = undefined;
    }
    this.suspect(name);
  }

  /** Makes the commands of a new interpreter, which no compiled code has assumed anything about. */
  unnoticed<Result>(define: () => Result): Result {
    this.furnishing = true;
    try {
      return define();
    } finally {
      this.furnishing = false;
    }
  }

  private suspect(name: string): void {
    if (this.suspects.has(name) || !(INLINE_COMMANDS as readonly string[]).includes(name)) return;
    this.suspects.add(name);
    this.machine.tclEpoch++;
    this.newEpoch();
  }

  mayBeStale({ chunk }: Routine): boolean {
    return this.suspects.size > 0 && chunk.commands.some((name) => this.suspects.has(name.replace('::', '')));
  }
}
