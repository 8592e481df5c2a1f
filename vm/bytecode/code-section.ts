// The code section of a .kbc file: the tables of all chunks as JSON, then their instructions and positions as words.
// Both parts are decoded by native code, which is what makes a large script start quickly.
import { Real, toText } from '../value.ts';
import type { Chunk, Constant } from './chunk.ts';
import { BytecodeError, type Code } from './image.ts';
import { INSTRUCTION_WIDTH } from './opcodes.ts';
import { check, isIndex, verifyChunk } from './verify.ts';

type StoredConstant = string | number | null | { integer: string } | { real: string };

type StoredChunk = [
  instructions: number,
  registers: number,
  constants: StoredConstant[],
  variables: readonly string[],
  commands: readonly string[],
  children: number[],
  loops: Chunk['loops'],
  info: Chunk['function'] | null,
  tcl: Chunk['tcl'] | null,
];

interface Tables {
  /** A chunk comes after its children. */
  chunks: StoredChunk[];
  whole?: number;
  final?: number;
  statements: [chunk: number, end: number][];
  assumptions: Code['assumptions'];
}

const WORD = Int32Array.BYTES_PER_ELEMENT;

function storeConstant(constant: Constant): StoredConstant {
  if (constant === undefined) return null;
  if (typeof constant === 'bigint') return { integer: `${constant}` };
  if (constant instanceof Real) return { real: Object.is(constant.value, -0) ? '-0' : `${constant.value}` };
  return typeof constant === 'number' ? constant : toText(constant);
}

function loadConstant(stored: StoredConstant): Constant {
  if (typeof stored === 'string' || Number.isSafeInteger(stored)) return stored as string | number;
  if (stored === null) return undefined;
  check(typeof stored === 'object', 'invalid constant');
  return 'real' in stored ? new Real(Number(stored.real)) : BigInt(stored.integer);
}

/** Equal chunks are stored once, as a function is part of both the whole and its statement. */
export function packCode({ whole, final, statements, assumptions }: Code): Buffer {
  const chunks: StoredChunk[] = [];
  const words: Buffer[] = [];
  const indexes = new Map<string, number>();
  const store = (chunk: Chunk): number => {
    const stored: StoredChunk = [
      chunk.lines.length,
      chunk.registerCount,
      chunk.constants.map(storeConstant),
      chunk.variables,
      chunk.commands,
      chunk.children.map(store),
      chunk.loops,
      chunk.function ?? null,
      chunk.tcl ?? null,
    ];
    const arrays = [chunk.code, chunk.lines, chunk.columns];
    const bytes = Buffer.concat(arrays.map((array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength)));
    const key = JSON.stringify(stored) + bytes.toString('latin1');
    if (!indexes.has(key)) {
      indexes.set(key, chunks.push(stored) - 1);
      words.push(bytes);
    }
    return indexes.get(key) as number;
  };
  const tables: Tables = {
    statements: statements.map(({ chunk, end }) => [store(chunk), end]),
    whole: whole && store(whole),
    final: final && store(final),
    assumptions,
    chunks,
  };
  const json = Buffer.from(JSON.stringify(tables));
  const head = Buffer.alloc(WORD + Math.ceil(json.length / WORD) * WORD, ' ');
  head.writeUInt32LE(head.length - WORD);
  json.copy(head, WORD);
  return Buffer.concat([head, ...words]);
}

function unpack(section: Buffer): Code {
  const start = WORD + section.readUInt32LE(0);
  const tables: Tables = JSON.parse(section.toString('utf8', WORD, start));
  const { buffer } = new Uint8Array(section.subarray(start));
  let offset = 0;
  const take = (count: number): Int32Array => {
    offset += count * WORD;
    return new Int32Array(buffer, offset - count * WORD, count);
  };
  const chunks: Chunk[] = [];
  const chunkAt = (index: number): Chunk => {
    check(isIndex(index, chunks.length), 'no such chunk');
    return chunks[index];
  };
  for (const stored of tables.chunks) {
    check(isIndex(stored[0], buffer.byteLength), 'invalid count of instructions');
    const chunk: Chunk = {
      code: take(stored[0] * INSTRUCTION_WIDTH),
      lines: take(stored[0]),
      columns: take(stored[0]),
      registerCount: stored[1],
      constants: stored[2].map(loadConstant),
      variables: stored[3],
      commands: stored[4],
      children: stored[5].map(chunkAt),
      loops: stored[6],
      function: stored[7] ?? undefined,
      tcl: stored[8] ?? undefined,
    };
    verifyChunk(chunk);
    chunks.push(chunk);
  }
  check(offset === buffer.byteLength, 'words are left over');
  const { assumptions, whole, final } = tables;
  for (const [name, last] of [...assumptions.aliases, ...assumptions.types, ['posix', assumptions.posix]])
    check(typeof name === 'string' && Number.isInteger(last), 'invalid assumption');
  return {
    whole: whole === undefined ? undefined : chunkAt(whole),
    final: final === undefined ? undefined : chunkAt(final),
    statements: tables.statements.map((stored) => {
      check(isIndex(stored[1], Number.MAX_SAFE_INTEGER), 'invalid source offset');
      return { chunk: chunkAt(stored[0]), end: stored[1] };
    }),
    assumptions,
  };
}

export function unpackCode(section: Buffer): Code {
  try {
    return unpack(section);
  } catch (error) {
    // Whatever JavaScript itself trips over here is a table of the wrong shape.
    throw error instanceof BytecodeError ? error : new BytecodeError('invalid bytecode: malformed tables');
  }
}
