// Checks what a host passes in, since it may not be written in TypeScript.
import { LANGUAGES, type Language } from '../../vm/bytecode/image.ts';
import type { RunOptions, Word } from '../api.ts';

export function expect(holds: boolean, what: string, expected: string): asserts holds {
  if (!holds) throw new TypeError(`${what} must be ${expected}`);
}

export function isWord(value: unknown): value is Word {
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint';
}

export function wordText(value: unknown, what: string): string {
  expect(isWord(value), what, 'a string, a number or a bigint');
  expect(!`${value}`.includes('\0'), what, 'free of NUL characters');
  return `${value}`;
}

const has = (value: unknown, method: string): boolean => typeof Object(value)[method] === 'function';

type Rule = [expected: string, test: (value: unknown) => boolean];
const OUTPUT: Rule = ["a Writable or 'inherit'", (value) => value === 'inherit' || has(value, 'write')];
const AMOUNT: Rule = ['a number, 0 or more', (value) => typeof value === 'number' && value >= 0];

const RULES: Record<keyof RunOptions, Rule> = {
  args: ['an array of strings and numbers', (value) => Array.isArray(value) && value.every(isWord)],
  filename: ['a string', (value) => typeof value === 'string'],
  language: ["'ksh' or 'tcl'", (value) => LANGUAGES.includes(value as Language)],
  stdin: [
    'a string, a Uint8Array or a Readable',
    (value) => typeof value === 'string' || value instanceof Uint8Array || has(value, 'read'),
  ],
  stdout: OUTPUT,
  stderr: OUTPUT,
  signal: ['an AbortSignal', (value) => has(value, 'addEventListener')],
  timeout: AMOUNT,
  maxBuffer: AMOUNT,
  check: ['a boolean', (value) => typeof value === 'boolean'],
};

export function checkOptions(options: RunOptions): void {
  expect(typeof options === 'object' && options !== null, 'the options', 'an object');
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name)) throw new TypeError(`${name} is not an option`);
    const [expected, test] = RULES[name as keyof RunOptions];
    expect(value === undefined || test(value), name, expected);
  }
}
