// Message catalogs, as gencat writes them. The C library maps such a file and trusts it, so it is read here instead.
import { warn } from '../../vm/messages.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { decode } from '../../vm/text/bytes.ts';
import { command, parseInteger, perShell } from './command.ts';
import { exported, fillTemplate, readBytes } from './system.ts';

export type Catalog = (set: number, message: number) => string | undefined;

const MAGIC = 0x960408de;
const HEADER_SIZE = 12;
const ENTRY_SIZE = 12;
const USUAL_PLACES = ['%L', '%L/LC_MESSAGES', '%l', '%l/LC_MESSAGES'].map((folder) => `/usr/share/locale/${folder}/%N`);

/**
 * The header has the magic number and the two sizes of a hash table. The table follows, little-endian and then
 * big-endian, and then the texts. An entry is the set plus one, the message and the offset of its text.
 */
function parseCatalog(bytes: Buffer): Catalog | undefined {
  if (bytes.length < HEADER_SIZE) return undefined;
  const word = (at: number): number => (bytes[0] === MAGIC >>> 24 ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at));
  const tableSize = word(4) * word(8) * ENTRY_SIZE;
  const texts = HEADER_SIZE + 2 * tableSize;
  if (word(0) !== MAGIC || texts > bytes.length) return undefined;
  const starts = new Map<string, number>();
  const lastEnd = bytes.lastIndexOf(0);
  for (let at = HEADER_SIZE; at < HEADER_SIZE + tableSize; at += ENTRY_SIZE) {
    const [set, message, offset] = [0, 4, 8].map((field) => bytes.readUInt32LE(at + field));
    if (set === 0) continue;
    if (texts + offset > lastEnd) return undefined;
    starts.set(`${set - 1} ${message}`, texts + offset);
  }
  return (set, message) => {
    const start = starts.get(`${set} ${message}`);
    return start === undefined ? undefined : decode(bytes, start, bytes.indexOf(0, start));
  };
}

function placesOf(task: Task, N: string): string[] {
  const templates = [...(exported(task, 'NLSPATH')?.split(':') ?? []), ...USUAL_PLACES];
  return N.includes('/') ? [N] : templates.map((template) => fillTemplate(task, template || '%N', { N }));
}

function openCatalog(task: Task, name: string): Catalog | undefined {
  const otherName = name.endsWith('.cat') ? name.slice(0, -'.cat'.length) : `${name}.cat`;
  for (const path of [name, otherName].flatMap((each) => placesOf(task, each))) {
    const bytes = readBytes(task, path);
    if (typeof bytes === 'number') continue;
    const catalog = parseCatalog(bytes);
    if (catalog) return catalog;
    warn(task, `${path}: not a message catalog, or a damaged one`);
  }
  return undefined;
}

const catalogsOf = perShell(() => ({ open: new Map<string, Catalog>(), lastId: 0 }));

export const CATALOG_COMMANDS = [
  command('catopen', 'var name', 'open a message catalog, and get its id or -1', (task, [, name]) => {
    const catalog = openCatalog(task, name);
    const catalogs = catalogsOf(task);
    if (catalog) catalogs.open.set(String(++catalogs.lastId), catalog);
    return catalog ? String(catalogs.lastId) : '-1';
  }),
  command('catgets', 'var id set number default', 'get a message, or the default', (task, args) => {
    const [set, message] = args.slice(2, 4).map(parseInteger);
    return catalogsOf(task).open.get(args[1])?.(set, message) ?? args[4];
  }),
  command('catclose', 'id', 'close a message catalog', (task, [id]) => {
    catalogsOf(task).open.delete(id);
    return 0;
  }),
];
