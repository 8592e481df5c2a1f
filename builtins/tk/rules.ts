// What must be done about each command of Tk's that takes a script, a variable or a channel, or makes a command.
import { quietly } from '../../vm/tcl/completion.ts';
import { peekVariable, writeVariable } from '../../vm/tcl/variables.ts';
import type { Scalar } from '../../vm/value.ts';
import type { Arguments } from './arguments.ts';
import type { Inner } from './inner.ts';
import { mirror } from './mirror.ts';
import type { Proxies, Rule } from './proxies.ts';
import { type Role, unwrap } from './scripts.ts';
import { type Kind, kind, PLAIN_WIDGET, prefixesOf, WIDGETS } from './widgets.ts';

const WITH_COMMAND = kind('command');
const FILE_DIALOG = kind('typevariable');
const THEME = kind('settings');
const EMBEDDED_WINDOW = kind('create');
const MENU_VARIABLE = /^-var(i(a(b(le?)?)?)?)?$/;
const SCRATCH = '::kornvm::scratch';
const CLASSES = new Map(Object.values(WIDGETS));

/** Where an option stands among the words, with a value after it. It may be shortened to `shortest` characters. */
function optionAt(words: Scalar[], option: string, shortest: number): number {
  return words.findIndex(
    (word, at) => at + 1 < words.length && `${word}`.length >= shortest && option.startsWith(`${word}`),
  );
}

export class Rules {
  private readonly commands: Record<string, Rule>;
  private readonly widgets = new Map<Kind, Rule>();

  constructor(
    private readonly inner: Inner,
    private readonly args: Arguments,
    private readonly proxies: Proxies,
  ) {
    const fileDialog = this.dialog(this.options(1, FILE_DIALOG));
    const themes = this.choice(2, { create: this.options(4, THEME), settings: this.script(4, 'body') });
    this.commands = {
      bind: (words) => {
        args.awaitsDestruction ||= `${words[2]}`.includes('Destroy');
        return args.withScript(words, 3, 'binding');
      },
      image: this.choice(1, { create: (words) => this.making(inner.call(words), this.plain) }),
      option: (words) => {
        args.hasDatabase = true;
        return inner.call(words);
      },
      selection: this.choice(1, {
        handle: (words) => (words.length < 4 ? inner.call(words) : args.withScript(words, words.length - 1, 'value')),
        own: this.options(2, WITH_COMMAND),
      }),
      tk: this.choice(1, { fontchooser: this.choice(2, { configure: this.options(3, WITH_COMMAND) }) }),
      wm: this.choice(1, { protocol: this.script(4, 'command') }),
      'ttk::style': this.choice(1, { theme: themes }),
      'tk::unsupported::ExposePrivateVariable': (words) => {
        inner.call(words);
        mirror(inner, `::${words[1]}`, `${inner.call(['array', 'exists', words[1]])}` === '1');
        return '';
      },
      bgerror: this.reportError,
      tk_chooseColor: this.dialog(this.plain),
      tk_chooseDirectory: this.dialog(this.plain),
      tk_getOpenFile: fileDialog,
      tk_getSaveFile: fileDialog,
      tk_messageBox: this.dialog(this.plain),
      tk_optionMenu: (words) => {
        const uses = words.length > 3 ? [args.lastingUse(words[2])] : [];
        return args.withOptions(words, words.length, PLAIN_WIDGET, () => proxies.adopt(`${words[1]}`), uses);
      },
    };
    for (const [name, [, widget]] of Object.entries(WIDGETS))
      this.commands[name] = this.commands[`tk::${name}`] = this.creator(2, widget);
  }

  /** For a command that the VM has not seen being made. */
  for(name: string): Rule {
    if (name[0] !== '.') return Object.hasOwn(this.commands, name) ? this.commands[name] : this.plain;
    const widgetClass = quietly(() => this.inner.call(['winfo', 'class', name]));
    return this.widget(CLASSES.get(`${widgetClass}`) ?? PLAIN_WIDGET);
  }

  private readonly plain: Rule = (words) => this.inner.call(words);
  private readonly showing: Rule = (words) => unwrap(this.inner.call(words));

  /** Picks a rule by a word that may be shortened. If that makes it ambiguous, Tk will say so. */
  private choice(index: number, rules: Record<string, Rule>): Rule {
    const byPrefix = new Map<Scalar, Rule>(
      Object.entries(rules).flatMap(([name, rule]) => prefixesOf(name).map((prefix) => [prefix, rule] as const)),
    );
    return (words, proxy) => {
      const word = words[index];
      const rule = byPrefix.get(typeof word === 'object' ? `${word}` : word);
      return rule ? rule(words, proxy) : this.inner.call(words);
    };
  }

  private script(index: number, role: Role): Rule {
    return (words) => this.args.withScript(words, index, role);
  }

