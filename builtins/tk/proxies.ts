// The commands of the VM that stand for Tk's. Renaming, deleting or redefining one does the same to the inner command,
// and the inner `unknown` asks the VM. That makes wrapped widgets and replaced library procedures work.

import type { CodeFrame } from '../../vm/tasks/frame.ts';
import { quietly } from '../../vm/tcl/completion.ts';
import type { Annex, Interp } from '../../vm/tcl/interp.ts';
import { itemsOf, list, textsOf } from '../../vm/tcl/list.ts';
import type { Command, Namespace, Outcome } from '../../vm/tcl/namespace.ts';
import { Procedure } from '../../vm/tcl/procedure.ts';
import { writeVariable } from '../../vm/tcl/variables.ts';
import type { Scalar } from '../../vm/value.ts';
import { refuseIfRestricted } from '../tcl/restriction.ts';
import type { Inner } from './inner.ts';
import type { Link, Links } from './links.ts';
import { mirror } from './mirror.ts';

/** Runs a command of Tk's. It may change the words, the first of which is the command's name. */
export type Rule = (words: Scalar[], proxy: Proxied) => Outcome;

export interface Proxied {
  /** That of the inner command, without the first `::`. */
  name: string;
  readonly command: Command;
  /** The variables that a widget uses, by option. */
  readonly links: Map<string, Link>;
  /** For `info body` and its kin, once they have asked. Null if the inner command is no procedure. */
  procedure?: Procedure | null;
}

/** The names of the commands that Tk's own scripts make. */
const TKS_NAME = /^(::)?(\.|t?tk(::|[_A-Z])|bgerror$)/;
/** Each interpreter has its own library for these. */
const TCLS_NAME = /^(::)*(tcl::|tcl[A-Z]|auto_|pkg)/;
const LOAD = '::tk::LoadCommand';

const bare = (name: string): string => name.replace(/^::+/, '');

export class Proxies implements Annex {
  /** Hears of each that goes. */
  onDelete: (proxy: Proxied) => void = () => {};
  private readonly byName = new Map<string, Proxied>();
  private readonly loadable = new Set<string>();
  private readonly interp: Interp;
  private defining = false;

  constructor(
    private readonly inner: Inner,
    private readonly links: Links,
    /** For a command that Tk has made by itself. */
    private readonly ruleFor: (name: string) => Rule,
  ) {
    this.interp = inner.interp;
    inner.define('::kornvm::deleted', ([name]) => void this.drop(bare(`${name}`)));
    inner.define('::kornvm::has', ([name]) => +this.isProgramsOwn(`${name}`));
    inner.define('::kornvm::call', (words) => inner.toolkit.run(this.callProgram(words)));
  }

  private isProgramsOwn(name: string): boolean {
    const { interp } = this;
    if (TCLS_NAME.test(name) || this.byName.has(bare(name))) return false;
    return (interp.findCommand(name, interp.root) ?? interp.surroundings?.function(name)) !== undefined;
  }

  private callProgram(words: Scalar[]): CodeFrame {
    const { interp } = this;
    // As a script, a shell function keeps its output.
    const isFunction = interp.findCommand(`${words[0]}`, interp.root) === undefined;
    return interp.evaluate(isFunction ? `${list(words)}` : list(words), interp.globalLevel);
  }

  /** A command that is `transient`, such as a widget's, takes its proxy with it. */
  define(given: string, rule: Rule, transient: boolean): Proxied {
    const { inner, interp, byName } = this;
    const name = bare(given);
    this.drop(name);
    this.defining = true;
    const command = interp.define(`::${name}`, (_, args, called) => {
      // Tk writes files, and its own scripts run where nothing is restricted.
      refuseIfRestricted(interp, called);
      const words: Scalar[] = new Array(args.length + 1);
      // Usage messages repeat the name as it was written.
      words[0] = called !== proxy.name && called === `::${proxy.name}` ? called : proxy.name;
      for (let at = 0; at < args.length; at++) words[at + 1] = args[at];
      return rule(words, proxy);
    });
    this.defining = false;
    const proxy: Proxied = { name, command, links: new Map() };
    byName.set(name, proxy);
    command.onRename = () => {
      const newName = bare(command.fullName);
      inner.call(['rename', `::${proxy.name}`, `::${newName}`]);
      byName.delete(proxy.name);
      byName.set(newName, proxy);
      proxy.name = newName;
    };
    command.onDelete = () => {
      if (byName.get(proxy.name) !== proxy) return;
      quietly(() => inner.call(['rename', `::${proxy.name}`, '']));
      this.drop(proxy.name);
    };
    if (transient) quietly(() => inner.call(['trace', 'add', 'command', name, 'delete', '::kornvm::deleted']));
    return proxy;
  }

  private drop(name: string): void {
    const proxy = this.byName.get(name);
    if (proxy === undefined) return;
    this.byName.delete(name);
    this.interp.deleteCommand(proxy.command);
    for (const link of proxy.links.values()) this.links.release(link);
    proxy.links.clear();
    this.onDelete(proxy);
  }

  /** The proxy of an inner command, which is made if there is none yet. */
  adopt(name: string): Proxied {
    return this.byName.get(bare(name)) ?? this.define(name, this.ruleFor(bare(name)), true);
  }

  /** Gives the VM what it lacks of a namespace of Tk's, and of those inside it. */
  survey(root: string): void {
    const { inner, interp } = this;
    for (const row of itemsOf(inner.call(['::kornvm::survey', root]))) {
      const [[name], exports, commands, scalars, arrays] = itemsOf(row).map(textsOf);
      const space = interp.namespace(name);
      space.exports = [...new Set([...space.exports, ...exports])];
      for (const command of commands) {
        if (!space.commands.has(command.slice(name.length + 2)))
          this.define(command, this.ruleFor(bare(command)), false);
      }
      for (const variable of scalars) mirror(inner, variable, false);
      for (const variable of arrays) mirror(inner, variable, true);
    }
  }

  /** Lets the VM's auto-loading find what Tk's would. */
  index(): void {
    const { inner, interp } = this;
    interp.define(LOAD, (_, [name]) => {
      refuseIfRestricted(interp, name);
      inner.call(['auto_load', name, '::']);
      this.survey('::tk');
      return '';
    });
    for (const name of textsOf(inner.call(['::kornvm::index']))) {
      this.loadable.add(bare(name));
      writeVariable(interp.globalLevel, 'auto_index', name, list([LOAD, name]));
    }
  }

  find(name: string): Command | undefined {
    if (this.defining || !TKS_NAME.test(name) || this.byName.has(bare(name)) || !this.inner.has(name)) return undefined;
    return this.adopt(name).command;
  }

  procedure(command: Command): Procedure | undefined {
    const proxy = this.byName.get(bare(command.fullName));
    if (proxy?.command !== command || proxy.name[0] === '.') return undefined;
    if (proxy.procedure === undefined) {
      const [parameters, body] = itemsOf(this.inner.call(['::kornvm::definition', `::${proxy.name}`]));
      proxy.procedure = body === undefined ? null : new Procedure(parameters, body);
    }
    return proxy.procedure ?? undefined;
  }

  canLoad(name: string): boolean {
    return this.loadable.has(bare(name));
  }

  complete(space: Namespace): void {
    if (space.parent || !this.inner.toolkit.isUsable) return;
    for (const name of textsOf(this.inner.call(['info', 'commands', '[.t]*'])))
      if (!space.commands.has(name)) this.find(name);
  }
}
