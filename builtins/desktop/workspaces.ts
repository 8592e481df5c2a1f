// Workspaces, from dtwm's properties where they exist and otherwise from EWMH, whose desktop N is the atom wsN.
import { waitFor } from '../../vm/process/traps.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import { answer } from '../motif/results.ts';
import { command, type DesktopCommand, parseInteger, perShell } from './command.ts';
import type { Toolkit } from './toolkit.ts';

const EVERY_DESKTOP = 0xffffffff;
const MOST_DESKTOPS = 1024;
const WITHDRAWN = '0';
const FROM_APPLICATION = 1;
/** The bits of the first two words of _DT_WM_HINTS. */
const HAS_FUNCTIONS = 1;
const ALL_BUT = 1;
const OCCUPY_MENU = 0x10000;
/** Milliseconds for which a command lets a window manager catch up with it, and between two looks. */
const PATIENCE = 1000;
const GLANCE = 5;

/** The workspaces of one screen. Atoms are decimal text. */
class Workspaces {
  /** The window of dtwm's properties, if that is running. */
  readonly dtwm: string | undefined;

  constructor(
    private readonly toolkit: Toolkit,
    readonly root: string,
  ) {
    const [, manager] = toolkit.property(root, '_MOTIF_WM_INFO');
    this.dtwm = manager && toolkit.property(manager, '_DT_WORKSPACE_LIST').length > 0 ? manager : undefined;
  }

  private ofRoot(name: string): string[] {
    return this.toolkit.property(this.root, name);
  }

  list(): string[] {
    if (this.dtwm) return this.toolkit.property(this.dtwm, '_DT_WORKSPACE_LIST');
    const length = Math.min(Number(this.ofRoot('_NET_NUMBER_OF_DESKTOPS')[0]), MOST_DESKTOPS);
    return Array.from({ length }, (_, index) => this.toolkit.get('atomNamed', `ws${index}`));
  }

  /** The property that changes with the current workspace. */
  get indicator(): [window: string, name: string] {
    return this.dtwm ? [this.dtwm, '_DT_WORKSPACE_CURRENT'] : [this.root, '_NET_CURRENT_DESKTOP'];
  }

  current(): string | undefined {
    const [value] = this.toolkit.property(...this.indicator);
    return this.dtwm ? value : this.list()[Number(value)];
  }

  backdrop(): string | undefined {
    const current = this.current();
    if (current === undefined) return undefined;
    if (!this.dtwm) return this.ofRoot('_NET_VIRTUAL_ROOTS')[this.list().indexOf(current)] ?? this.root;
    const name = this.toolkit.get('nameOfAtom', current);
    const [, , , , , count, window] = this.toolkit.property(this.dtwm, `_DT_WORKSPACE_INFO_${name}`);
    return Number(count) > 0 && Number(window) > 0 ? String(Number(window)) : undefined;
  }

  switchTo(atom: string): boolean {
    const index = this.list().indexOf(atom);
    const message = '_NET_CURRENT_DESKTOP';
    if (index < 0 || !this.ofRoot('_NET_SUPPORTED').includes(this.toolkit.get('atomNamed', message))) return false;
    this.toolkit.run('askManager', this.root, this.root, message, index, 0);
    return true;
  }

  private desktopOf(window: string): number {
    return Number(this.toolkit.property(window, '_NET_WM_DESKTOP')[0]);
  }

  *occupiedBy(window: string): Steps<string[]> {
    if (this.dtwm) return this.toolkit.property(window, '_DT_WORKSPACE_PRESENCE');
    yield* this.settle(window, () => this.desktopOf(window) >= 0);
    const desktop = this.desktopOf(window);
    return this.list().filter((_, index) => desktop === index || desktop === EVERY_DESKTOP);
  }

  /** EWMH has a window on one desktop or on all. Without `atoms`, it is all. */
  *move(window: string, atoms?: string[]): Steps<void> {
    const all = this.dtwm ? [] : this.list();
    const wanted = (atoms ?? all).filter((atom) => all.includes(atom));
    if (wanted.length === 0) return;
    const one = wanted.find((atom) => atom === this.current()) ?? wanted[0];
    const isEverywhere = atoms === undefined || (all.length > 1 && new Set(wanted).size === all.length);
    const desktop = isEverywhere ? EVERY_DESKTOP : all.indexOf(one);
    if ((this.toolkit.property(window, 'WM_STATE')[0] ?? WITHDRAWN) === WITHDRAWN)
      this.toolkit.run('setProperty', window, '_NET_WM_DESKTOP', 'CARDINAL', desktop);
    this.toolkit.run('askManager', this.root, window, '_NET_WM_DESKTOP', desktop, FROM_APPLICATION);
    yield* this.settle(window, () => this.desktopOf(window) === desktop);
  }

  /** Scripts ask about a window as soon as they have shown or moved it, which is before its manager has heard. */
  private *settle(window: string, done: () => boolean): Steps<void> {
    const check = '_NET_SUPPORTING_WM_CHECK';
    const hasManager = this.ofRoot(check).some((manager) => this.toolkit.property(manager, check).length > 0);
    if (!hasManager || !this.toolkit.test('isShown', window)) return;
    for (const end = performance.now() + PATIENCE; !done() && performance.now() < end; )
      yield* waitFor(this.toolkit.task, { deadline: performance.now() + GLANCE });
  }
}