  private options(from: number, known: Kind): Rule {
    return (words) => this.args.withOptions(words, from, known);
  }

  private making(name: Scalar, rule: Rule): Scalar {
    this.proxies.define(`${name}`, rule, true);
    return name;
  }

  private creator(from: number, widget: Kind): Rule {
    const { args, proxies } = this;
    return (words) => {
      const define = (name: Scalar) => proxies.define(`${name}`, this.widget(widget), true);
      const name = args.withOptions(words, from, widget, define);
      args.adoptImplied(proxies.adopt(`${name}`), widget);
      return name;
    };
  }

  /** Tk's dialogs speak the program's language, and have variables that programs set once they are loaded. */
  private dialog(rule: Rule): Rule {
    const { interp } = this.inner;
    return (words, proxy) => {
      if (interp.findCommand('::msgcat::mclocale', interp.root))
        this.inner.call(['::msgcat::mclocale', interp.now(interp.call(['::msgcat::mclocale']))]);
      try {
        return rule(words, proxy);
      } finally {
        this.proxies.survey('::tk::dialog');
      }
    };
  }

  private readonly reportError: Rule = (words) => {
    const { interp } = this.inner;
    const own = interp.surroundings?.function('bgerror');
    if (own) return own(interp, words.slice(1), words[0]);
    this.inner.call(['set', 'errorInfo', peekVariable(interp.globalLevel, 'errorInfo') ?? '']);
    return this.inner.call(words);
  };

  private widget(widget: Kind): Rule {
    let rule = this.widgets.get(widget);
    if (rule === undefined) {
      rule = this.choice(1, {
        instate: this.inState,
        ...(widget.family && this[widget.family](widget)),
        cget: this.showing,
        configure: (words, proxy) =>
          words.length < 4 ? this.showing(words, proxy) : this.args.withOptions(words, 2, widget, () => proxy),
      });
      this.widgets.set(widget, rule);
    }
    return rule;
  }

  /** The script runs in the caller's frame. */
  private readonly inState: Rule = (words) => {
    if (words.length !== 4) return this.inner.call(words);
    const { interp } = this.inner;
    return `${this.inner.call(words.slice(0, 3))}` === '1' ? interp.evaluate(this.args.marked(words[3])) : '';
  };

  private canvas(): Record<string, Rule> {
    const { inner } = this;
    const postscript: Rule = (words) => {
      const at = optionAt(words, '-channel', 3);
      if (at < 0) return inner.call(words);
      const [, channel] = words.splice(at, 2);
      return inner.interp.forward('::puts', ['-nonewline', channel, inner.call(words)]);
    };
    return { bind: this.script(4, 'binding'), postscript };
  }

  private menu(): Record<string, Rule> {
    const entry =
      (from: number): Rule =>
      (words, proxy) => {
        if (words.length - from === 1) return this.showing(words, proxy);
        const given = (test: RegExp) =>
          words.find((_, at) => at > from && (at - from) % 2 === 1 && test.test(`${words[at - 1]}`));
        const is = (type: string): boolean => `${words[1]}`[0] !== 'e' && type.startsWith(`${words[from - 1]}`);
        const implied = is('checkbutton') ? given(/^-l/) : is('radiobutton') ? 'selectedButton' : undefined;
        const variable = `${given(MENU_VARIABLE) ?? implied ?? ''}`;
        const uses = variable === '' ? [] : [this.args.lastingUse(variable)];
        return unwrap(this.args.withOptions(words, from, WITH_COMMAND, () => proxy, uses));
      };
    return { add: entry(3), insert: entry(4), entrycget: this.showing, entryconfigure: entry(3) };
  }

  private text(widget: Kind): Record<string, Rule> {
    const { inner } = this;
    const search: Rule = (words) => {
      const end = words.indexOf('--');
      const at = optionAt(words.slice(0, end < 0 ? -2 : end), '-count', 2);
      if (at < 0) return inner.call(words);
      const [variable] = words.splice(at + 1, 1, SCRATCH);
      const found = inner.call(words);
      if (found !== '') writeVariable(inner.interp.level, variable, undefined, inner.call(['set', SCRATCH]));
      return found;
    };
    const withCommand: Rule = (words) => {
      const at = optionAt(words, '-command', 2);
      return at < 0 ? inner.call(words) : this.args.withScript(words, at + 1, 'command');
    };
    const embed = this.options(4, EMBEDDED_WINDOW);
    return {
      ...this.tree(),
      dump: withCommand,
      heading: this.plain,
      peer: this.choice(2, { create: this.creator(4, widget) }),
      search,
      sync: withCommand,
      window: this.choice(2, { cget: this.showing, configure: embed, create: embed }),
    };
  }

  private tree(): Record<string, Rule> {
    return { heading: this.options(3, WITH_COMMAND), tag: this.choice(2, { bind: this.script(5, 'binding') }) };
  }
}
