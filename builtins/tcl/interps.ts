// The `interp` command: child interpreters, their aliases and their hidden commands.
import { LIMITS } from '../../vm/limits.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import { quietly, raise } from '../../vm/tcl/completion.ts';
import { Role } from '../../vm/tcl/frame.ts';
import { Interp } from '../../vm/tcl/interp.ts';
import { Level } from '../../vm/tcl/level.ts';
import { concatenate, list, textsOf, toList } from '../../vm/tcl/list.ts';
import type { Command, Outcome, Run } from '../../vm/tcl/namespace.ts';
import { toInt } from '../../vm/tcl/numbers.ts';
import { Relayed } from '../../vm/tcl/usage.ts';
import type { Scalar } from '../../vm/value.ts';
import { attempt } from './control.ts';
import { BackgroundErrors, eventsOf } from './events.ts';
import { Channels, channelNamed, closeChannel } from './io/drivers.ts';
import { choose, done, fromRow, type Row, type Rows, subcommands } from './rows.ts';

interface Alias {
  readonly command: Command;
  readonly target: Interp;
  readonly words: Scalar[];
}

export class Family {
  readonly children = new Map<string, Interp>();
  readonly aliases = new Map<string, Alias>();
  /** The command in its parent that stands for it. */
  command: Command | undefined = undefined;
  /** Run when it is deleted. */
  readonly onDelete = new Set<() => void>();
  /** Gives a new interpreter its commands. */
  furnish!: (interp: Interp) => void;
}

const UNSAFE = [
  'cd',
  'encoding',
  'exec',
  'exit',
  'fconfigure',
  'file',
  'glob',
  'load',
  'open',
  'pwd',
  'socket',
  'source',
  'unload',
];

export function interpAt(from: Interp, path: Scalar): Interp {
  const missing = (): never => raise(`could not find interpreter "${path}"`, 'TCL', 'LOOKUP', 'INTERP', path);
  return textsOf(path).reduce((interp, name) => interp.state(Family).children.get(name) ?? missing(), from);
}

/** Runs work in another interpreter, where an error is then on record too. */
function* across(target: Interp, work: Parameters<typeof attempt>[0]): Steps<Scalar> {
  const { level } = target;
  const ending = yield* attempt(work);
  if (ending.level > 0 && level.number === 0) ending.level--;
  if (ending.seen === 0) return ending.value;
  if (!target.deleted) target.record(ending);
  throw ending;
}

function defineAlias(source: Interp, name: string, target: Interp, words: Scalar[]): Scalar {
  const { aliases } = source.state(Family);
  const run: Run = (_, args, called) => {
    if (target !== source) return across(target, () => callGlobal(target, [...words, ...args]));
    return source.forward(
      new Relayed(words[0], called, [], words.length - 1),
      [...words.slice(1), ...args],
      source.root,
    );
  };
  const command = source.define(name, run);
  const alias = { command, target, words };
  const forget = (): void => source.deleteCommand(command);
  command.owner = alias;
  command.onDelete = () => {
    if (aliases.get(name) === alias) aliases.delete(name);
    target.state(Family).onDelete.delete(forget);
  };
  for (let link: Alias | undefined = alias; link?.words; ) {
    const next: Command | undefined = link.target.findCommand(`${link.words[0]}`, link.target.root);
    if (next === command) {
      forget();
      raise(
        `cannot define or rename alias "${command.name}": would create a loop`,
        'TCL',
        'OPERATION',
        'INTERP',
        'ALIASLOOP',
      );
    }
    link = next?.owner as Alias | undefined;
  }
  aliases.set(name, alias);
  target.state(Family).onDelete.add(forget);
  return name;
}

function callGlobal(interp: Interp, words: Scalar[]) {
  const frame = interp.call(words, interp.level, Role.LoggedCall);
  frame.command = interp.findCommand(`${words[0]}`, interp.root);
  return frame;
}

/** Describes, deletes or defines an alias, by how many words there are. */
function alias(source: Interp, name: Scalar, words: Scalar[], target: () => Interp): Scalar {
  const found = source.state(Family).aliases.get(`${name}`);
  if (words.length === 0) return list(found?.words.slice() ?? []);
  if (words.length > 1 || words[0] !== '') return defineAlias(source, `${name}`, target(), words);
  return done(
    source.deleteCommand(found?.command ?? raise(`alias "${name}" not found`, 'TCL', 'LOOKUP', 'ALIAS', name)),
  );
}

