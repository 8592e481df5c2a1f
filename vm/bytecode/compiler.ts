// What the VM asks of the compiler that it is handed. It never imports one.
import type { Chunk } from './chunk.ts';
import type { TclMode } from './tcl.ts';

/** The state of a shell that changes how its text parses. */
export interface ParseContext {
  alias(name: string): string | undefined;
  /** Whether `name` is a type, and so a command that declares variables. */
  isType(name: string): boolean;
  posix(): boolean;
  /** Hears of each `$"..."`, as it is written. */
  message?(text: string): void;
}

export interface Source {
  readonly text: string;
  readonly firstLine?: number;
  /** The shell ends with this text, so a program that comes last may take its place. */
  readonly final?: boolean;
  /** Gives further lines of a script that arrives piecemeal; `continued` is true inside a command. */
  more?(continued: boolean): string | undefined;
}

export interface CommandStream {
  /** Compiles the next complete command, reading no further than its end. */
  next(): Chunk | undefined;
  /** The text that the last `next` consumed. */
  lastText(): string;
}

export interface TclCompiler {
  /** Never fails: a syntax error is raised when the code reaches it. */
  compile(text: string, mode: TclMode): Chunk;
  /** Code that does what `subst` does. `kinds` are Substitution bits. */
  substitution(text: string, kinds: number): Chunk;
  /** Whether `text` leaves no brace, bracket or quote open. */
  isComplete(text: string): boolean;
}

/** A variable that stands for a hole: for its words, or for them as one text. No script can spell its name. */
export interface HoleVariable {
  readonly hole: number;
  readonly joined: boolean;
}

export interface Holes {
  readonly variables: Map<string, HoleVariable>;
  /** Those that are evaluated as arithmetic; in a subscript, only if `array` is not associative. */
  readonly evaluated: { readonly hole: number; readonly array?: string }[];
}

export type ChunkWithHoles = Holes & { readonly chunk: Chunk };

export interface Compiler {
  tcl(): TclCompiler;
  commands(source: Source, context: ParseContext): CommandStream;
  script(source: Source, context: ParseContext): Chunk;
  /** A script with a hole for a value between each two pieces of text. */
  withHoles(pieces: readonly string[], context: ParseContext): ChunkWithHoles;
  /** Code that returns the value of an arithmetic expression. */
  arithmetic(text: string): Chunk;
  /** Code that returns `text` expanded as a here-document is, as prompts are. */
  template(text: string, context: ParseContext): Chunk;
}

export interface Position {
  readonly line: number;
  readonly column: number;
}

export class ScriptSyntaxError extends Error {
  constructor(
    message: string,
    readonly position: Position,
    readonly sourceLine: string,
  ) {
    super(message);
  }
}
