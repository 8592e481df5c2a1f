// Readies the arguments of a Tk command: wraps its scripts, and links its variables.
import { quietly } from '../../vm/tcl/completion.ts';
import { SHELL_MARK } from '../../vm/tcl/interp.ts';
import type { Scalar } from '../../vm/value.ts';
import { bridgeOf } from '../tcl/index.ts';
import type { Inner } from './inner.ts';
import type { Link, Links } from './links.ts';
import type { Proxied } from './proxies.ts';
import { type Role, unwrap, wrap } from './scripts.ts';
import type { Kind, Meaning } from './widgets.ts';

/** The values of `-takefocus` that are not a command. */
const FOCUS_FLAG = /^([01]?|true|false|yes|no|on|off|ttk::takefocus)$/i;

/** What an option has been given: a variable, or none. */
type Use = [option: string, link: Link | undefined];

export class Arguments {
  /** The program has added to the option database. */
  hasDatabase = false;
  /** It has a binding for <Destroy>. */
  awaitsDestruction = false;

  constructor(
    private readonly inner: Inner,
    private readonly links: Links,
  ) {}

  script(script: Scalar, role: Role): string {
    return wrap(script, role, bridgeOf(this.inner.interp.task).callersLanguage);
  }

  /** For a script that the VM runs at once. */
  marked(script: Scalar): Scalar {
    const isShells = bridgeOf(this.inner.interp.task).callersLanguage === 'ksh' && !`${script}`.startsWith('#!tcl\n');
    return isShells ? SHELL_MARK + script : script;
  }

  /** Calls a command that sets a script if it has a word at `index`, and else may show one. */
  withScript(words: Scalar[], index: number, role: Role): Scalar {
    if (index >= words.length) return unwrap(this.inner.call(words));
    const text = `${words[index]}`;
    const appends = role === 'binding' && text[0] === '+';
    words[index] = appends ? `+${this.script(text.slice(1), role)}` : this.script(text, role);
    return this.inner.call(words);
  }

  private value(option: string, meaning: Meaning, value: Scalar, uses: Use[], keeps = false): Scalar {
    if (meaning === 'focus') return FOCUS_FLAG.test(`${value}`) ? value : this.script(value, 'value');
    if (meaning !== 'variable') return this.script(value, meaning);
    uses.push([option, `${value}` === '' ? undefined : this.links.acquire(`${value}`, keeps)]);
    return value;
  }

  /**
   * Calls a command whose options start at `from`, or which shows them. Its variables stay linked for as long as the
   * widget that `owner` gives has them; without one, for the call.
   */
  withOptions(
    words: Scalar[],
    from: number,
    kind: Kind,
    owner?: (result: Scalar) => Proxied,
    uses: Use[] = [],
  ): Scalar {
    if (words.length - from < 2 && uses.length === 0 && !owner) return unwrap(this.inner.call(words));
    try {
      for (let at = from; at + 1 < words.length; at += 2) {
        const option = kind.options.get(`${words[at]}`);
        if (option) words[at + 1] = this.value(option[0], option[1], words[at + 1], uses);
      }
      const result = this.inner.call(words);
      if (owner) this.hand(uses.splice(0), owner(result));
      return result;
    } finally {
      for (const [, link] of uses) if (link) this.links.release(link);
    }
  }

  /** A use that no option replaces, such as that of a menu's entry. */
  lastingUse(name: Scalar): Use {
    return [`${name}`, this.links.acquire(`${name}`)];
  }

  /** Configuring a widget renews its traces, which would then run before ours. */
  private hand(uses: Use[], { links }: Proxied): void {
    for (const [option, link] of uses) {
      const former = links.get(option);
      if (link) links.set(option, link);
      else links.delete(option);
      if (former) this.links.release(former);
    }
    for (const link of uses.length > 0 || links.size > 2 ? uses.map((use) => use[1]) : links.values()) link?.goFirst();
  }

  /** Catches the values that a new widget has taken from the option database, and its default variable. */
  adoptImplied(widget: Proxied, kind: Kind): void {
    const uses: Use[] = [];
    for (const [option, meaning] of kind.implied) {
      if (option !== '-variable' && !this.hasDatabase) continue;
      const value = widget.links.has(option)
        ? ''
        : (quietly(() => this.inner.call([widget.name, 'cget', option])) ?? '');
      if (value === '') continue;
      const ready = this.value(option, meaning, value, uses, true);
      if (ready !== value) this.inner.call([widget.name, 'configure', option, ready]);
    }
    if (uses.length > 0) this.hand(uses, widget);
  }
}
