// The `namespace` ensemble.
import { ellipsis, raise } from '../../vm/tcl/completion.ts';
import { globMatches, matching } from '../../vm/tcl/glob.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { isKnown, Level } from '../../vm/tcl/level.ts';
import { concatenate, itemsOf, list, toList } from '../../vm/tcl/list.ts';
import { type Command, type Namespace, type Outcome, splitName, tailOf } from '../../vm/tcl/namespace.ts';
import { spoken } from '../../vm/tcl/usage.ts';
import { linkVariable } from '../../vm/tcl/variables.ts';
import type { Scalar } from '../../vm/value.ts';
import { ensembleRow, isExported } from './ensembles.ts';
import { done, pairs, type Rows } from './rows.ts';
import { namespaceAccess } from './variables.ts';

/** A relative name is looked for only in the current namespace. */
function find(interp: Interp, word: Scalar): Namespace | undefined {
  const name = `${word}`;
  const { space } = interp.level;
  if (name === '') return space.parent ? undefined : space;
  const found = interp.holderOf(`${name}::`, space);
  return found?.state === 'live' ? found : undefined;
}

function namespaceNamed(interp: Interp, name: Scalar): Namespace {
  const where = `${name}`.startsWith('::') ? '' : ` in "${interp.level.space.fullName}"`;
  return find(interp, name) ?? raise(`namespace "${name}" not found${where}`, 'TCL', 'LOOKUP', 'NAMESPACE', name);
}

function evaluateIn(
  interp: Interp,
  space: Namespace,
  script: Scalar,
  kind: string,
  name: Scalar,
  args: Scalar[],
): Outcome {
  const [first, ...rest] = spoken(name, args);
  const level = new Level(interp, space, interp.level, first, rest);
  return interp.evaluate(script, level, `in namespace ${kind} "${ellipsis(space.fullName, 200)}" script line %d`);
}

function importOne(interp: Interp, space: Namespace, source: Command, pattern: string, force: boolean): void {
  const { name } = source;
  const existing = space.commands.get(name);
  if (existing && !force) {
    if (existing.source === source) return;
    raise(`can't import command "${name}": already exists`, 'TCL', 'IMPORT', 'OVERWRITE');
  }
  for (let link = source.source; existing && link; link = link.source) {
    if (link === existing) {
      raise(
        `import pattern "${pattern}" would create a loop containing command "${existing.fullName}"`,
        'TCL',
        'IMPORT',
        'LOOP',
      );
    }
  }
  const imported: Command = interp.defineIn(space, name, (caller, args, called) =>
    caller.dispatch(imported.source, called, args),
  );
  imported.source = source;
  source.importers = (source.importers ?? new Set()).add(imported);
}

function importCommands(interp: Interp, args: Scalar[]): Scalar {
  const { space } = interp.level;
  if (args.length === 0)
    return list([...space.commands.values()].filter(({ source }) => source).map(({ name }) => name));
  const force = `${args[0]}` === '-force';
  for (const pattern of args.slice(+force).map(String)) {
    if (interp.root.commands.has('auto_import')) interp.now(interp.call(['::auto_import', pattern]));
    if (pattern === '') raise('empty import pattern', 'TCL', 'IMPORT', 'EMPTY');
    const from = interp.holderOf(pattern, space) ?? interp.holderOf(pattern, interp.root);
    if (!from) raise(`unknown namespace in import pattern "${pattern}"`, 'TCL', 'LOOKUP', 'NAMESPACE', pattern);
    if (!pattern.includes('::'))
      raise(`no namespace specified in import pattern "${pattern}"`, 'TCL', 'IMPORT', 'ORIGIN');
    if (from === space) {
      raise(
        `import pattern "${pattern}" tries to import from namespace "${space.name}" into itself`,
        'TCL',
        'IMPORT',
        'SELF',
      );
    }
    for (const name of matching(from.commands.keys(), tailOf(pattern))) {
      if (isExported(from, name)) importOne(interp, space, from.commands.get(name) as Command, pattern, force);
    }
  }
  return '';
}

function forget(interp: Interp, patterns: Scalar[]): Scalar {
  const { space } = interp.level;
  for (const pattern of patterns.map(String)) {
    const from = interp.holderOf(pattern, space) ?? interp.holderOf(pattern, interp.root);
    if (!from)
      raise(`unknown namespace in namespace forget pattern "${pattern}"`, 'TCL', 'LOOKUP', 'NAMESPACE', pattern);
    for (const command of [...space.commands.values()]) {
      const named = pattern.includes('::')
        ? [command.origin, command.source].find((one) => one?.space === from)
        : command;
      if (command.source && named && globMatches(tailOf(pattern), named.name)) interp.deleteCommand(command);
    }
  }
  return '';
}

function variableName(interp: Interp, space: Namespace, name: string): string {
  const tail = tailOf(name);
  const holder = [space, interp.root]
    .map((from) => interp.holderOf(name, from))
    .find((one) => isKnown(one?.variables.byName.get(tail)));
  return holder?.qualify(tail) ?? '';
}

