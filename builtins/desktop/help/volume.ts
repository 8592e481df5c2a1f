// A help volume, as a function of its bytes alone. Whatever is wrong with them fails with the cause.
import { fail, ScriptError } from '../../../vm/errors.ts';
import { resolveReferences } from './characters.ts';
import { isCompressed, uncompress } from './lzw.ts';
import { Page, type Target } from './page.ts';
import { childrenOf, descend, type Element, parseSgml } from './sgml.ts';
import { idOf, TopicWriter } from './topic.ts';

const HOME = '_hometopic';
const COMPRESSED_HEADER = 4;
const PAGE_START = /^(\0...|\s*<virpage)/is;

export interface Topic {
  readonly id: string;
  readonly level: number;
  readonly offset: number;
}

function decoderFor(charset = 'ISO-8859-1'): (text: string) => string {
  try {
    const decoder = new TextDecoder(charset.replace(/^euc(jp|kr)$/i, 'euc-$1'));
    return (text) => resolveReferences(decoder.decode(Buffer.from(text, 'latin1')));
  } catch {
    return resolveReferences;
  }
}

export class Volume {
  /** In the order of the table of contents. */
  readonly topics: readonly Topic[];
  private readonly bytes: Buffer;
  /** By the offset of each page, that of the next, so that no byte is read for two. */
  private readonly ends: ReadonlyMap<number, number | undefined>;
  private readonly document: Element;
  private readonly entries: readonly Element[];
  private readonly titles = new Map<number, string>();

  /** Links within the volume get `name` as their `helpVolume`. */
  constructor(
    bytes: Buffer,
    private readonly name: string,
  ) {
    this.bytes = isCompressed(bytes) ? uncompress(bytes) : bytes;
    const text = this.bytes.toString('latin1');
    if (!/<sdldoc\b/i.test(text)) fail('it is not a help volume');
    this.document = descend(parseSgml(text, 'vstruct'), 'sdldoc') ?? fail('it is not a help volume');
    this.entries = childrenOf(descend(this.document, 'vstruct', 'loids'), 'id');
    if (this.locate(HOME) === undefined) fail('it has no home topic');
    const pages = this.entries.filter((entry) => idOf(entry, 'type') === 'virpage').map(topicOf);
    const startsPage = (offset: number): boolean => offset > 0 && PAGE_START.test(text.slice(offset, offset + 100));
    const offsets = [...new Set(this.entries.map((entry) => topicOf(entry).offset))].filter(startsPage);
    this.ends = new Map(offsets.sort((left, right) => left - right).map((offset, at) => [offset, offsets[at + 1]]));
    const home = this.locate(HOME)?.offset;
    this.topics = pages.filter(({ id, offset }) => offset === home || !/^sdl-reserved-/i.test(id));
  }

  locate(location: string): Topic | undefined {
    const wanted = location.toLowerCase();
    const find = (attribute: string, value: string): Element | undefined =>
      value === '' ? undefined : this.entries.find((entry) => idOf(entry, attribute) === value);
    const entry =
      (wanted === HOME ? find('rid', idOf(this.document, 'first-page')) : undefined) ??
      find('rid', wanted.replace(/^_/, 'sdl-reserved-')) ??
      (wanted[0] === '_' ? find('rssi', wanted) : undefined);
    return entry && topicOf(entry);
  }

  private writer(element: Element): TopicWriter {
    return new TopicWriter(
      this.name,
      decoderFor(element.attributes.get('charset') ?? this.document.attributes.get('charset')),
    );
  }

  /** With `last`, it is read only up to the end of the first such element. */
  page({ offset }: Topic, last = 'virpage'): Page {
    const bytes = this.bytes.subarray(offset, this.ends.get(offset));
    if (!this.ends.has(offset) || bytes.length < COMPRESSED_HEADER) fail('a topic is not where the directory says');
    const packed = bytes[0] === 0 && bytes.subarray(COMPRESSED_HEADER, COMPRESSED_HEADER + bytes.readUInt32BE(0));
    const root = parseSgml((packed ? uncompress(packed) : bytes).toString('latin1'), last);
    const topic = descend(root, 'virpage') ?? fail('a compressed topic is something else');
    return this.writer(topic).writeTopic(topic);
  }

  /** One damaged topic leaves the others their titles. */
  titleOf(topic: Topic): string {
    if (!this.titles.has(topic.offset)) {
      try {
        this.titles.set(topic.offset, this.page(topic, 'head').title);
      } catch (thrown) {
        if (!(thrown instanceof ScriptError)) throw thrown;
        this.titles.set(topic.offset, '');
      }
    }
    return this.titles.get(topic.offset) || topic.id;
  }

  linkTo(locationId: string): Target {
    return { kind: 'place', place: { helpType: 'HELP_TYPE_TOPIC', helpVolume: this.name, locationId } };
  }

  /** Each keyword, with links to the topics that treat it. */
  index(): Page {
    const page = new Page('Index');
    const byId = new Map(this.entries.map((entry) => [idOf(entry, 'rid'), topicOf(entry)]));
    const list = (parent: Element | undefined, indent: string): void => {
      for (const entry of childrenOf(parent, 'entry')) {
        const writer = this.writer(entry);
        writer.writeChildren({
          ...entry,
          children: entry.children.filter((child) => (child as Element).name !== 'entry'),
        });
        page.separate(`\n${indent}`);
        page.add(writer.page.text);
        const ids = `${idOf(entry, 'main')} ${idOf(entry, 'locs')}`.split(/\s+/);
        for (const [count, topic] of ids.flatMap((id) => byId.get(id) ?? []).entries()) {
          page.separate(count === 0 ? ': ' : ', ');
          page.mark(this.linkTo(topic.id), () => page.add(this.titleOf(topic)));
        }
        list(entry, `${indent}  `);
      }
    };
    page.separate('\n\n');
    list(descend(this.document, 'vstruct', 'index'), '');
    return page;
  }
}

function topicOf({ attributes }: Element): Topic {
  const number = (name: string): number => Number.parseInt(attributes.get(name) ?? '', 10);
  return { id: attributes.get('rid') ?? '', level: number('rlevel') || 0, offset: number('offset') };
}
