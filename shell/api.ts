// The types of the public API. docs/embedding.md is their manual.
import type { Readable, Writable } from 'node:stream';
import type { Program } from './program.ts';

export type Word = string | number | bigint;

/** An indexed array is an `Array`, an associative array a `Map`, and a compound variable a plain object. */
export type Value = Word | Value[] | Map<string, Value> | { [member: string]: Value };

export interface RunOptions {
  /** The positional parameters, for this run. */
  args?: Word[];
  /** The name that messages give the script. */
  filename?: string;
  language?: 'ksh' | 'tcl';
  /** Empty by default. */
  stdin?: string | Uint8Array | Readable | 'inherit';
  /** Captured by default. A stream is never ended. */
  stdout?: Writable | 'inherit';
  stderr?: Writable | 'inherit';
  signal?: AbortSignal;
  /** In milliseconds, from when the run begins. */
  timeout?: number;
  /** The most bytes to capture of each stream; 64 MiB by default. */
  maxBuffer?: number;
  /** Reject on a status other than 0. By default only `$` does. */
  check?: boolean;
}

/** The run options here are the defaults of every run. */
export interface ShellOptions extends RunOptions {
  cwd?: string;
  /** The whole environment, in place of `process.env`. */
  env?: Record<string, string | undefined>;
}

export interface Result {
  exitCode: number;
  stdout: string;
  stderr: string;
}

/** Iterating gives the lines of standard output as they come. Leaving the loop stops the run. */
export interface Job extends Promise<Result>, AsyncIterable<string> {}

export type Template = (text: TemplateStringsArray, ...values: (Word | Word[])[]) => Job;

/** What a builtin sees of its caller. Its runs skip the shell's queue. */
export interface Context {
  get(name: string): Value | undefined;
  set(name: string, value: Value | undefined, options?: { export?: boolean }): void;
  run(script: string | Program, options?: RunOptions): Job;
  call(name: string, args?: Word[], options?: RunOptions): Job;
  readonly cwd: string;
  readonly stdin: Readable;
  readonly stdout: Writable;
  readonly stderr: Writable;
  /** Aborted when the caller is stopped. */
  readonly signal: AbortSignal;
}

// biome-ignore lint/suspicious/noConfusingVoidType: a function that returns nothing must fit
export type Builtin = (args: string[], context: Context) => number | void | Promise<number | void>;
