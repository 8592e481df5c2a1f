import type { Result } from './api.ts';

export type ErrorCode = 'SYNTAX' | 'EXIT' | 'ABORTED' | 'TIMEOUT' | 'MAX_BUFFER' | 'BYTECODE' | 'CLOSED';

export interface ErrorDetails {
  file?: string;
  line?: number;
  column?: number;
  result?: Result;
  cause?: unknown;
}

/** Why a run failed or was stopped. The message starts with `file:line:column`, as far as those are known. */
export class ShellError extends Error {
  code: ErrorCode;
  declare file?: string;
  declare line?: number;
  declare column?: number;
  /** The output so far. */
  declare result?: Result;

  constructor(code: ErrorCode, message: string, { cause, ...details }: ErrorDetails = {}) {
    const place = [details.file, details.line, details.column].filter((part) => part !== undefined).join(':');
    super(place === '' ? message : `${place}: ${message}`, cause === undefined ? undefined : { cause });
    this.code = code;
    Object.assign(this, details);
  }

  override get name(): string {
    return 'ShellError';
  }
}
