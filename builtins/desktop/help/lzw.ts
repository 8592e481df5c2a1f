// The format of compress(1), in which help volumes and their pages are stored.
import { fail } from '../../../vm/errors.ts';

const HEADER_SIZE = 3;
const CLEAR = 256;
const NARROWEST = 9;
const WIDEST = 16;
const LARGEST_OUTPUT = 32 << 20;

export function isCompressed(bytes: Buffer): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x9d;
}

export function uncompress(bytes: Buffer): Buffer {
  const widest = bytes[2] & 0x1f;
  const clears = (bytes[2] & 0x80) !== 0;
  if (!isCompressed(bytes) || widest < NARROWEST || widest > WIDEST) fail('its compressed data is damaged');
  // Each code stands for a stretch of the output so far: that of an earlier code, and the byte after it.
  const starts = new Uint32Array(1 << widest);
  const lengths = new Uint32Array(1 << widest);
  let output = Buffer.alloc(1 << 16);
  let size = 0;
  let free = clears ? CLEAR + 1 : CLEAR;
  let width = NARROWEST;
  let previous = 0;
  let bit = HEADER_SIZE * 8;
  let groupStart = bit;
  // Codes are written eight at a time, and a change of width skips the rest of a group.
  const changeWidth = (next: number): void => {
    bit = groupStart + Math.ceil((bit - groupStart) / (width * 8)) * width * 8;
    [groupStart, width] = [bit, next];
  };
  while (bit + width <= bytes.length * 8) {
    const at = bit >>> 3;
    const code = ((bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16)) >> (bit & 7)) & ((1 << width) - 1);
    bit += width;
    if (clears && code === CLEAR) {
      changeWidth(NARROWEST);
      [free, previous] = [CLEAR + 1, 0];
      continue;
    }
    if (previous > 0 && free < starts.length) {
      starts[free] = size - previous;
      lengths[free++] = previous + 1;
    }
    if (code >= free) fail('its compressed data is damaged');
    previous = code < CLEAR ? 1 : lengths[code];
    if (size + previous > LARGEST_OUTPUT) fail('it is too large');
    if (size + previous > output.length) output = Buffer.concat([output], 2 * (size + previous));
    for (let index = 0; index < previous; index++) output[size++] = code < CLEAR ? code : output[starts[code] + index];
    if (free >= 1 << width && width < widest) changeWidth(width + 1);
  }
  return output.subarray(0, size);
}