export const namespaceRows: Rows = {
  children: [
    '?name? ?pattern?',
    (interp, [name, pattern]) => {
      const space = name === undefined ? interp.level.space : namespaceNamed(interp, name);
      const full = pattern === undefined || `${pattern}`.startsWith('::') ? pattern : space.qualify(`${pattern}`);
      return list(
        matching(
          Array.from(space.children.values(), (child) => child.fullName),
          full,
        ),
      );
    },
  ],
  code: [
    'arg',
    ({ level }, [script]) =>
      /^::namespace inscope ./s.test(`${script}`)
        ? script
        : list(['::namespace', 'inscope', level.space.fullName, script]),
  ],
  current: ['', ({ level }) => level.space.fullName],
  delete: [
    '?name name...?',
    (interp, names) => {
      const unknown = (name: Scalar): never =>
        raise(`unknown namespace "${name}" in namespace delete command`, 'TCL', 'LOOKUP', 'NAMESPACE', name);
      for (const space of names.map((name) => find(interp, name) ?? unknown(name))) interp.deleteNamespace(space);
      return '';
    },
  ],
  ensemble: ensembleRow,
  eval: [
    'name arg ?arg...?',
    (interp, args, _, name) => {
      const { space } = interp.level;
      if (args[0] === '' && space.parent) {
        raise(
          'can\'t create namespace "": only global namespace can have empty name',
          'TCL',
          'OPERATION',
          'NAMESPACE',
          'CREATEGLOBAL',
        );
      }
      const script = args.length === 2 ? args[1] : concatenate(args.slice(1));
      return evaluateIn(interp, interp.namespace(`${args[0]}`, space), script, 'eval', name, args);
    },
  ],
  exists: ['name', (interp, [name]) => +(find(interp, name) !== undefined)],
  export: [
    '?-clear? ?pattern pattern...?',
    ({ level: { space }, runtime }, args) => {
      if (args.length === 0) return list(space.exports.slice());
      runtime.newEpoch();
      if (`${args[0]}` === '-clear' && args.shift()) space.exports = [];
      for (const pattern of args.map(String)) {
        if (pattern.includes('::'))
          raise(`invalid export pattern "${pattern}": pattern can't specify a namespace`, 'TCL', 'EXPORT', 'INVALID');
        if (!space.exports.includes(pattern)) space.exports.push(pattern);
      }
      return '';
    },
  ],
  forget: ['?pattern pattern...?', forget],
  import: ['?-force? ?pattern pattern...?', importCommands],
  inscope: [
    'name arg ?arg...?',
    (interp, args, _, name) => {
      const script = args.length === 2 ? args[1] : concatenate([args[1], list(args.slice(2))]);
      return evaluateIn(interp, namespaceNamed(interp, args[0]), script, 'inscope', name, args);
    },
  ],
  origin: [
    'name',
    (interp, [name]) =>
      interp.findCommand(`${name}`, interp.level.space)?.origin.fullName ??
      raise(`invalid command name "${name}"`, 'TCL', 'LOOKUP', 'COMMAND', name),
  ],
  parent: [
    '?name?',
    (interp, [name]) => (name === undefined ? interp.level.space : namespaceNamed(interp, name)).parent?.fullName ?? '',
  ],
  path: [
    '?pathList?',
    (interp, [path]) => {
      const { space } = interp.level;
      if (path === undefined)
        return list(space.path.filter(({ state }) => state === 'live').map(({ fullName }) => fullName));
      space.path = itemsOf(path).map((name) => namespaceNamed(interp, name));
      return done(interp.runtime.newEpoch());
    },
  ],
  qualifiers: [
    'string',
    (_, [name]) => `${name}`.slice(0, Math.max(`${name}`.lastIndexOf('::'), 0)).replace(/:+$/, ''),
  ],
  tail: ['string', (_, [name]) => splitName(`${name}`).tail],
  unknown: [
    '?script?',
    ({ level: { space } }, [handler]) => {
      if (handler === undefined) return space.unknown ?? (space.parent ? '' : '::unknown');
      space.unknown = toList(handler).length > 0 ? handler : undefined;
      return handler;
    },
  ],
  upvar: [
    'ns ?otherVar myVar ...?',
    (interp, [name, ...links], refuse) => {
      if (links.length % 2 !== 0) refuse();
      const space = namespaceNamed(interp, name);
      for (const [other, own] of pairs(links)) {
        linkVariable(interp.level, `${own}`, namespaceAccess(interp, space, `${other}`, 'access').prepare('access'));
      }
      return '';
    },
  ],
  which: [
    '?-command? ?-variable? name',
    (interp, args, refuse) => {
      const { space } = interp.level;
      const name = `${args.pop()}`;
      const option = `${args[0] ?? '-command'}`;
      if (option.length > 1 && '-variable'.startsWith(option)) return variableName(interp, space, name);
      return option.length > 1 && '-command'.startsWith(option)
        ? (interp.findCommand(name, space)?.fullName ?? '')
        : refuse();
    },
    1,
    2,
  ],
};
