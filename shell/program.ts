// Compiled scripts, as the public API offers them.
import { ScriptSyntaxError } from '../vm/bytecode/compiler.ts';
import { disassemble } from '../vm/bytecode/disassemble.ts';
import { writeKbc } from '../vm/bytecode/kbc.ts';
import type { RunOptions } from './api.ts';
import { checkOptions, expect } from './embedded/arguments.ts';
import { DEFAULT_NAME, IMAGES, imageOf, syntaxFailure, verified } from './embedded/scripts.ts';
import { languageOf } from './personalities.ts';
import { codeOf, precompile } from './precompile.ts';

/** A compiled script. It is immutable, so any number of shells can run it. */
export class Program {
  private constructor() {}

  /** Verifies the contents of a .kbc file. Throws a ShellError with the code BYTECODE. */
  static from(kbc: Uint8Array): Program {
    expect(kbc instanceof Uint8Array, 'the bytecode', 'a Uint8Array');
    const program = new Program();
    IMAGES.set(program, verified(Buffer.from(kbc.buffer, kbc.byteOffset, kbc.byteLength)));
    return program;
  }

  /** The contents of a .kbc file. */
  toBytes(): Uint8Array {
    const image = imageOf(this);
    return writeKbc({ ...image, code: codeOf(image) });
  }

  disassemble(): string {
    const image = imageOf(this);
    return disassemble(codeOf(image), image.source());
  }
}

/** Throws a ShellError with the code SYNTAX. */
export function compile(source: string, options: Pick<RunOptions, 'filename' | 'language'> = {}): Program {
  expect(typeof source === 'string', 'the source', 'a string');
  checkOptions(options);
  const { filename = '', language = languageOf(filename, source) } = options;
  try {
    const program: Program = Object.create(Program.prototype);
    IMAGES.set(program, precompile(source, language, filename));
    return program;
  } catch (error) {
    throw error instanceof ScriptSyntaxError ? syntaxFailure(error, filename || DEFAULT_NAME) : error;
  }
}
