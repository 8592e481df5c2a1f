// As much of SGML as help volumes use. The names of elements and attributes come out in lower case.
import { fail } from '../../../vm/errors.ts';

export interface Element {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: (Element | string)[];
}

const DEEPEST = 200;
/** These have no end tag. */
const EMPTY =
  /^(id|frowvec|anchor|spc|graphic|audio|video|animate|crossdoc|man-page|textfile|sys-cmd|callback|phrase|\w+style)$/;
/** These hold text in which `<` is not special. */
const RAW = /^(cp|cond|script|switch|alttext|sphrase)$/;
const TAG_START = /<(\/?)([a-z][\w.-]*)|<[!?][^<>]*>/gi;
const ATTRIBUTE = /\s*(?:([^\s=<>"']+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s<>"']*)))?|>)/y;

function readAttributes(text: string, start: number): [attributes: Map<string, string>, end: number] {
  const attributes = new Map<string, string>();
  ATTRIBUTE.lastIndex = start;
  for (;;) {
    const [, name, double, single, bare] = ATTRIBUTE.exec(text) ?? fail('a tag is malformed');
    if (name === undefined) return [attributes, ATTRIBUTE.lastIndex];
    attributes.set(name.toLowerCase(), double ?? single ?? bare ?? '');
  }
}

/** Reads up to the end tag of the first element named `last`, and gives what is at the top level. */
export function parseSgml(text: string, last: string): Element {
  const root: Element = { name: '', attributes: new Map(), children: [] };
  const open = [root];
  for (let at = 0; ; ) {
    const parent = open[open.length - 1];
    const scanner = RAW.test(parent.name) ? new RegExp(`<(/)(${parent.name})\\b`, 'gi') : TAG_START;
    scanner.lastIndex = at;
    const tag = scanner.exec(text) ?? fail(`it ends before </${last.toUpperCase()}>`);
    if (tag.index > at) parent.children.push(text.slice(at, tag.index));
    at = scanner.lastIndex;
    if (tag[2] === undefined) continue;
    const name = tag[2].toLowerCase();
    const [attributes, end] = readAttributes(text, at);
    at = end;
    if (tag[1] === '') {
      const element = { name, attributes, children: [] };
      parent.children.push(element);
      if ((name === 'fstyle' || !EMPTY.test(name)) && open.push(element) > DEEPEST) fail('it is nested too deeply');
    } else if (name === last) {
      return root;
    } else {
      const depth = open.findLastIndex((element) => element.name === name);
      if (depth > 0) open.length = depth;
    }
  }
}

export function childrenOf(parent: Element | undefined, name?: string): Element[] {
  const elements = parent?.children.filter((child) => typeof child !== 'string') ?? [];
  return name === undefined ? elements : elements.filter((element) => element.name === name);
}

export function descend(parent: Element | undefined, ...names: string[]): Element | undefined {
  return names.reduce((element, name) => childrenOf(element, name)[0], parent);
}
