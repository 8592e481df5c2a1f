import t from 'tap';
import { decode, encode } from '../../vm/text/bytes.ts';
import { seeded } from '../support/seeded.js';

const EDGES = [0, 0x41, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbd, 0xbf, 0xc1, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5];
const { pick, below } = seeded(3);
const samples = Array.from({ length: 20_000 }, () => Buffer.from(Array.from({ length: below(9) }, () => pick(EDGES))));

t.same(
  samples.filter((bytes) => !encode(decode(bytes)).equals(bytes)),
  [],
  'any bytes come back as they were',
);
t.equal(
  decode(Buffer.from([0xff, ...Buffer.from('é€𝄞\ufffd')])),
  '\udcffé€𝄞\ufffd',
  'text beside a stray byte is text',
);
t.equal(decode(Buffer.from('€'), 0, 2), '\udce2\udc82', 'a sequence does not reach past the end');
