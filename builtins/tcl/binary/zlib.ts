// The `zlib` command.
import { raise } from '../../../vm/tcl/completion.ts';
import { Dict, toDict } from '../../../vm/tcl/dict.ts';
import type { Interp } from '../../../vm/tcl/interp.ts';
import type { Command } from '../../../vm/tcl/namespace.ts';
import { toInt, toWide } from '../../../vm/tcl/numbers.ts';
import { writeVariable } from '../../../vm/tcl/variables.ts';
import type { Scalar } from '../../../vm/value.ts';
import { channelNamed } from '../io/drivers.ts';
import { bytesOf, fromBytes } from '../io/encodings.ts';
import { stack } from '../io/reflected.ts';
import { choose, done, fromRow, pairs, type Row, type Rows, subcommands } from '../rows.ts';

const zlib = (): typeof import('node:zlib') => process.getBuiltinModule('node:zlib');

/** The function of `node:zlib` behind each mode. */
const MODES = {
  compress: 'deflateSync',
  decompress: 'inflateSync',
  deflate: 'deflateRawSync',
  gunzip: 'gunzipSync',
  gzip: 'gzipSync',
  inflate: 'inflateRawSync',
} as const;

type Mode = keyof typeof MODES;

const compresses = (mode: Mode): boolean => !/^(decompress|gunzip|inflate)$/.test(mode);

/** Unless the data is `whole`, gives as much as can be made of it. */
function convert(mode: Mode, data: Buffer, level?: Scalar, whole = true): Buffer {
  if (level !== undefined && (toInt(level) < 0 || toInt(level) > 9))
    raise('level must be 0 to 9', 'TCL', 'VALUE', 'COMPRESSIONLEVEL');
  const { Z_FINISH, Z_SYNC_FLUSH } = zlib().constants;
  try {
    return zlib()[MODES[mode]](data, { level: toInt(level ?? -1), finishFlush: whole ? Z_FINISH : Z_SYNC_FLUSH });
  } catch (error) {
    const kind = (error as NodeJS.ErrnoException).code === 'Z_BUF_ERROR' ? 'buffer' : 'data';
    return raise(`${kind} error`, 'TCL', 'ZLIB', kind === 'data' ? 'DATA' : 'BUF');
  }
}

function crc32(data: Buffer, start: number): number {
  let crc = ~start;
  for (const byte of data) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (0xedb88320 & -(crc & 1));
  }
  return ~crc >>> 0;
}

function adler32(data: Buffer, start: number): number {
  let [low, high] = [start & 0xffff, start >>> 16];
  for (const byte of data) {
    low = (low + byte) % 65521;
    high = (high + low) % 65521;
  }
  return high * 65536 + low;
}

const HEADER_SIZE = 10;
/** The texts that a gzip header can hold, in order, with their flags. */
const HEADER_TEXTS = { filename: 8, comment: 16 };

function withHeader(gzipped: Buffer, header: Dict): Buffer {
  const texts = Object.entries(HEADER_TEXTS).filter(([key]) => header.get(key) !== undefined);
  gzipped[3] = texts.reduce((flags, [, flag]) => flags | flag, +(header.get('type') === 'text'));
  gzipped.writeUInt32LE(Number(toWide(header.get('time') ?? 0)) >>> 0, 4);
  gzipped[9] = toInt(header.get('os') ?? gzipped[9]);
  return Buffer.concat([
    gzipped.subarray(0, HEADER_SIZE),
    ...texts.map(([key]) => bytesOf(`${header.get(key)}\0`)),
    gzipped.subarray(HEADER_SIZE),
  ]);
}

function headerOf(gzipped: Buffer, size: number): Dict {
  const [flags, time] = [gzipped[3], gzipped.readUInt32LE(4)];
  const texts = fromBytes(
    gzipped.subarray(HEADER_SIZE + (flags & 4 ? gzipped.readUInt16LE(HEADER_SIZE) + 2 : 0)),
  ).split('\0', 2);
  const named = Object.entries(HEADER_TEXTS).flatMap(([key, flag]) =>
    flags & flag ? [key, texts.shift() as string] : [],
  );
  return Dict.of([
    ...named,
    'crc',
    +Boolean(flags & 2),
    'os',
    gzipped[9],
    ...(time ? ['time', time] : []),
    'type',
    flags & 1 ? 'text' : 'binary',
    'size',
    size,
  ]);
}

function optionsIn(words: Scalar[], names: string[], refuse: () => never): Record<string, Scalar> {
  return words.length % 2 === 0
    ? Object.fromEntries(pairs(words).map(([word, value]) => [choose(word, names), value]))
    : refuse();
}

/** Node's streams need its event loop, so this keeps what it is given, and converts that when output is wanted. */
class Stream {
  private input: Buffer[] = [];
  private taken = 0;
  ended = false;