function hide(interp: Interp, name: string, token = name): void {
  if (token.includes('::'))
    raise('cannot use namespace qualifiers in hidden command token (rename)', 'TCL', 'VALUE', 'HIDDENTOKEN');
  const command =
    interp.findCommand(name, interp.root) ?? raise(`unknown command "${name}"`, 'TCL', 'LOOKUP', 'COMMAND', name);
  if (command.space !== interp.root)
    raise('can only hide global namespace commands (use rename then hide)', 'TCL', 'HIDE', 'NON_GLOBAL');
  if (interp.hidden.has(token))
    raise(`hidden command named "${token}" already exists`, 'TCL', 'HIDE', 'ALREADY_HIDDEN');
  interp.root.commands.delete(command.name);
  interp.runtime.noteChange(command);
  command.name = token;
  interp.hidden.set(token, command);
}

function expose(interp: Interp, token: string, name = token): void {
  if (name.includes('::'))
    raise('cannot expose to a namespace (use expose to toplevel, then rename)', 'TCL', 'EXPOSE', 'NON_GLOBAL');
  const command =
    interp.hidden.get(token) ?? raise(`unknown hidden command "${token}"`, 'TCL', 'LOOKUP', 'HIDDENTOKEN', token);
  if (interp.root.commands.has(name))
    raise(`exposed command "${name}" already exists`, 'TCL', 'EXPOSE', 'COMMAND_EXISTS');
  interp.hidden.delete(token);
  command.name = name;
  interp.root.commands.set(name, command);
  interp.runtime.noteChange(command);
}

function invokeHidden(interp: Interp, args: Scalar[], refuse: () => never): Outcome {
  let { level } = interp;
  while (`${args[0]}`[0] === '-') {
    const option = choose(args.shift() as Scalar, ['-global', '-namespace', '--']);
    if (option === '--') break;
    level =
      option === '-global'
        ? interp.globalLevel
        : new Level(interp, interp.namespace(`${args.shift() ?? refuse()}`), level, '', []);
  }
  const name = `${args[0] ?? refuse()}`;
  const command =
    interp.hidden.get(name) ?? raise(`invalid hidden command name "${name}"`, 'TCL', 'LOOKUP', 'HIDDENTOKEN', name);
  return across(interp, () => Object.assign(interp.call(args, level), { command }));
}

/** What can be done to an interpreter, both as `interp name path ...` and as `path name ...`. */
type Operation = [
  usage: string,
  action: (child: Interp, args: Scalar[], refuse: () => never) => Outcome,
  forbidden?: string,
];

const OPERATIONS: Record<string, Operation> = {
  aliases: ['', (child) => list([...child.state(Family).aliases.keys()])],
  bgerror: [
    '?cmdPrefix?',
    (child, [handler]) => {
      if (handler !== undefined && !quietly(() => toList(handler).length))
        raise('cmdPrefix must be list of length >= 1', 'TCL', 'OPERATION', 'INTERP', 'BGERRORFORMAT');
      return Object.assign(child.state(BackgroundErrors), handler === undefined ? {} : { handler }).handler;
    },
  ],
  eval: [
    'arg ?arg ...?',
    (child, args) => across(child, () => child.evaluate(args.length === 1 ? args[0] : concatenate(args))),
  ],
  expose: [
    'hiddenCmdName ?cmdName?',
    (child, args) => done(expose(child, ...(args.map(String) as [string]))),
    'permission denied: safe interpreter cannot expose commands',
  ],
  hide: [
    'cmdName ?hiddenCmdName?',
    (child, args) => done(hide(child, ...(args.map(String) as [string]))),
    'permission denied: safe interpreter cannot hide commands',
  ],
  hidden: ['', (child) => list([...child.hidden.keys()])],
  issafe: ['', (child) => +child.safe],
  invokehidden: [
    '?-namespace ns? ?-global? ?--? cmd ?arg ...?',
    invokeHidden,
    'not allowed to invoke hidden commands from safe interpreter',
  ],
  marktrusted: [
    '',
    (child) => done(Object.assign(child, { safe: false })),
    'permission denied: safe interpreter cannot mark trusted',
  ],
  recursionlimit: [
    '?newlimit?',
    (child, [limit = child.recursionLimit]) => {
      if (toInt(limit) <= 0) raise('recursion limit must be > 0', 'TCL', 'OPERATION', 'INTERP', 'BADLIMIT');
      child.recursionLimit = Math.min(toInt(limit), LIMITS.raisedTclCalls);
      return limit;
    },
  ],
};

/** With no `child`, the rows take its path as their first argument. */
function operationRows(child?: Interp): Rows {
  const row = ([usage, action, forbidden]: Operation, name: string): Row => [
    child ? usage : `${usage === '' && name !== 'marktrusted' ? '?path?' : 'path'} ${usage}`.trim(),
    (interp, args, refuse) => {
      if (forbidden && interp.safe) raise(forbidden, 'TCL', 'OPERATION', 'INTERP', 'UNSAFE');
      return action(child ?? interpAt(interp, args.shift() ?? ''), args, refuse);
    },
  ];
  return Object.fromEntries(Object.entries(OPERATIONS).map(([name, operation]) => [name, row(operation, name)]));
}

