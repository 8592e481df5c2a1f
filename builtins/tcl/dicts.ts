// The `dict` ensemble.
import type { Steps } from '../../vm/tasks/frame.ts';
import { Completion, raise } from '../../vm/tcl/completion.ts';
import { Dict, dictGet, entryIfAny, toDict, withEntryIncreased } from '../../vm/tcl/dict.ts';
import { EDITS, type Edit, withPath } from '../../vm/tcl/edits.ts';
import { globMatches, matching } from '../../vm/tcl/glob.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { itemsOf, list } from '../../vm/tcl/list.ts';
import type { Outcome } from '../../vm/tcl/namespace.ts';
import { toBoolean } from '../../vm/tcl/numbers.ts';
import { resume } from '../../vm/tcl/options.ts';
import { wrongArguments } from '../../vm/tcl/usage.ts';
import { peekVariable, readVariable, unsetVariable, updateVariable, writeVariable } from '../../vm/tcl/variables.ts';
import type { Scalar } from '../../vm/value.ts';
import { attempt, isBreak, round } from './control.ts';
import { type Action, choose, pairs, type Rows } from './rows.ts';

/** A subcommand whose first argument names the variable that it changes. */
const editing =
  (edit: Edit): Action =>
  ({ level }, args) =>
    updateVariable(level, args[0], undefined, edit, args.slice(1));

/** Runs `script` for each entry, and hands `take` the results of those that end normally. */
function* iterate(
  interp: Interp,
  name: string,
  [names, dictionary, script]: Scalar[],
  take: (result: Scalar, key: Scalar, value: Scalar, keyName: Scalar) => void,
): Steps<boolean> {
  const { level } = interp;
  const [keyName, valueName, extra] = itemsOf(names);
  if (valueName === undefined || extra !== undefined)
    raise('must have exactly two variable names', 'TCL', 'SYNTAX', 'dict', name);
  const note = `"dict ${name}" ${name === 'filter' ? 'script' : 'body'} line %d`;
  for (const [key, value] of pairs(toDict(dictionary).flat())) {
    writeVariable(level, keyName, undefined, key);
    writeVariable(level, valueName, undefined, value);
    const ending = yield* round(interp.evaluate(script, level, note));
    if (isBreak(ending)) return false;
    if (!(ending instanceof Completion)) take(ending, key, value, keyName);
  }
  return true;
}

function* filterByScript(interp: Interp, args: Scalar[]): Steps<Scalar> {
  const kept: Scalar[] = [];
  yield* iterate(interp, 'filter', args, (result, key, value) => toBoolean(result) && kept.push(key, value));
  return Dict.of(kept);
}

function filter(interp: Interp, [dictionary, word, ...rest]: Scalar[], _: unknown, name: Scalar): Outcome {
  const kind = choose(word, ['key', 'script', 'value'], 'filterType');
  if (kind === 'script') {
    if (rest.length !== 2) wrongArguments(name, 'dictionary script {keyVarName valueVarName} filterScript');
    return filterByScript(interp, [rest[0], dictionary, rest[1]]);
  }
  const kept = pairs(toDict(dictionary).flat()).filter((entry) =>
    rest.some((pattern) => globMatches(`${pattern}`, `${entry[kind === 'key' ? 0 : 1]}`)),
  );
  return Dict.of(kept.flat());
}

/** Runs `script` with entries of the dictionary at `path` in variables, and then puts the variables back. */
function* unpacked(
  interp: Interp,
  kind: string,
  name: Scalar,
  path: Scalar[],
  script: Scalar,
  links?: [Scalar, Scalar][],
): Steps<Scalar> {
  const { level } = interp;
  const dict = toDict(path.reduce(dictGet, readVariable(level, name)));
  const bound = links ?? [...dict.entries.keys()].map((key) => [key, key]);
  for (const [key, variable] of bound) {
    const value = dict.get(key);
    if (value === undefined) unsetVariable(level, variable, undefined, false);
    else writeVariable(level, variable, undefined, value);
  }
  const completion = yield* attempt(() => interp.evaluate(script, level, `body of "dict ${kind}"`));
  const outer = peekVariable(level, name);
  const inner = path.reduce<Scalar | undefined>(
    (value, key) => (value === undefined ? value : toDict(value).get(key)),
    outer,
  );
  if (outer !== undefined && inner !== undefined) {
    const updated = bound.reduce(
      (result, [key, variable]) => result.with(key, peekVariable(level, variable)),
      toDict(inner),
    );
    writeVariable(level, name, undefined, path.length === 0 ? updated : withPath(outer, path, updated));
  }
  if (completion.isError) throw completion;
  return resume(completion);
}

