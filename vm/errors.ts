// Everything that unwinds frames. None is an `Error`: they are ordinary control flow, and need no stack trace.

import { posix } from '../native/posix/index.ts';
import type { Position, ScriptSyntaxError } from './bytecode/compiler.ts';
import { TOO_LARGE } from './limits.ts';

export interface Place extends Position {
  readonly file: string | undefined;
}

/** A fault of the script. It ends the builtin, `eval`, dot script, `function` or subshell that it occurs in, or else the script. */
export class ScriptError {
  reported = false;
  /** It comes from a special builtin, so `eval` and `.` do not stop it. */
  special = false;
  /** Where it was raised. */
  place: Place | undefined = undefined;
  /** The syntax error that it reports, if it is one. */
  syntax: ScriptSyntaxError | undefined = undefined;

  constructor(
    readonly message: string,
    readonly status = 1,
  ) {}
}

export class Return {
  constructor(
    readonly status: number,
    /** It goes on to the nearest `function`, past dot scripts and functions of the other kind. */
    readonly endsScope = false,
  ) {}
}

/** Ends the current shell or subshell. */
export class Exit {
  /** Where it was raised. */
  place: Place | undefined = undefined;

  constructor(
    readonly status: number,
    /** The signal that it dies of, if that is why. */
    readonly signal?: number,
  ) {}
}

/** A process that a signal ends has this status plus the signal's number. */
export const SIGNAL_STATUS = 256;

export function fail(message: string, status = 1): never {
  throw new ScriptError(message, status);
}

/** A failed call's negated errno, as messages show it. */
export function reason(result: number): string {
  return `[${posix().errorText(-result)}]`;
}

/** Turns anything that JavaScript itself throws into a fault of the script, so that no stack trace gets out. */
export function fromJavaScript(error: Error): ScriptError {
  if ((error as NodeJS.ErrnoException).code === 'ERR_STRING_TOO_LONG') return new ScriptError(TOO_LARGE);
  if (!(error instanceof RangeError)) return new ScriptError(`internal error: ${error.message}`);
  if (error.message.includes('call stack')) return new ScriptError('recursion too deep');
  return new ScriptError(
    /^Invalid .* length|allocation|maximum (BigInt )?size/i.test(error.message) ? TOO_LARGE : error.message,
  );
}

export function deathBy(signal: number): Exit {
  return new Exit(SIGNAL_STATUS + signal, signal);
}