function destroy(interp: Interp): void {
  const family = interp.state(Family);
  for (const child of [...family.children.values()]) interp.deleteCommand(child.state(Family).command as Command);
  for (const action of [...family.onDelete]) action();
  const { timers } = eventsOf(interp);
  for (const timer of timers) if (timer.interp === interp) timers.delete(timer);
  for (const channel of [...interp.state(Channels).byName.values()])
    quietly(() => interp.task.runNested(closeChannel(interp, channel)));
  interp.deleted = true;
  interp.deleteNamespace(interp.root);
}

function create(interp: Interp, args: Scalar[], refuse: () => never): Scalar {
  let [safe, ended] = [interp.safe, false];
  let path: Scalar | undefined;
  for (const word of args) {
    if (ended || `${word}`[0] !== '-') path = path === undefined ? word : refuse();
    else if (choose(word, ['-safe', '--']) === '--') ended = true;
    else safe = true;
  }
  for (let number = 0; path === undefined; number++)
    if (!interp.root.commands.has(`interp${number}`)) path = `interp${number}`;
  const names = textsOf(path);
  const name = names.pop() ?? '';
  const parent = interpAt(interp, list(names));
  const { children, furnish } = parent.state(Family);
  if (children.has(name)) raise(`interpreter named "${name}" already exists, cannot create`);
  const child = new Interp(interp.runtime, parent);
  child.safe = safe || parent.safe;
  child.recursionLimit = parent.recursionLimit;
  furnish(child);
  for (const unsafe of child.safe ? UNSAFE : []) hide(child, unsafe);
  const rows: Rows = {
    alias: ['aliasName ?targetName? ?arg ...?', (_, [source, ...words]) => alias(child, source, words, () => parent)],
    ...operationRows(child),
  };
  const command = parent.define(name, fromRow(subcommands('cmd ?arg ...?', rows)));
  command.onDelete = () => children.delete(name) && destroy(child);
  child.state(Family).command = command;
  children.set(name, child);
  return path;
}

const passChannel = (moves: boolean): Row => [
  'srcPath channelId destPath',
  (interp, [from, name, to]) => {
    const [source, target] = [interpAt(interp, from), interpAt(interp, to)];
    const channel = channelNamed(source, name);
    if (moves) source.state(Channels).remove(channel);
    return done(target.state(Channels).hold(channel));
  },
];

const childrenRow: Row = [
  '?path?',
  (interp, [path = '']) => list([...interpAt(interp, path).state(Family).children.keys()]),
];

const INTERP_ROWS: Rows = {
  ...operationRows(),
  alias: [
    'slavePath slaveCmd ?masterPath masterCmd? ?arg ...?',
    (interp, [path, name, ...rest], refuse) => {
      if (rest.length === 1 && rest[0] !== '') refuse();
      const words = rest.length === 1 ? rest : rest.slice(1);
      return alias(interpAt(interp, path), name, words, () => interpAt(interp, rest[0]));
    },
  ],
  children: childrenRow,
  slaves: childrenRow,
  create: ['?-safe? ?--? ?path?', create],
  delete: [
    '?path ...?',
    (interp, paths) => {
      for (const path of paths) {
        const child = interpAt(interp, path);
        if (child === interp)
          raise('cannot delete the current interpreter', 'TCL', 'OPERATION', 'INTERP', 'DELETESELF');
        child.parent?.deleteCommand(child.state(Family).command as Command);
      }
      return '';
    },
  ],
  exists: ['?path?', (interp, [path = '']) => +(quietly(() => interpAt(interp, path)) !== undefined)],
  share: passChannel(false),
  transfer: passChannel(true),
  target: [
    'path alias',
    (interp, [path, name]) => {
      const found = interpAt(interp, path).state(Family).aliases.get(`${name}`);
      if (!found) raise(`alias "${name}" in path "${path}" not found`, 'TCL', 'LOOKUP', 'ALIAS', name);
      const names: Scalar[] = [];
      for (let at = found.target; at !== interp; at = at.parent) {
        if (!at.parent)
          raise(
            `target interpreter for alias "${name}" in path "${path}" is not my descendant`,
            'TCL',
            'OPERATION',
            'INTERP',
            'TARGETSHROUDED',
          );
        names.unshift([...at.parent.state(Family).children].find((entry) => entry[1] === at)?.[0] ?? '');
      }
      return list([list(names), list(found.words.slice())]);
    },
  ],
};

export const interpRows: Rows = {
  interp: subcommands(
    'cmd ?arg ...?',
    Object.fromEntries(Object.entries(INTERP_ROWS).sort(([left], [right]) => (left < right ? -1 : 1))),
  ),
};
