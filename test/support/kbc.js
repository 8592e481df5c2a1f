// Changes .kbc files in ways that their checksum does not give away.
import { crc32, deflateRawSync, inflateRawSync } from 'node:zlib';

export function mended(bytes) {
  if (bytes.length >= 32) bytes.writeUInt32LE(crc32(bytes.subarray(12)), 8);
  return bytes;
}

/** The file with its code section changed beneath the compression. */
export function withCode(bytes, change) {
  const start = bytes.length - bytes.readUInt32LE(28);
  const code = deflateRawSync(change(inflateRawSync(bytes.subarray(start))));
  const file = Buffer.concat([bytes.subarray(0, start), code]);
  file.writeUInt32LE(code.length, 28);
  return mended(file);
}
