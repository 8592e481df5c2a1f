// Reduces a VIRPAGE element to a page. Nothing in a volume is run: of an IF, the THEN is shown.
import { namedCharacter } from './characters.ts';
import { Page, type Target } from './page.ts';
import { childrenOf, descend, type Element } from './sgml.ts';

const HIDDEN = /^(snb|cond|else|script|switch|fstyle|rel-.*)$/;
const INDENT = '  ';
const LONGEST_BULLET = 4;

export function idOf(element: Element, attribute = 'id'): string {
  return element.attributes.get(attribute)?.toLowerCase() ?? '';
}

export class TopicWriter {
  readonly page = new Page();
  /** What links and references can name, besides places. */
  private readonly notations = new Map<string, Element>();
  private layout = 'dynamic';
  private depth = 0;
  /** A label or an earlier cell has begun the line, and the next paragraph continues it. */
  private lineStart = -1;
  private readonly sharedTexts = new Map<Element, string>();

  constructor(
    private readonly volumeName: string,
    private readonly decode: (text: string) => string,
  ) {}

  writeTopic(topic: Element): Page {
    for (const entry of childrenOf(topic, 'snb').flatMap((snb) => childrenOf(snb)))
      this.notations.set(idOf(entry), entry);
    const [title, ...otherHeads] = childrenOf(topic, 'head');
    if (title) this.write(title);
    this.page.title = this.page.text;
    // The other heads are for lists and running titles.
    const skipped = new Set([title, ...otherHeads]);
    for (const child of childrenOf(topic)) if (!skipped.has(child)) this.write(child);
    return this.page;
  }

  writeChildren({ children }: Element): void {
    for (const [index, child] of children.entries()) {
      if (typeof child !== 'string') this.write(child);
      else this.writeText(this.decode(child), index === 0, index === children.length - 1);
    }
  }

  /** In SGML, a line end next to an element's own tags is not part of its text. */
  private writeText(raw: string, isFirst: boolean, isLast: boolean): void {
    const text = raw.slice(Number(isFirst && raw[0] === '\n'), isLast && raw.endsWith('\n') ? -1 : undefined);
    if (this.layout === 'dynamic') this.page.fill(raw);
    else this.page.add(this.layout === 'lined' ? text.replace(/[ \t]+/g, ' ') : text);
  }

  private write(element: Element): void {
    const { page } = this;
    const { name } = element;
    if (HIDDEN.test(name)) return;
    if (/^(block|form|p|cp)$/.test(name)) this.breakLine(this.depth > 1 ? '\n' : '\n\n');
    else if (name === 'subhead') this.breakLine('\n');
    if (element.attributes.has('id')) page.anchors.set(idOf(element), page.position);
    const outer = this.layout;
    if (/^(block|head|p|cp)$/.test(name)) this.layout = idOf(element, 'type') || (name === 'cp' ? 'literal' : outer);
    if (name === 'link') page.mark(this.targetOf(element), () => this.writeChildren(element));
    else if (name === 'spc')
      page.add(namedCharacter(element.attributes.get('name')?.replace(/[[\] ]/g, '') ?? '') ?? '?');
    else if (name === 'snref') this.writeReference(element);
    else if (name === 'block') this.writeBlock(element);
    else if (name === 'form') this.writeForm(element);
    else this.writeChildren(element);
    this.layout = outer;
  }

  private breakLine(gap: string): void {
    if (this.lineStart !== this.page.length) this.page.separate(gap + INDENT.repeat(this.depth));
  }

  private continueLine(gap: string): void {
    this.page.separate(gap);
    this.lineStart = this.page.length;
  }

  private writeBlock(block: Element): void {
    for (const child of childrenOf(block)) {
      const start = this.page.position;
      this.write(child);
      if (child.name === 'head' && this.page.length - start <= LONGEST_BULLET) this.continueLine(' ');
    }
  }

  private writeForm(form: Element): void {
    for (const head of childrenOf(form, 'head')) this.write(head);
    const contents = childrenOf(descend(form, 'fdata'));
    const byId = new Map(contents.map((cell) => [idOf(cell), cell]));
    const unwritten = new Set(contents);
    this.depth++;
    for (const row of childrenOf(descend(form, 'fstyle'), 'frowvec')) {
      const cells = idOf(row, 'cells')
        .split(/\s+/)
        .flatMap((id) => byId.get(id) ?? []);
      for (const [column, cell] of cells.filter((each) => unwritten.delete(each)).entries()) {
        if (column > 0) this.continueLine('\t');
        this.write(cell);
      }
    }
    for (const cell of unwritten) this.write(cell);
    this.depth--;
  }

  private writeReference(reference: Element): void {
    const items = childrenOf(reference, 'refitem');
    const shared = items.map((item) => this.notations.get(idOf(item, 'rid'))).find((entry) => entry?.name === 'text');
    const alternative = descend(reference, 'alttext');
    if (shared) this.page.add(this.sharedText(shared));
    else if (alternative) this.writeChildren(alternative);
    else this.page.add('[picture]');
    for (const caption of items.flatMap((item) => childrenOf(item, 'head'))) {
      this.page.separate(' ');
      this.write(caption);
    }
  }

  /** A writer of its own knows no notations, so shared texts cannot refer to each other. */
  private sharedText(element: Element): string {
    if (!this.sharedTexts.has(element)) {
      const writer = new TopicWriter(this.volumeName, this.decode);
      writer.writeChildren(element);
      this.sharedTexts.set(element, writer.page.text);
    }
    return this.sharedTexts.get(element) as string;
  }

  private targetOf(link: Element): Target | undefined {
    const entry = this.notations.get(idOf(link, 'rid'));
    const text = (attribute: string): string => this.decode(entry?.attributes.get(attribute) ?? '');
    const topic = (helpVolume: string, locationId: string): Target => ({
      kind: 'place',
      place: { helpType: 'HELP_TYPE_TOPIC', helpVolume, locationId },
      wantsWindow: /^(new|popup)$/.test(idOf(link, 'window')),
    });
    switch (entry?.name) {
      case undefined:
        return topic(this.volumeName, link.attributes.get('rid') ?? '');
      case 'crossdoc': {
        const words = text('xid').trim().split(/\s+/);
        return words.length > 1 ? topic(words[0], words[1]) : topic(this.volumeName, words[0]);
      }
      case 'man-page':
        return { kind: 'place', place: { helpType: 'HELP_TYPE_MAN_PAGE', manPage: text('xid') }, wantsWindow: true };
      case 'textfile':
        return { kind: 'place', place: { helpType: 'HELP_TYPE_FILE', helpFile: text('xid') }, wantsWindow: true };
      case 'callback':
        return { kind: 'application', text: text('data') };
      case 'sys-cmd':
        return { kind: 'command', text: text('command') };
      default:
        return undefined;
    }
  }
}