/** A new value, so that it has no text but the canonical one. */
const renewed = (value: Scalar): Dict => Dict.of(toDict(value).flat());

export const dictRows: Rows = {
  create: ['?key value ...?', (_, items, refuse) => (items.length % 2 === 0 ? Dict.of(items) : refuse())],
  size: ['dictionary', (_, args) => toDict(args[0]).entries.size],
  info: ['dictionary', (_, [value]) => `${toDict(value).entries.size} entries in table`],
  get: ['dictionary ?key ...?', (_, args) => (args.length === 1 ? toDict(args[0]).toList() : args.reduce(dictGet))],
  keys: ['dictionary ?pattern?', (_, [value, pattern]) => list(matching(toDict(value).entries.keys(), pattern))],
  values: [
    'dictionary ?pattern?',
    (_, [value, pattern]) => {
      const values = Array.from(toDict(value).entries.values(), (entry) => entry.value);
      return list(pattern === undefined ? values : values.filter((one) => globMatches(`${pattern}`, `${one}`)));
    },
  ],
  exists: [
    'dictionary key ?key ...?',
    (_, args) => {
      let value: Scalar | undefined = args[0];
      for (let at = 1; at < args.length && value !== undefined; at++) value = entryIfAny(value, args[at]);
      return +(value !== undefined);
    },
  ],
  remove: [
    'dictionary ?key ...?',
    (_, [value, ...keys]) => keys.reduce<Dict>((dict, key) => dict.with(key, undefined), toDict(value)),
  ],
  replace: [
    'dictionary ?key value ...?',
    (_, [value, ...items], refuse) =>
      items.length % 2 === 0
        ? pairs(items).reduce((dict, [key, item]) => dict.with(key, item), toDict(value))
        : refuse(),
  ],
  merge: [
    '?dictionary ...?',
    (_, [first = '', ...others]) => {
      const added = [toDict(first), ...others.map(toDict)].slice(1).flatMap((dict) => dict.flat());
      return added.length === 0
        ? first
        : pairs(added).reduce((dict, [key, item]) => dict.with(key, item), renewed(first));
    },
  ],
  set: ['dictVarName key ?key ...? value', editing(EDITS['dict set'])],
  unset: ['dictVarName key ?key ...?', editing(EDITS['dict unset'])],
  append: ['dictVarName key ?value ...?', editing(EDITS['dict append'])],
  lappend: ['dictVarName key ?value ...?', editing(EDITS['dict lappend'])],
  incr: ['dictVarName key ?increment?', editing((old, words) => withEntryIncreased(old, words[0], words[1] ?? 1))],
  filter: ['dictionary filterType ?arg ...?', filter],
  for: [
    '{keyVarName valueVarName} dictionary script',
    function* (interp, args) {
      yield* iterate(interp, 'for', args, () => {});
      return '';
    },
    3,
    3,
  ],
  map: [
    '{keyVarName valueVarName} dictionary script',
    function* (interp, args) {
      const items: Scalar[] = [];
      const { level } = interp;
      const whole = yield* iterate(interp, 'map', args, (result, _key, _value, name) =>
        items.push(readVariable(level, name), result),
      );
      return whole || interp.level !== interp.globalLevel ? Dict.of(items) : '';
    },
    3,
    3,
  ],
  update: [
    'dictVarName key varName ?key varName ...? script',
    (interp, [name, ...rest], refuse) =>
      rest.length % 2 === 0 ? refuse() : unpacked(interp, 'update', name, [], rest.pop() as Scalar, pairs(rest)),
  ],
  with: [
    'dictVarName ?key ...? script',
    (interp, args) => unpacked(interp, 'with', args[0], args.slice(1, -1), args.at(-1) as Scalar),
  ],
};
