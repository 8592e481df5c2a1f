// What Tcl adds to the bytecode: its services, and the regions that say what an exception means at each instruction.
import { service } from './rows.ts';

/** A row's position gives its number in .kbc files: append, never reorder. An absent element is nothing. */
export const TCL_SERVICES = {
  TclRead: service(2, 'the value of variable b, or of its element c'),
  TclWrite: service(3, 'variable b, or its element c, = d'),
  TclIncrement: service(3, 'variable b, or its element c, += the integer d'),
  TclAppend: service(3, 'append text d to variable b, or to its element c'),
  TclAppendItem: service(3, 'append item d to the list in variable b, or in its element c'),
  TclSetItem: service(3, 'item c of the list in variable b = d'),
  TclExists: service(2, 'whether variable b, or its element c, is set'),
  TclConcat: service(3, 'the texts b, c and d, joined'),
  TclExpand: service(2, 'append the items of the Tcl list c to list b'),
  TclList: service(1, 'list b as a Tcl list'),
  TclPush: service(2, 'append c to list b'),
  TclItems: service(1, 'the items of the Tcl list b'),
  TclRounds: service(1, 'what a loop assigns, in order; b alternates counts of variables and Tcl lists'),
  TclLength: service(1, 'the length of the Tcl list b'),
  TclIndex: service(2, 'item c of the Tcl list b'),
  TclCharacterCount: service(1, 'the length of text b'),
  TclCharacter: service(2, 'character c of text b'),
  TclDictGet: service(2, 'the value under key c in dictionary b'),
  TclMatches: service(2, 'whether text b matches glob pattern c'),

  TclRaise: service(3, 'raise an error with message b, error code c and context d'),
  TclComplete: service(2, 'raise completion code b with result c'),
  TclSucceeded: service(1, 'the completion of a script that gave result b'),
  TclCaught: service(2, 'the code of completion b, which is now handled; it interrupted completion c'),
  TclResultOf: service(1, 'the result of completion b'),
  TclOptionsOf: service(1, 'the return options of completion b'),
  TclHandles: service(3, 'whether completion b has code c and an error code that starts with d'),
  TclResume: service(1, 'the result of completion b, which is raised unless it is a success'),

  TclTest: service(1, 'b as a truth value'),
  TclNumeric: service(1, 'b as a number, if it is one'),
  TclUnary: service(2, 'operator b on c'),
  TclBinary: service(3, 'operator b on c and d'),
  TclAdd: service(2, 'b + c'),
  TclSubtract: service(2, 'b - c'),
  TclMultiply: service(2, 'b * c'),
  TclDivide: service(2, 'b / c'),
  TclRemainder: service(2, 'b % c'),
  TclLess: service(2, 'b < c'),
  TclLessEqual: service(2, 'b <= c'),
  TclEqual: service(2, 'b == c'),
  TclSameText: service(2, 'b eq c'),
  TclBitAnd: service(2, 'b & c'),
  TclBitOr: service(2, 'b | c'),
  TclBitXor: service(2, 'b ^ c'),
  TclShiftLeft: service(2, 'b << c'),
  TclShiftRight: service(2, 'b >> c'),

  TclSetEntry: service(3, 'the value under key c of the dictionary in variable b = d'),
  TclIncrementEntry: service(3, 'the value under key c of the dictionary in variable b += the integer d'),
  TclEdit: service(3, 'change the list or dictionary in variable b as command c does with the words in list d'),
  TclEntries: service(1, 'the keys and values of dictionary b, in turn'),
  TclHasKey: service(2, 'whether b is a dictionary that has key c'),
  TclItem: service(2, 'item c of the Tcl list b, where c is one index'),
};

export type TclServiceName = keyof typeof TCL_SERVICES;

/**
 * body: of a procedure. script: any other. main: a program, where each command adds itself to `errorInfo`.
 * statement: one command with nothing inline, for when a command that was compiled inline has been redefined.
 */
export type TclMode = 'script' | 'body' | 'main' | 'statement' | 'expression';

interface Span {
  readonly start: number;
  readonly end: number;
}

export interface CommandRegion extends Span {
  readonly kind: 'command';
  readonly text: string;
  readonly line: number;
  /** It adds itself to `errorInfo` even if a command inside it has. */
  readonly direct: boolean;
  /** It stands directly inside `[...]`. */
  readonly bracketed: boolean;
}

export type Region =
  | CommandRegion
  /** An inline script that `errorInfo` describes by `note`, in which %d is the line counted from `line`. */
  | (Span & { readonly kind: 'script'; readonly note: string; readonly line: number })
  /** A target of -1 lets the exception pass. */
  | (Span & { readonly kind: 'loop'; readonly breakTarget: number; readonly continueTarget: number })
  | (Span & { readonly kind: 'catch'; readonly target: number; readonly register: number });

/** What a `Guard` instruction stands for. */
export interface Guard {
  /** The entries of the chunk's commands that the statement takes for the built-in ones. */
  readonly commands: readonly number[];
  readonly text: string;
}

export interface TclInfo {
  readonly source: string;
  /** For a child: how the source was compiled. */
  readonly mode?: TclMode;
  /** Inner regions come first. */
  readonly regions: readonly Region[];
  readonly guards: readonly Guard[];
}

/** Which substitutions `subst` makes. */
export enum Substitution {
  Backslashes = 1,
  Variables = 2,
  Commands = 4,
  All = 7,
}

/** The commands that may be compiled inline. */
export const INLINE_COMMANDS = [
  ...['append', 'break', 'catch', 'continue', 'dict', 'expr', 'for', 'foreach', 'if', 'incr', 'info', 'lappend'],
  ...['lassign', 'lindex', 'llength', 'lmap', 'lset', 'return', 'set', 'string', 'switch', 'try', 'while'],
] as const;