function around(toolkit: Toolkit, display: string, window: string): Workspaces {
  return new Workspaces(toolkit, toolkit.get('rootOfWindow', display, window));
}

interface Observer {
  readonly widget: string;
  readonly text: string;
  readonly root: string;
  seen: string | undefined;
}

const observersOf = perShell(() => ({ byHandle: new Map<string, Observer>(), lastHandle: 0 }));

/** A watched property has changed. */
export function noticeSwitch(toolkit: Toolkit): void {
  const { byHandle } = observersOf(toolkit.task);
  for (const [handle, observer] of [...byHandle]) {
    const current = new Workspaces(toolkit, observer.root).current();
    if (current === undefined || current === observer.seen || !byHandle.has(handle)) continue;
    observer.seen = current;
    const callData = `0x${Number(current).toString(16)}`;
    if (!toolkit.test('callBack', observer.widget, observer.text, callData)) byHandle.delete(handle);
  }
}

function screenQuery(name: string, summary: string, ask: (spaces: Workspaces) => string | undefined): DesktopCommand {
  return command(name, 'display root resultVar', summary, (task, [display, root, variable], toolkit) => {
    const result = ask(around(toolkit, display, root)) ?? '';
    answer(task, variable, result);
    return result ? 0 : 1;
  });
}

function* occupy(toolkit: Toolkit, display: string, window: string, atoms?: string[]): Steps {
  const workspaces = around(toolkit, display, window);
  const hints = atoms ? [1, 2, 0, atoms.length, ...atoms] : [1, 1, 1, 0];
  toolkit.run('setProperty', window, '_DT_WORKSPACE_HINTS', '_DT_WORKSPACE_HINTS', ...hints);
  yield* workspaces.move(window, atoms);
  return 0;
}

function occupyMenu(name: string, summary: string, offered: boolean): DesktopCommand {
  return command(name, 'display window', summary, (_, [display, window], toolkit) => {
    toolkit.get('rootOfWindow', display, window);
    const [flags = 0, given = 0, behaviours = 0, attached = 0] = toolkit.property(window, '_DT_WM_HINTS').map(Number);
    const before = flags & HAS_FUNCTIONS ? given : offered ? 0 : ALL_BUT;
    const functions = offered === !(before & ALL_BUT) ? before | OCCUPY_MENU : before & ~OCCUPY_MENU;
    toolkit.run(
      'setProperty',
      window,
      '_DT_WM_HINTS',
      '_DT_WM_HINTS',
      flags | HAS_FUNCTIONS,
      functions,
      behaviours,
      attached,
    );
    return 0;
  });
}

const parseAtom = (word: string): string => String(parseInteger(word));

export const WORKSPACE_COMMANDS: DesktopCommand[] = [
  screenQuery('DtWsmGetWorkspaceList', 'get the atoms of the workspaces', (spaces) => spaces.list().join(',')),
  screenQuery('DtWsmGetCurrentWorkspace', 'get the atom of the current workspace', (spaces) => spaces.current()),
  {
    ...screenQuery('DtWsmGetCurrentBackdropWindow', 'get the window behind all others', (spaces) => spaces.backdrop()),
    alias: 'DtWsmGetCurrentBackdropWindows',
  },
  command('DtWsmSetCurrentWorkspace', 'widget atom', 'switch to a workspace', (_, [widget, atom], toolkit) =>
    new Workspaces(toolkit, toolkit.get('rootOfWidget', widget)).switchTo(parseAtom(atom)) ? 0 : 1,
  ),
  command(
    'DtWsmGetWorkspacesOccupied',
    'display window resultVar',
    'get the workspaces that a window is in',
    function* (task, [display, window, variable], toolkit) {
      const atoms = yield* around(toolkit, display, window).occupiedBy(window);
      answer(task, variable, atoms.join(','));
      return atoms.length > 0 ? 0 : 1;
    },
  ),
  command(
    'DtWsmSetWorkspacesOccupied',
    'display window atoms',
    'put a window in workspaces, which are separated by commas',
    (_, [display, window, list], toolkit) =>
      occupy(toolkit, display, window, list.split(',').filter(Boolean).map(parseAtom)),
  ),
  command('DtWsmOccupyAllWorkspaces', 'display window', 'put a window in every workspace', (_, args, toolkit) =>
    occupy(toolkit, args[0], args[1]),
  ),
  occupyMenu('DtWsmAddWorkspaceFunctions', "offer dtwm's Occupy menu for a window", true),
  occupyMenu('DtWsmRemoveWorkspaceFunctions', "withhold dtwm's Occupy menu from a window", false),
  command(
    'DtWsmAddCurrentWorkspaceCallback',
    'var widget command',
    'run a command after each switch, with the new atom in CB_CALL_DATA',
    (task, [, word, text], toolkit) => {
      const widget = toolkit.get('handleOf', word);
      const workspaces = new Workspaces(toolkit, toolkit.get('rootOfWidget', widget));
      toolkit.run('watchProperty', ...workspaces.indicator);
      const observers = observersOf(task);
      const handle = String(++observers.lastHandle);
      observers.byHandle.set(handle, { widget, text, root: workspaces.root, seen: workspaces.current() });
      return handle;
    },
  ),
  command('DtWsmRemoveWorkspaceCallback', 'handle', 'remove such a callback', (task, [handle]) =>
    observersOf(task).byHandle.delete(handle) ? 0 : 1,
  ),
];