  constructor(
    private readonly mode: Mode,
    private readonly level: Scalar | undefined,
  ) {}

  put(data: Buffer, last: boolean): this {
    this.input.push(data);
    this.ended ||= last;
    return this;
  }

  private output(): Buffer {
    if (compresses(this.mode) && !this.ended) return Buffer.alloc(0);
    return convert(this.mode, Buffer.concat(this.input), this.level, compresses(this.mode));
  }

  get(count = Infinity): Buffer {
    const bytes = this.output().subarray(this.taken, this.taken + count);
    this.taken += bytes.length;
    return bytes;
  }

  get exhausted(): boolean {
    return (this.ended || !compresses(this.mode)) && this.taken === this.output().length;
  }

  get checksum(): number {
    const plain = compresses(this.mode) ? Buffer.concat(this.input) : this.output();
    return this.mode.endsWith('zip') ? crc32(plain, 0) : adler32(plain, 1);
  }

  reset(): void {
    Object.assign(this, { input: [], taken: 0, ended: false });
  }
}

function streamCommand(interp: Interp, stream: Stream): string {
  let number = 1;
  while (interp.findCommand(`::tcl::zlib::streamcmd_${number}`, interp.root)) number++;
  const put = (args: Scalar[]): Stream => stream.put(bytesOf(args.pop() as Scalar), args.includes('-finalize'));
  const rows: Rows = {
    add: ['?-option value...? data', (_, args) => fromBytes(put(args).get())],
    checksum: ['', () => stream.checksum],
    close: ['', () => done(interp.deleteCommand(command))],
    eof: ['', () => +stream.exhausted],
    finalize: ['', () => done(stream.put(Buffer.alloc(0), true))],
    flush: ['', done],
    fullflush: ['', done],
    get: ['?count?', (_, [count = -1]) => fromBytes(stream.get(toInt(count) < 0 ? Infinity : toInt(count)))],
    put: ['?-option value...? data', (_, args) => done(put(args))],
    reset: ['', () => done(stream.reset())],
  };
  const command: Command = interp.define(
    `::tcl::zlib::streamcmd_${number}`,
    fromRow(subcommands('option data ?...?', rows)),
  );
  return command.fullName;
}

function streamFor(word: Scalar, words: Scalar[], refuse: () => never): [Stream, boolean] {
  const mode = choose(word, Object.keys(MODES) as Mode[], 'mode');
  return [new Stream(mode, optionsIn(words, ['-header', '-level', '-limit'], refuse)['-level']), compresses(mode)];
}

const checksum = (compute: typeof crc32, initial: number): Row => [
  'data ?startValue?',
  (_, [data, start = initial]) => compute(bytesOf(data), toInt(start)),
];
const packing = (mode: Mode): Row => [
  'data ?level?',
  (_, [data, level]) => fromBytes(convert(mode, bytesOf(data), level)),
];
const unpacking = (mode: Mode): Row => ['data ?bufferSize?', (_, [data]) => fromBytes(convert(mode, bytesOf(data)))];

const ROWS: Rows = {
  adler32: checksum(adler32, 1),
  compress: packing('compress'),
  crc32: checksum(crc32, 0),
  decompress: unpacking('decompress'),
  deflate: packing('deflate'),
  gunzip: [
    'data ?-headerVar varName?',
    (interp, [data, ...words], refuse) => {
      const variable = optionsIn(words, ['-buffersize', '-headerVar'], refuse)['-headerVar'];
      const plain = convert('gunzip', bytesOf(data));
      if (variable !== undefined)
        writeVariable(interp.level, variable, undefined, headerOf(bytesOf(data), plain.length));
      return fromBytes(plain);
    },
  ],
  gzip: [
    'data ?-level level? ?-header header?',
    (_, [data, ...words], refuse) => {
      const options = optionsIn(words, ['-header', '-level'], refuse);
      return fromBytes(withHeader(convert('gzip', bytesOf(data), options['-level']), toDict(options['-header'] ?? '')));
    },
  ],
  inflate: unpacking('inflate'),
  push: [
    'mode channel ?options...?',
    (interp, [mode, name, ...words], refuse) => {
      const [stream, writes] = streamFor(mode, words, refuse);
      const through = (bytes: Buffer, last: boolean): Buffer => stream.put(bytes, last).get();
      const untouched = (bytes: Buffer): Buffer => bytes;
      return stack(channelNamed(interp, name), {
        encode: writes ? through : untouched,
        decode: writes ? untouched : through,
      });
    },
  ],
  stream: [
    'mode ?-option value...?',
    (interp, [mode, ...words], refuse) => streamCommand(interp, streamFor(mode, words, refuse)[0]),
  ],
};

export const zlibRows: Rows = { zlib: subcommands('command arg ?...?', ROWS, 'command') };
