// How a Tcl command ends, where that is not simply with a result. Like the shell's exceptions, it is no `Error`.
import type { Scalar } from '../value.ts';

export enum Code {
  Ok,
  Error,
  Return,
  Break,
  Continue,
}

/** How much of a command `errorInfo` quotes. */
const LONGEST_QUOTE = 150;

export function ellipsis(text: string, limit: number): string {
  return text.length > limit ? `${text.slice(0, limit)}...` : text;
}

export class Completion {
  /** How many procedures must return before `code` takes effect. */
  level = 0;
  /** The words of `errorCode`, or its value. */
  errorCode: Scalar | readonly Scalar[] | undefined = undefined;
  errorInfo: string | undefined = undefined;
  /** The line of the failing command, in the script that is being left. */
  line = 1;
  /** `errorInfo` already accounts for the command that is failing. */
  logged = false;
  /** Return options other than the standard ones, in their order. */
  options: Map<string, Scalar> | undefined = undefined;
  /** It comes from the text of the guard at this offset, and not from the inline code after that. */
  passedGuard: number | undefined = undefined;
  /** For `info errorstack`. */
  stack: Scalar[] | undefined = undefined;

  constructor(
    public code: Code,
    public value: Scalar = '',
  ) {}

  /** The code as `catch` gives it. */
  get seen(): Code {
    return this.level > 0 ? Code.Return : this.code;
  }

  get isError(): boolean {
    return this.code === Code.Error && this.level === 0;
  }

  logCommand(text: string): void {
    const heading = this.errorInfo === undefined ? 'while executing' : 'invoked from within';
    this.errorInfo = `${this.errorInfo ?? this.value}\n    ${heading}\n"${ellipsis(text, LONGEST_QUOTE)}"`;
    this.logged = true;
  }

  /** Adds a line in parentheses to `errorInfo`. */
  note(text: string): this {
    if (!this.isError) return this;
    this.errorInfo = `${this.errorInfo ?? this.value}\n    (${text})`;
    this.logged = false;
    return this;
  }

  /** Likewise, with the last `%d` standing for the line. */
  noteLine(template: string, line = this.line): this {
    return this.note(template.replace(/%d(?!.*%d)/s, `${line}`));
  }
}

export function tclError(message: Scalar, ...errorCode: Scalar[]): Completion {
  const error = new Completion(Code.Error, message);
  if (errorCode.length > 0) error.errorCode = errorCode;
  return error;
}

export function raise(message: Scalar, ...errorCode: Scalar[]): never {
  throw tclError(message, ...errorCode);
}

export function returning(value: Scalar): Completion {
  const completion = new Completion(Code.Ok, value);
  completion.level = 1;
  return completion;
}

export function isError(thrown: unknown): thrown is Completion {
  return thrown instanceof Completion && thrown.isError;
}

/** Runs `action`, and gives `note` to an error in it. */
export function noting<Result>(note: string, action: () => Result): Result {
  try {
    return action();
  } catch (thrown) {
    throw isError(thrown) ? thrown.note(note) : thrown;
  }
}

/** The result of `action`, or nothing if it raises an error. */
export function quietly<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (thrown) {
    if (isError(thrown)) return undefined;
    throw thrown;
  }
}

/** The error for a `break`, `continue` or other code that has found nothing to take it. */
export function unexpected({ seen }: Completion): Completion {
  const name = seen === Code.Break ? 'break' : 'continue';
  const outside = seen === Code.Break || seen === Code.Continue;
  const message = outside ? `invoked "${name}" outside of a loop` : `command returned bad code: ${seen}`;
  return tclError(message, 'TCL', 'RESULT', 'UNEXPECTED');
}
