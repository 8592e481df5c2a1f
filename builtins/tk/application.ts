// Tk as one interpreter of the VM has it: an inner interpreter with a main window, and the ties between the two.
import { packagePath } from '../../native/addon.ts';
import { exportedEnvironment } from '../../vm/process/programs.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import { quietly, raise } from '../../vm/tcl/completion.ts';
import { toDict } from '../../vm/tcl/dict.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { list, textsOf } from '../../vm/tcl/list.ts';
import { fromOptions } from '../../vm/tcl/options.ts';
import { peekVariable, writeVariable } from '../../vm/tcl/variables.ts';
import type { Scalar } from '../../vm/value.ts';
import { setting } from '../../vm/variables/access.ts';
import { BackgroundErrors } from '../tcl/events.ts';
import { Family } from '../tcl/interps.ts';
import { Packages } from '../tcl/packages.ts';
import { fromRow } from '../tcl/rows.ts';
import { Arguments } from './arguments.ts';
import { serveCallbacks } from './callbacks.ts';
import { Inner } from './inner.ts';
import { Links } from './links.ts';
import { Proxies } from './proxies.ts';
import { Rules } from './rules.ts';
import type { Toolkit } from './toolkit.ts';
import { waitingRows } from './waiting.ts';

const VARIABLES = ['tk_version', 'tk_patchLevel', 'tk_library', 'tk_strictMotif'];
const PACKAGES = /^(Tk|Ttk|ttk::theme::.*)$/;
/** wish has msgcat loaded. Here it is loaded when one of these is first used. */
const MSGCAT = ['mc', 'mcexists', 'mcload', 'mclocale', 'mcmax', 'mcmset', 'mcpreferences', 'mcset', 'mcunknown'];

export class Application {
  readonly inner: Inner;
  /** The main window has not been destroyed. */
  private isOpen = true;
  private readonly args: Arguments;

  /** `options` are those of wish, such as `-geometry`. */
  constructor(toolkit: Toolkit, interp: Interp, options: string[]) {
    const inner = new Inner(toolkit, interp);
    this.inner = inner;
    const tclCommands = new Set(textsOf(inner.call(['info', 'commands'])));
    this.open(options);
    const tkCommands = textsOf(inner.call(['info', 'commands'])).filter(
      (name) => !tclCommands.has(name) && !/^(auto_|tcl|unknown$)/.test(name),
    );
    inner.call(['source', packagePath('lib', 'tk', 'inner.tcl')]);
    serveCallbacks(inner);
    inner.define('::kornvm::background', ([message, details]) => {
      const error = fromOptions(toDict(details).flat(), message);
      if (!`${error.errorCode}`.startsWith('TCL CANCEL')) interp.state(BackgroundErrors).add(error);
      return undefined;
    });
    const links = new Links(inner);
    this.args = new Arguments(inner, links);
    for (const name of VARIABLES) links.acquire(name, true);
    this.defineCommands(links, tkCommands);
    this.providePackages();
    interp.state(Family).onDelete.add(() => this.destroy());
  }

  private open(options: string[]): void {
    const { inner } = this;
    const { task, machine, globalLevel } = inner.interp;
    const display = setting(task, 'DISPLAY');
    if (!display && !options.some((word) => word.startsWith('-dis')))
      raise('no display name and no $DISPLAY environment variable', 'TK', 'NO_DISPLAY');
    inner.call(['set', 'argv0', peekVariable(globalLevel, 'argv0') ?? task.invocation.name]);
    inner.call(['set', 'argv', list(options)]);
    // Xlib and fontconfig read the process's environment, which an embedded shell leaves as its host has it.
    const hostsDisplay = quietly(() => inner.call(['set', 'env(DISPLAY)']));
    for (const entry of machine.host.ownsProcess ? exportedEnvironment(task) : [])
      inner.call(['set', `env(${entry.split('=', 1)})`, entry.slice(entry.indexOf('=') + 1)]);
    if (display) inner.call(['set', 'env(DISPLAY)', display]);
    try {
      inner.call(['::kornvm::start']);
    } finally {
      if (!machine.host.ownsProcess)
        inner.call(hostsDisplay ? ['set', 'env(DISPLAY)', hostsDisplay] : ['unset', '-nocomplain', 'env(DISPLAY)']);
    }
    const geometry = quietly(() => inner.call(['set', 'geometry']));
    if (geometry) inner.interp.setGlobal('geometry', geometry);
  }

  private defineCommands(links: Links, names: string[]): void {
    const { inner } = this;
    const { interp } = inner;
    const proxies: Proxies = new Proxies(inner, links, (name) => rules.for(name));
    const rules = new Rules(inner, this.args, proxies);
    const own = waitingRows(inner, links);
    for (const name of names) if (!(name in own)) proxies.define(name, rules.for(name), name === '.');
    for (const [name, row] of Object.entries(own)) interp.define(name, fromRow(row));
    for (const space of ['::tk', '::ttk']) proxies.survey(space);
    proxies.index();
    const main = proxies.adopt('.');
    proxies.onDelete = (proxy) => {
      if (proxy === main) this.isOpen = false;
    };
    interp.annex = proxies;
  }

  private providePackages(): void {
    const { inner } = this;
    const { interp } = inner;
    for (const name of textsOf(inner.call(['package', 'names'])).filter((one) => PACKAGES.test(one))) {
      const version: Scalar = inner.call(['package', 'provide', name]);
      if (version !== '') interp.state(Packages).provided.set(name, `${version}`);
    }
    // Programs look for the package that ttk once was.
    for (const version of textsOf(inner.call(['package', 'versions', 'tile'])))
      interp.state(Packages).scripts.set('tile', new Map([[version, `package provide tile ${version}`]]));
    interp.namespace('msgcat');
    for (const name of MSGCAT)
      writeVariable(interp.globalLevel, 'auto_index', `::msgcat::${name}`, 'package require msgcat');
  }

  /** Serves events until the main window is destroyed. */
  *loop(): Steps<void> {
    const { machine, task } = this.inner.interp;
    yield* machine.events.run(task, () => !this.isOpen);
  }

  /** For a program that exits. The end of a process takes the windows with it, but tells no binding. */
  finish(): void {
    if (this.args.awaitsDestruction || !this.inner.interp.machine.host.ownsProcess) this.destroy();
  }

  private destroy(): void {
    if (this.isOpen) quietly(() => this.inner.call(['destroy', '.']));
  }
}
