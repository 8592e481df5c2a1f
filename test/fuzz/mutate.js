// Small random changes to texts and to bytes. `random` comes from `seeded`.

const TOKEN = /[\w.]+|\s+|./gsu;
const NUMBERS = `0 1 -1 2 08 010 0x 0x7f 2#1 64#_ 65#1 1e3 1e309 .5 -0.0 255 256 1000 2147483648 -2147483649 4294967296
  9007199254740993 9223372036854775807 -9223372036854775808 99999999999999999999 inf nan end end-1`.split(/\s+/);
const ODDITIES = [
  '',
  '\0',
  '\r',
  '\n',
  '\\\n',
  'é',
  '𝄞',
  '\udcff',
  '\u0130',
  'ß',
  '""',
  '{}',
  '__proto__',
  'constructor',
];
const WORDS = [0, 1, -1, 2, 5, 10, 255, 65536, 2 ** 31 - 1, -(2 ** 31)];

const tokensOf = (text) => text.match(TOKEN) ?? [];

/** Gives the function that changes a text, with tokens and phrases out of `samples`. */
export function textMutator(samples, extraTokens = []) {
  const donors = samples.map(tokensOf).filter(({ length }) => length > 0);
  const marks = [...new Set(donors.flat().filter((token) => /^[^\w\s]/.test(token))), ...extraTokens];
  return (text, { below, pick }) => {
    const tokens = tokensOf(text);
    const phrase = (from, at = below(from.length)) => from.slice(at, at + 1 + below(1 + below(12)));
    const placeOf = (kind) => pick(tokens.flatMap((token, at) => (kind.test(token) ? at : []))) ?? 0;
    const word = (from) => pick(from.filter((token) => /^\w/.test(token))) ?? '';
    const changes = [
      (at) => tokens.splice(at, phrase(tokens, at).length),
      (at) => tokens.splice(at, below(2), pick(marks)),
      (at) => tokens.splice(at, below(2), pick(ODDITIES)),
      (at) => tokens.splice(at, 0, ...phrase(tokens, at)),
      (at) => tokens.splice(at, below(3), ...phrase(pick(donors))),
      (at) => below(4) === 0 && tokens.splice(at),
      // These tend to keep the syntax whole, and so reach what lies behind the parser.
      () => tokens.splice(placeOf(/^\d/), 1, pick(NUMBERS)),
      () => tokens.splice(placeOf(/^\w/), 1, pick(pick([NUMBERS, ODDITIES]))),
      () => tokens.splice(placeOf(/^\w/), 1, word(tokens)),
      () => tokens.splice(placeOf(/^\w/), 1, word(pick(donors))),
      () => tokens.splice(placeOf(/^\w/), 1),
      () => tokens.splice(placeOf(/\n/), 0, '\n', pick(pick(samples).split('\n'))),
    ];
    for (let count = 1 + below(1 + below(6)); count > 0; count--) pick(changes)(below(tokens.length + 1));
    return tokens.join('');
  };
}

export function mutateBytes(original, { below, pick }) {
  let bytes = Buffer.from(original);
  const wordAt = (at) => Math.min(at & ~3, (bytes.length & ~3) - 4);
  const changes = [
    (at) => bytes.writeUInt8(bytes[at] ^ (1 << below(8)), at),
    (at) => bytes.writeUInt8(pick(bytes), at),
    (at) => bytes.writeInt32LE(pick(WORDS), wordAt(at)),
    (at) => bytes.writeInt32LE(bytes.readInt32LE(wordAt(below(bytes.length))), wordAt(at)),
    (at) => bytes.subarray(below(bytes.length)).copy(bytes, at, 0, below(20)),
    (at) => {
      if (below(4) === 0) bytes = bytes.subarray(0, at);
    },
  ];
  for (let count = 1 + below(3); count > 0 && bytes.length >= 4; count--) pick(changes)(below(bytes.length));
  return bytes;
}
