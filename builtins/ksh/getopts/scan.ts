// Finds the next option in a list of arguments.
import { helpText } from './help.ts';
import { type Argument, type Option, optionOf, type Usage } from './usage.ts';

/** How far the scan has come: `index` is OPTIND, and `offset` is inside that argument when letters are grouped. */
export interface Cursor {
  index: number;
  offset: number;
}

export type Finding =
  | { readonly kind: 'end' }
  | { readonly kind: 'option'; readonly key: string; readonly value: string | undefined }
  /** `key` is what a silent getopts stores in OPTARG. */
  | { readonly kind: 'unknown' | 'invalid'; readonly key: string; readonly message: string }
  | { readonly kind: 'help'; readonly topic: string };

const NUMBER = /^\s*([-+]?)(?:(\d\d?)#([\da-z]+)|0x([\da-f]+)|(\d+))(?:([kmgtp])(i?)b?|(b))?/i;

/** The integer that `text` begins with, which may have a base or a multiplier, and how long it is. */
function leadingNumber(text: string): { value: number; length: number } | undefined {
  const found = NUMBER.exec(text);
  if (!found) return undefined;
  const [{ length }, sign, base, based, hex, digits, multiplier, binary, blocks] = found;
  const impliedBase = hex ? 16 : /^0[0-7]+$/.test(digits) ? 8 : 10;
  const magnitude = Number.parseInt(based ?? hex ?? digits, base ? Number(base) : impliedBase);
  const power = multiplier ? 'kmgtp'.indexOf(multiplier.toLowerCase()) + 1 : 0;
  const scale = blocks ? 512 : (binary ? 1024 : 1000) ** power;
  return Number.isNaN(magnitude) ? undefined : { value: (sign === '-' ? -magnitude : magnitude) * scale, length };
}

/** Whether `given` shortens `name`. Each of its words may be cut short, and the hyphens left out. */
function abbreviates(given: string, name: string): boolean {
  const letters = given.replaceAll('_', '-');
  let reached = new Set([0]);
  for (const word of name.replaceAll('*', '').split(/[-_]/)) {
    const next = new Set<number>();
    for (const start of reached) {
      for (let at = start; at < letters.length && letters[at] === word[at - start]; at++) {
        next.add(letters[at + 1] === '-' ? at + 2 : at + 1);
      }
    }
    if (next.has(letters.length)) return true;
    reached = next;
  }
  return false;
}

/** The options that `given` names in full or, failing that, abbreviates. */
function named(options: readonly Option[], given: string): Option[] {
  const isExact = (name: string) => name === given || (name.includes('*') && given.startsWith(name.split('*')[0]));
  const exact = options.find(({ names }) => names.some(isExact));
  return exact ? [exact] : options.filter(({ names }) => names.some((name) => abbreviates(given, name)));
}

class Scanner {
  constructor(
    private readonly usage: Usage,
    private readonly args: readonly string[],
    private readonly cursor: Cursor,
  ) {}

  next(): Finding {
    const { cursor, usage } = this;
    const word = this.current();
    if (word === undefined) return { kind: 'end' };
    const sign = word[0];
    if (cursor.offset > 0 && cursor.offset < word.length) return this.short(word);
    cursor.offset = 0;
    if (word.length < 2 || !(sign === '-' || (sign === '+' && usage.plus)) || word.startsWith(sign.repeat(3)))
      return { kind: 'end' };
    if (word[1] === sign && (word.length === 2 || usage.documented || !usage.options.some(({ key }) => key === '-'))) {
      cursor.index++;
      return word.length === 2 ? { kind: 'end' } : this.long(word);
    }
    cursor.offset = 1;
    return this.short(word);
  }

  private current(): string | undefined {
    return this.args[this.cursor.index - 1];
  }

  /** Moves past `length` characters of the current argument, and on to the next if none are left. */
  private consume(length: number): void {
    const { cursor } = this;
    cursor.offset += length;
    if (cursor.offset < (this.current()?.length ?? 0)) return;
    cursor.index++;
    cursor.offset = 0;
  }

  private short(word: string): Finding {
    const { cursor, usage } = this;
    const letter = String.fromCodePoint(word.codePointAt(cursor.offset) as number);
    const listed = usage.options.find(({ letters }) => letters.includes(letter));
    const option =
      listed ??
      (usage.bareNumbers && /\d/.test(letter) ? usage.options.find(({ argument }) => argument?.numeric) : undefined);
    if (listed || !option) this.consume(letter.length);
    const spelling = word[0] + letter;
    if (letter === '?') return { kind: 'help', topic: 'short' };
    if (!option) return { kind: 'unknown', key: letter, message: `${spelling}: unknown option` };
    const { argument } = option;
    if (!argument) return this.found(option, spelling, this.flagValue(!option.inverted));
    const attached = cursor.offset > 0;
    const text = this.current()?.slice(cursor.offset);
    if (text === undefined)
      return argument.optional ? this.found(option, spelling) : expected(option, spelling, argument);
    const looksLikeOption = !attached && (usage.plus ? /^[-+]./s : /^-./s).test(text);
    const number = argument.numeric ? leadingNumber(text) : undefined;
    const wrong = argument.numeric && !(attached ? number : number?.length === text.length);
    if (argument.optional && (looksLikeOption || wrong))
      return this.found(option, spelling, looksLikeOption || attached ? this.flagValue(false) : undefined);
    this.consume(number && !wrong ? number.length : text.length);
    return wrong ? expected(option, spelling, argument) : this.withArgument(option, spelling, text);
  }

  private long(word: string): Finding {
    const { usage } = this;
    const equals = word.indexOf('=');
    const given = word.slice(2, equals < 0 ? undefined : equals);
    let text = equals < 0 ? undefined : word.slice(equals + 1);
    if (given[0] === '?') return { kind: 'help', topic: given.replace(/^\?+/, '') || 'help' };
    let candidates = named(usage.options, given);
    const negated = candidates.length === 0 && /^no./i.test(given);
    if (negated) candidates = named(usage.options, given.replace(/^no-?/i, ''));
    const written = word.slice(0, 2) + given;
    if (candidates.length > 1)
      return { kind: 'invalid', key: candidates[0].key, message: `${written}: ambiguous option` };
    if (candidates.length === 0) {
      if (text === undefined && helpText(usage, '', given) !== undefined) return { kind: 'help', topic: given };
      return { kind: 'unknown', key: written, message: `${written}: unknown option` };
    }
    const [option] = candidates;
    const { argument } = option;
    const spelling = word.slice(0, 2) + (option.names.find((name) => abbreviates(given, name)) ?? option.names[0]);
    if (negated || !argument) {
      if (text === undefined || (!argument && /^[01]$/.test(text)))
        return this.found(option, spelling, this.flagValue(negated === (text === '0')));
      if (!negated && leadingNumber(text)?.length === text.length) return this.found(option, spelling, text);
      return { kind: 'invalid', key: option.key, message: `${negated ? written : spelling}: value not expected` };
    }
    if (text === undefined && !argument.optional) {
      text = this.current();
      if (text === undefined) return expected(option, spelling, argument);
      this.cursor.index++;
    }
    text ??= argument.omitted;
    if (text === undefined) return this.found(option, spelling);
    return argument.numeric && !leadingNumber(text)
      ? expected(option, spelling, argument)
      : this.withArgument(option, spelling, text);
  }

  /** An argument may have to be one of the values listed after its option, and then stands for that value's key. */
  private withArgument(option: Option, spelling: string, text: string): Finding {
    if (option.argument?.numeric)
      return this.found(option, spelling, this.usage.givesNumbers ? String(leadingNumber(text)?.value) : text);
    if (!/^\w/.test(option.children[0]?.label ?? '')) return this.found(option, spelling, text);
    const values = option.children.map(optionOf);
    const byLetter = values.find(({ letters }) => letters.includes(text));
    const chosen = byLetter ? [byLetter] : named(values, text);
    if (chosen.length === 1) return this.found(option, spelling, chosen[0].key.replace(/^\d/, '-$&'));
    const kind = chosen.length === 0 ? 'unknown' : 'invalid';
    return {
      kind,
      key: option.key,
      message: `${spelling}: ${text}: ${kind === 'unknown' ? kind : 'ambiguous'} option argument value`,
    };
  }

  private flagValue(on: boolean): string | undefined {
    return this.usage.givesNumbers ? String(Number(on)) : undefined;
  }

  private found({ key }: Option, spelling: string, value?: string): Finding {
    return { kind: 'option', key: spelling[0] === '+' ? `+${key}` : key, value };
  }
}

function expected({ key }: Option, spelling: string, { numeric, name }: Argument): Finding {
  const words = [numeric ? 'numeric' : '', name, spelling[1] === spelling[0] ? 'value' : 'argument', 'expected'];
  return { kind: 'invalid', key, message: `${spelling}: ${words.filter(Boolean).join(' ')}` };
}

/** Finds what comes at `cursor` in `args`, and moves the cursor past it. */
export function nextOption(usage: Usage, args: readonly string[], cursor: Cursor): Finding {
  return new Scanner(usage, args, cursor).next();
}
