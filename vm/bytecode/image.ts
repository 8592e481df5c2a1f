// A whole script in compiled form: what a .kbc file holds, and what a `Program` is.
import type { Chunk } from './chunk.ts';
import type { ParseContext } from './compiler.ts';

/** A language's position is its number in .kbc files. */
export const LANGUAGES = ['ksh', 'tcl'] as const;
export type Language = (typeof LANGUAGES)[number];

/** One complete command of a main script. */
export interface Statement {
  readonly chunk: Chunk;
  /** The offset in the source of the text that follows it. */
  readonly end: number;
}

/**
 * The code was compiled for a shell with no aliases, no types and no `posix` option. These are the questions that the
 * parser asked, each with the index of the last statement that asked it.
 */
export interface Assumptions {
  readonly aliases: readonly (readonly [name: string, last: number])[];
  readonly types: readonly (readonly [name: string, last: number])[];
  /** -1 if no statement asked. */
  readonly posix: number;
}

export interface Code {
  /** The script as one piece, for `.` and FPATH. Absent if only its own aliases make it parse. */
  readonly whole: Chunk | undefined;
  /** Without `whole`, these stop short of the end of the source. Tcl has none. */
  readonly statements: readonly Statement[];
  /** The last statement again, for a shell that ends with it. */
  readonly final: Chunk | undefined;
  readonly assumptions: Assumptions;
}

export interface Image {
  readonly language: Language;
  /** The file name for messages, or empty. */
  readonly name: string;
  source(): string;
  /** Absent if another release compiled it. The source is then compiled afresh. */
  readonly code: Code | undefined;
}

/** Whether the statements from `index` on would still parse as they did. */
export function holdsFrom({ aliases, types, posix }: Assumptions, context: ParseContext, index: number): boolean {
  return (
    !(posix >= index && context.posix()) &&
    !aliases.some(([name, last]) => last >= index && context.alias(name) !== undefined) &&
    !types.some(([name, last]) => last >= index && context.isType(name))
  );
}

/** The message is the cause alone; whoever knows the file's name adds that. */
export class BytecodeError extends Error {}
