// Builds help volumes, and the compressed form that they use.

/** As compress(1) does. With `clears`, the table is emptied whenever it is full. */
export function compress(bytes, widest = 16, clears = false) {
  const bits = [];
  let table = new Map();
  let width = 9;
  let groupStart = 0;
  const put = (code) => {
    for (let bit = 0; bit < width; bit++) bits.push((code >> bit) & 1);
  };
  const changeWidth = (next) => {
    while ((bits.length - groupStart) % (width * 8) !== 0) bits.push(0);
    [groupStart, width] = [bits.length, next];
  };
  let current = bytes[0];
  for (const byte of bytes.subarray(1)) {
    const key = current * 256 + byte;
    const free = 257 + table.size;
    if (table.has(key)) {
      current = table.get(key);
      continue;
    }
    put(current);
    current = byte;
    if (free >= 1 << width && width < widest) changeWidth(width + 1);
    if (free < 1 << widest) table.set(key, free);
    else if (clears) {
      put(256);
      changeWidth(9);
      table = new Map();
    }
  }
  put(current);
  const packed = Buffer.alloc(Math.ceil(bits.length / 8));
  for (const [at, bit] of bits.entries()) packed[at >> 3] |= bit << (at & 7);
  return Buffer.concat([Buffer.of(0x1f, 0x9d, 0x80 | widest), packed]);
}

function packPage(bytes) {
  const packed = compress(bytes);
  const header = Buffer.alloc(4);
  header.writeUInt32BE(packed.length);
  return Buffer.concat([header, packed]);
}

/** `pages` are VIRPAGE elements in Latin-1, of which the first is the home topic and is in the index. */
export function volumeOf(pages, compressed = false) {
  const DIRECTORY_SIZE = 1000;
  const bodies = pages
    .map((page) => Buffer.from(page, 'latin1'))
    .map((bytes) => (compressed ? packPage(bytes) : bytes));
  const ids = pages.map((page) => /ID="(.*?)"/.exec(page)[1]);
  let offset = DIRECTORY_SIZE;
  const entries = ids.map((id, index) => {
    offset += bodies[index - 1]?.length ?? 0;
    return `<ID TYPE="virpage" RID="${id}" RLEVEL="${Math.min(index, 1)}" OFFSET="${offset}">`;
  });
  const directory = `<SDLDOC FIRST-PAGE="${ids[0]}" CHARSET="ISO-8859-1"><VSTRUCT><LOIDS>${entries.join('\n')}</LOIDS>
    <TOSS><KEYSTYLE CLASS="emph"></TOSS><INDEX><ENTRY>drinks<ENTRY MAIN="${ids[0]}">hot</ENTRY></ENTRY></INDEX></VSTRUCT>`;
  return Buffer.concat([Buffer.from(directory.padEnd(DIRECTORY_SIZE)), ...bodies, Buffer.from('</SDLDOC>')]);
}
