// The shared MIME database of freedesktop.org, which types the files that no .dt record matches.
import { S_IFBLK, S_IFCHR, S_IFDIR, S_IFIFO, S_IFSOCK } from '../../../native/posix/constants.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { readBytes, readTextFile } from '../system.ts';
import { matcherFor } from './criteria.ts';
import { type MagicSection, matchesMagic, parseMagic } from './mime-magic.ts';
import type { Subject } from './subject.ts';

const INODE_TYPES: Record<number, string> = {
  [S_IFDIR]: 'inode/directory',
  [S_IFCHR]: 'inode/chardevice',
  [S_IFBLK]: 'inode/blockdevice',
  [S_IFIFO]: 'inode/fifo',
  [S_IFSOCK]: 'inode/socket',
};
const TEXT_SAMPLE = 128;
/** Backspace, tab, newline, form feed, return and escape. */
const CONTROLS_OF_TEXT = [8, 9, 10, 12, 13, 27];
const MOST_MAGIC_BYTES = 1 << 20;
const TYPE_NAME = /^\w[\w.+-]*\/\w[\w.+-]*$/;
const XML_ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

interface Glob {
  readonly weight: number;
  readonly type: string;
  readonly pattern: string;
  readonly exactCase: boolean;
}

function isBetter(glob: Glob, other: Glob | undefined): boolean {
  if (other === undefined) return true;
  const margin = glob.weight - other.weight || glob.pattern.length - other.pattern.length;
  return (margin || Number(glob.exactCase) - Number(other.exactCase)) > 0;
}

export class MimeDatabase {
  /** Patterns of the form `*.text`, by that suffix in lower case. */
  private readonly bySuffix = new Map<string, Glob[]>();
  private readonly otherGlobs: (Glob & { matches(name: string): boolean })[] = [];
  private readonly parents = new Map<string, string[]>();
  private readonly known = new Set(['text/plain', 'application/octet-stream', ...Object.values(INODE_TYPES)]);
  private readonly magic: MagicSection[] = [];
  private readonly magicExtent: number;

  constructor(
    task: Task,
    private readonly folders: readonly string[],
  ) {
    const closed = new Set<string>();
    for (const folder of folders) {
      this.addGlobs(readTextFile(task, `${folder}/mime/globs2`) ?? '', closed);
      for (const line of readTextFile(task, `${folder}/mime/subclasses`)?.split('\n') ?? []) {
        const [type, parent] = line.split(' ');
        if (parent) this.parents.set(type, [...(this.parents.get(type) ?? []), parent]);
      }
      const magic = readBytes(task, `${folder}/mime/magic`);
      if (typeof magic !== 'number') this.magic = this.magic.concat(parseMagic(magic));
    }
    this.magic.sort((left, right) => right.priority - left.priority);
    for (const { type } of this.magic) this.known.add(type);
    this.magicExtent = Math.min(
      this.magic.reduce((most, { extent }) => Math.max(most, extent), TEXT_SAMPLE),
      MOST_MAGIC_BYTES,
    );
  }

  /** `closed` are the types whose patterns an earlier folder has replaced. */
  private addGlobs(text: string, closed: Set<string>): void {
    const seen = new Set<string>();
    const closing: string[] = [];
    for (const line of text.split('\n')) {
      const [weight, type, pattern, flags = ''] = line.split(':');
      // For the sake of old readers, a pattern with flags is repeated without them.
      if (!pattern || line[0] === '#' || closed.has(type) || seen.has(`${type}:${pattern}`)) continue;
      seen.add(`${type}:${pattern}`);
      this.known.add(type);
      const glob = { weight: Number(weight), type, pattern, exactCase: flags.split(',').includes('cs') };
      const suffix = pattern.slice(1).toLowerCase();
      if (pattern === '__NOGLOBS__') closing.push(type);
      else if (/^\*\.[^*?[]*$/.test(pattern)) this.bySuffix.set(suffix, [...(this.bySuffix.get(suffix) ?? []), glob]);
      else this.otherGlobs.push({ ...glob, matches: matcherFor(glob.exactCase ? pattern : pattern.toLowerCase()) });
    }
    for (const type of closing) closed.add(type);
  }

  private typeByName(name: string): string | undefined {
    const lower = name.toLowerCase();
    let best: Glob | undefined;
    for (let dot = lower.indexOf('.'); dot >= 0; dot = lower.indexOf('.', dot + 1)) {
      for (const glob of this.bySuffix.get(lower.slice(dot)) ?? []) {
        if ((!glob.exactCase || name.endsWith(glob.pattern.slice(1))) && isBetter(glob, best)) best = glob;
      }
    }
    for (const glob of this.otherGlobs) {
      if (isBetter(glob, best) && glob.matches(glob.exactCase ? name : lower)) best = glob;
    }
    return best?.type;
  }

  private typeByContent(file: Subject): string {
    const bytes = file.bytes(0, this.magicExtent);
    const text = bytes.toString('latin1');
    const section = this.magic.find(({ rules }) => matchesMagic(rules, text));
    if (section) return section.type;
    const isBinary = bytes.subarray(0, TEXT_SAMPLE).some((byte) => byte < 32 && !CONTROLS_OF_TEXT.includes(byte));
    return isBinary ? 'application/octet-stream' : 'text/plain';
  }

  typeOf(file: Subject): string {
    return INODE_TYPES[file.kind] ?? this.typeByName(file.name) ?? this.typeByContent(file);
  }

  /** The type and all that it is a kind of, the nearest first. */
  lineage(type: string): string[] {
    const found = new Set([type]);
    for (const member of found) for (const parent of this.parents.get(member) ?? []) found.add(parent);
    return [...found];
  }

  /** Nothing for a type that the database does not have. */
  attributesOf(task: Task, type: string): Map<string, string> | undefined {
    if (!TYPE_NAME.test(type)) return undefined;
    let entry: string | undefined;
    for (const folder of this.folders) {
      for (const name of [type, type.toLowerCase()]) entry ??= readTextFile(task, `${folder}/mime/${name}.xml`);
    }
    if (entry === undefined && !this.known.has(type) && !this.parents.has(type)) return undefined;
    const comment = /<comment>([^<]*)/.exec(entry ?? '')?.[1] ?? '';
    return new Map([
      ['MIME_TYPE', type],
      ['DESCRIPTION', comment.replace(/&(lt|gt|amp|quot|apos);/g, (_, name) => XML_ENTITIES[name])],
      ['ICON', type.replace('/', '-')],
      ['IS_TEXT', this.lineage(type).some((one) => one.startsWith('text/')) ? 'True' : 'False'],
      ['ACTIONS', 'Open'],
    ]);
  }
}
