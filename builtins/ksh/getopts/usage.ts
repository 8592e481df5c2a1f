// The option strings of getopts: POSIX's "ab:c", and ksh93's usage strings, in which bracketed entries such as
// [o:output?Where to write.]:[file] describe the options and hold the manual page as well.

/** A `[label?text]`, with the entries in the braces after it. */
export interface Entry {
  readonly label: string;
  readonly text: string;
  readonly argument?: Argument;
  readonly children: readonly Entry[];
}

export interface Argument {
  readonly numeric: boolean;
  readonly optional: boolean;
  readonly name: string;
  /** The description of an option may stand with its argument. */
  readonly text: string;
  /** What the manual gives as the default. */
  readonly usual?: string;
  /** The value of a long option that is given without one. */
  readonly omitted?: string;
}

export interface Option extends Entry {
  /** What getopts stores in its variable: a letter or a number. */
  readonly key: string;
  readonly letters: readonly string[];
  readonly names: readonly string[];
  /** The letter turns the long option off. */
  readonly inverted: boolean;
}

export interface Usage {
  readonly source: string;
  /** Errors are left to the script to report. */
  readonly silent: boolean;
  /** Options may begin with `+`. */
  readonly plus: boolean;
  /** `-123` is the first numeric option. */
  readonly bareNumbers: boolean;
  /** Whether there are entries, and so a manual. */
  readonly documented: boolean;
  /** OPTARG is 1 or 0 for a flag, and the value, not the text, of a number. */
  readonly givesNumbers: boolean;
  readonly options: readonly Option[];
  /** The sections of the manual that come before and after the options. */
  readonly before: readonly Entry[];
  readonly after: readonly Entry[];
  /** The version, author and so on. */
  readonly about: readonly Entry[];
  /** The operands of each form of the command. */
  readonly operands: readonly string[];
}

const MAX_DEPTH = 50;

class Reader {
  private at = 0;

  constructor(private readonly text: string) {}

  take(syntax: RegExp): string[] | undefined {
    syntax.lastIndex = this.at;
    const found = syntax.exec(this.text);
    if (found) this.at = syntax.lastIndex;
    return found ?? undefined;
  }

  /** Inside an entry, `]]` is a bracket and `??` a question mark. */
  private bracketed(): { label: string; text: string } | undefined {
    const found = this.take(/\[((?:[^\]?]|\]\]|\?\?)*)(?:\?((?:[^\]]|\]\])*))?\]?/y);
    return found && { label: found[1].replace(/([\]?])\1/g, '$1'), text: (found[2] ?? '').replaceAll(']]', ']') };
  }

  argument(): Argument | undefined {
    const mark = this.take(/([:#])(\?|\1)?/y);
    if (!mark) return undefined;
    const { label = '', text = '' } = this.bracketed() ?? {};
    const [name, ...attributes] = label.split(/:(?=[=!]|\w+(?::|$))/);
    const attribute = (sign: string) => attributes.find((item) => item[0] === sign)?.slice(1);
    return {
      numeric: mark[1] === '#',
      optional: mark[2] === '?',
      name,
      text,
      usual: attribute('='),
      omitted: attribute('!'),
    };
  }

  entry(depth = 0): Entry | undefined {
    const head = this.bracketed();
    if (!head) return undefined;
    const argument = this.argument();
    const children: Entry[] = [];
    if (depth < MAX_DEPTH && this.take(/\s*\{/y)) {
      while (this.take(/[^[}]*/y) && !this.take(/\}|$/y)) children.push(this.entry(depth + 1) as Entry);
    }
    return { ...head, argument, children };
  }
}

/** Reads a label of the form `f|g!=number:long|other`. */
export function optionOf(entry: Entry): Option {
  const [, flags, bang, number, names] = /^(.*?)(!?)(?:=(\d+))?(?::(.*))?$/s.exec(entry.label) as RegExpExecArray;
  const letters = /^\d\d+$/.test(flags) ? [] : flags.split('|').filter(Boolean);
  const key = number ?? letters[0] ?? (flags || '-');
  return { ...entry, key, letters, names: names ? names.split('|') : [], inverted: bang === '!' };
}

/** The Solaris form, `f:(file)(input)`, gives long names to the letters of a plain option string. */
function plainOption(letter: string, reader: Reader): Option {
  const argument = reader.argument();
  const names = reader.take(/(?:\([^)]*\))*/y)?.[0].match(/[^()]+/g) ?? [];
  const named = argument && names.length > 0 ? { ...argument, name: 'string' } : argument;
  return {
    label: letter,
    text: '',
    argument: named,
    children: [],
    key: letter,
    letters: [letter],
    names,
    inverted: false,
  };
}

export function parseUsage(source: string): Usage {
  const reader = new Reader(source);
  const [, colon, plus, rest] = reader.take(/(:?)(\+?)(?=([\s\S]*))/y) as string[];
  const documented = /^\s*\[[-+]/.test(rest);
  const flags = /^\s*\[-\d+([^?\]]*)/.exec(rest)?.[1] ?? '';
  const lists = { options: [] as Option[], before: [] as Entry[], after: [] as Entry[], about: [] as Entry[] };
  const operands: string[] = [];
  if (documented) reader.take(/\s*/y);
  while (!reader.take(/$/y)) {
    // The operands follow a blank line, or the first space of a plain string.
    const forms = reader.take(
      documented
        ? /\s*?\n[ \t]*\n(?!\s*\[[-+]|\s*\[(?:\w|\d+)[:?!=|])((?:.|\n(?![ \t]*\n|\[[-+]))*)/y
        : /[ \n]([\s\S]*)/y,
    );
    if (forms)
      operands.push(
        ...forms[1]
          .split('\n')
          .map((form) => form.trim())
          .filter(Boolean),
      );
    if (forms || reader.take(/[\s\]:#]/y)) continue;
    const entry = documented ? reader.entry() : undefined;
    if (!entry) {
      const letter = (reader.take(/./suy) as string[])[0];
      if (letter !== '[') lists.options.push(plainOption(letter, reader));
    } else if (entry.label[0] === '-') {
      const isVersion = lists.about.length === 0 && /^-(\d|$|[a-z]\d+$)/.test(entry.label);
      if (entry.text !== '' && entry.label !== '--catalog')
        lists.about.push({ ...entry, label: isVersion ? 'version' : entry.label.replace(/^-+/, '') });
    } else if (entry.label[0] === '+') {
      lists[lists.options.length === 0 ? 'before' : 'after'].push({ ...entry, label: entry.label.slice(1) });
    } else {
      lists.options.push(optionOf(entry));
    }
  }
  const hasLongNames = lists.options.some(({ names }) => names.length > 0);
  return {
    ...lists,
    source,
    operands,
    silent: colon !== '',
    plus: plus !== '' || flags.includes('+'),
    bareNumbers: flags.includes('n'),
    documented: documented || hasLongNames,
    givesNumbers: /^(\n\[|\[-)/.test(source.slice(colon.length)),
  };
}
