// The envelope of a .kbc file, as docs/kbc.md specifies it. It is the same in every release, so that any later one can
// get at the source.
import { version as release } from '../../package.json';
import { decode, encode } from '../text/bytes.ts';
import { packCode, unpackCode } from './code-section.ts';
import { BytecodeError, type Image, LANGUAGES } from './image.ts';
import { OPCODES } from './opcodes.ts';
import { verifyLanguage } from './verify.ts';

/** 1: the first format. */
export const FORMAT_VERSION = 1;

/** The NUL stops other shells from reading on, and the rest shows a transfer that changed line ends. */
const MAGIC = Buffer.from('\0KBC\r\n\x1a\n', 'latin1');
const AT = { checksum: 8, version: 12, language: 14, fingerprint: 16, lengths: 20, sections: 32 };
const LARGEST_SECTION = 2 ** 29;

/** Loaded on first use, as most scripts are source. */
const zlib = () => process.getBuiltinModule('node:zlib');

/** Stands for the release and its instruction set. Code is run only by the compiler's own twin. */
function fingerprint(): number {
  return zlib().crc32(JSON.stringify([release, OPCODES]));
}

function afterInterpreterLine(bytes: Buffer): Buffer {
  return bytes[0] === 0x23 && bytes[1] === 0x21 ? bytes.subarray(bytes.indexOf(10) + 1) : bytes;
}

/** True also for a file whose magic number is cut or has one wrong byte, which must not be run as text. */
export function isBytecode(file: Buffer): boolean {
  const start = afterInterpreterLine(file).subarray(0, MAGIC.length);
  const matches = start.filter((byte, index) => byte === MAGIC[index]).length;
  return start.length > 0 && matches >= Math.min(start.length, MAGIC.length - 1);
}

export function writeKbc({ language, name, source, code }: Image): Buffer {
  const { crc32, deflateRawSync } = zlib();
  const sections = [
    encode(name),
    deflateRawSync(encode(source())),
    code ? deflateRawSync(packCode(code)) : Buffer.of(),
  ];
  const file = Buffer.concat([MAGIC, Buffer.alloc(AT.sections - MAGIC.length), ...sections]);
  file.writeUInt16LE(FORMAT_VERSION, AT.version);
  file.writeUInt16LE(LANGUAGES.indexOf(language), AT.language);
  file.writeUInt32LE(code ? fingerprint() : 0, AT.fingerprint);
  for (const [index, { length }] of sections.entries()) file.writeUInt32LE(length, AT.lengths + index * 4);
  file.writeUInt32LE(crc32(file.subarray(AT.version)), AT.checksum);
  return file;
}

function refuse(cause: string): never {
  throw new BytecodeError(cause);
}

function inflate(section: Buffer, what: string): Buffer {
  try {
    return zlib().inflateRawSync(section, { maxOutputLength: LARGEST_SECTION, chunkSize: 2 ** 18 });
  } catch {
    return refuse(`damaged bytecode: the ${what} does not decompress`);
  }
}

/** Checks everything, and keeps no reference to `bytes`. */
export function readKbc(bytes: Buffer): Image {
  const file = afterInterpreterLine(bytes);
  if (!isBytecode(bytes)) refuse('not a kornvm bytecode file');
  if (file.length < AT.sections) refuse('truncated bytecode: the header is cut short');
  if (!file.subarray(0, MAGIC.length).equals(MAGIC)) refuse('damaged bytecode: wrong magic number');
  let end = AT.sections;
  const [name, source, code] = [0, 4, 8].map((offset) => {
    const start = end;
    end += file.readUInt32LE(AT.lengths + offset);
    return file.subarray(start, end);
  });
  if (file.length < end) refuse(`truncated bytecode: ${file.length} of ${end} bytes`);
  if (zlib().crc32(file.subarray(AT.version)) !== file.readUInt32LE(AT.checksum))
    refuse('damaged bytecode: wrong checksum');
  const version = file.readUInt16LE(AT.version);
  if (version > FORMAT_VERSION) refuse(`bytecode of format ${version} needs a newer kornvm than ${release}`);
  if (version === 0 || file.length > end) refuse('damaged bytecode: invalid header');
  const language = LANGUAGES[file.readUInt16LE(AT.language)] ?? refuse('damaged bytecode: unknown language');
  const isCurrent = version === FORMAT_VERSION && file.readUInt32LE(AT.fingerprint) === fingerprint();
  const sourceBytes = inflate(source, 'source');
  let text: string | undefined;
  const compiled = isCurrent ? unpackCode(inflate(code, 'code')) : undefined;
  if (compiled) verifyLanguage(compiled, language);
  return { language, name: decode(name), source: () => (text ??= decode(sourceBytes)), code: compiled };
}
