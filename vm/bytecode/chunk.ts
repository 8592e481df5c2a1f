import type { Scalar } from '../value.ts';
import type { TclInfo } from './tcl.ts';

/** `undefined` is "nothing": an operand that was left out. */
export type Constant = Scalar | undefined;

/** A stretch of code that a `break` or `continue` raised at run time can land in. Inner regions come first. */
export interface LoopRegion {
  readonly start: number;
  readonly end: number;
  readonly breakTarget: number;
  readonly continueTarget: number;
  /** How many Enter levels of the frame are open at both targets. */
  readonly depth: number;
  /** Where the block that holds the loop starts: a frame sees only the loops of its own block. */
  readonly entry: number;
}

export interface FunctionInfo {
  readonly name: string;
  /** `function name` has a scope of its own; `name()` shares its caller's. */
  readonly scoped: boolean;
  /** The words after the name: references of an ordinary function, parameters of a math function. */
  readonly parameters: readonly string[];
  /** The definition as it was written, for `typeset -f`. */
  readonly text: string;
  readonly line: number;
}

/** Compiled code. It is immutable and refers to no shell, so any number of shells can run it. */
export interface Chunk {
  readonly code: Int32Array;
  /** The source position of each instruction. */
  readonly lines: Int32Array;
  readonly columns: Int32Array;
  readonly registerCount: number;
  readonly constants: readonly Constant[];
  readonly variables: readonly string[];
  readonly commands: readonly string[];
  readonly children: readonly Chunk[];
  readonly loops: readonly LoopRegion[];
  readonly function?: FunctionInfo;
  readonly tcl?: TclInfo;
}
