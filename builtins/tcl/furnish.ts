// Gives a new interpreter its commands and variables.
import { existsSync, readFileSync } from 'node:fs';
import { machine, release, type } from 'node:os';
import { packagePath } from '../../native/addon.ts';
import { raise } from '../../vm/tcl/completion.ts';
import { Dict } from '../../vm/tcl/dict.ts';
import type { Interp } from '../../vm/tcl/interp.ts';
import { list, textsOf } from '../../vm/tcl/list.ts';
import { Command, type Namespace } from '../../vm/tcl/namespace.ts';
import { integerOrNothing, precision } from '../../vm/tcl/numbers.ts';
import { peekVariable, setGlobalTraces, writeVariable } from '../../vm/tcl/variables.ts';
import { arrayRows } from './arrays.ts';
import { binaryDecodeRows, binaryEncodeRows } from './binary/codecs.ts';
import { binaryRows } from './binary/fields.ts';
import { zlibRows } from './binary/zlib.ts';
import { clockRows } from './clock/index.ts';
import { controlRows } from './control.ts';
import { coroutineRows } from './coroutines.ts';
import { dictRows } from './dicts.ts';
import { Ensemble } from './ensembles.ts';
import { defineEnvironment } from './environment.ts';
import { eventRows } from './events.ts';
import { accountName, fileRows } from './files/file.ts';
import { globRows } from './files/glob.ts';
import { formatRows } from './format.ts';
import { infoRows } from './info.ts';
import { Family, interpRows } from './interps.ts';
import { channelRows, chanRows } from './io/commands.ts';
import { encodingRows, encodingsOf } from './io/encodings.ts';
import { execRows } from './io/exec.ts';
import { socketRows } from './io/sockets.ts';
import { listRows } from './lists.ts';
import { functionRows, operatorRows } from './math.ts';
import { namespaceRows } from './namespaces.ts';
import { installObjects, OBJECT_COMMANDS } from './oo/index.ts';
import { classInfoRows, objectInfoRows } from './oo/info.ts';
import { Packages, packageRows } from './packages.ts';
import { procedureRows } from './procedures.ts';
import { processRows } from './process.ts';
import { regexpRows } from './regexps.ts';
import { fromRow, type Rows } from './rows.ts';
import { scanRows } from './scan.ts';
import { sortingRows } from './sorting.ts';
import { sourceRows } from './source.ts';
import { prefixRows, stringRows } from './strings.ts';
import { traceRows } from './traces.ts';
import { variableRows } from './variables.ts';

const PATCH_LEVEL = '8.6.13';

const COMMANDS = [
  ...[channelRows, controlRows, coroutineRows, eventRows, execRows, formatRows, globRows, interpRows, listRows],
  ...[packageRows, procedureRows, processRows, regexpRows, scanRows, socketRows, sortingRows, sourceRows],
  ...[traceRows, variableRows, zlibRows],
];

/** Each has its commands in the namespace of that name under `::tcl`. */
const ENSEMBLES: Record<string, Rows> = {
  array: arrayRows,
  binary: binaryRows,
  chan: chanRows,
  clock: clockRows,
  dict: dictRows,
  encoding: encodingRows,
  file: fileRows,
  info: infoRows,
  namespace: namespaceRows,
  string: stringRows,
};

/** Where systems keep Tcl's script library, and other packages. */
const LIBRARIES = ['/usr/share/tcltk/tcl8.6', '/usr/share/tcl8.6', '/usr/lib/tcl8.6', '/usr/local/lib/tcl8.6'];
const PACKAGE_PATH = [
  '/usr/local/lib/tcltk',
  '/usr/local/share/tcltk',
  '/usr/lib/tcltk',
  '/usr/share/tcltk',
  '/usr/share/tcl8.6',
  '/usr/lib',
];

/** Nothing has been compiled against these yet, so the runtime need not hear of them. */
function install(interp: Interp, space: Namespace, rows: Rows): void {
  for (const [name, row] of Object.entries(rows)) {
    const holder = interp.holderOf(name, space, true) as Namespace;
    const command = new Command(name.replace(/.*::/, ''), holder, fromRow(row));
    command.builtin = name;
    holder.commands.set(command.name, command);
  }
}

function installEnsemble(interp: Interp, name: string, home: string, rows: Rows, others: string[] = []): void {
  const space = interp.namespace(home);
  install(interp, space, rows);
  const map = [...Object.keys(rows), ...others].sort().flatMap((part) => [part, space.qualify(part)]);
  interp.runtime.unnoticed(() => {
    const ensemble = new Ensemble(interp, space, `::${name}`);
    ensemble.configure({ '-map': Dict.of(map), '-prefixes': +!name.includes('binary::') });
    ensemble.command.builtin = name;
  });
}

function linkPrecision(interp: Interp): void {
  const variable = interp.root.variables.get('tcl_precision');
  const run = (_name: string, _element: string, operation: string): void => {
    if (operation === 'unset') {
      linkPrecision(interp);
      return;
    }
    const digits = operation === 'read' ? precision.digits : integerOrNothing(`${variable.value}`);
    if (operation === 'write' && interp.safe) raise("can't modify precision from a safe interpreter");
    if (typeof digits !== 'number' || digits < 0 || digits > 17) raise('improper value for precision');
    precision.digits = digits;
    if (operation === 'read') interp.setGlobal('tcl_precision', digits);
  };
  const { hasVariableTraces } = interp.runtime;
  setGlobalTraces(interp, variable, [{ operations: ['read', 'write', 'unset'], run }]);
  interp.runtime.hasVariableTraces = hasVariableTraces;
}

function defineVariables(interp: Interp): void {
  const platform = {
    ...{ byteOrder: 'littleEndian', engine: 'Tcl', pathSeparator: ':', platform: 'unix', pointerSize: 8, wordSize: 8 },
    ...(interp.safe
      ? {}
      : { machine: machine(), os: type(), osVersion: release(), user: accountName('passwd', process.getuid?.() ?? 0) }),
  };
  for (const [key, value] of Object.entries(platform)) writeVariable(interp.globalLevel, 'tcl_platform', key, value);
  interp.setGlobal('tcl_version', '8.6');
  interp.setGlobal('tcl_patchLevel', PATCH_LEVEL);
  interp.setGlobal('tcl_interactive', 0);
  linkPrecision(interp);
  if (interp.safe) return;
  defineEnvironment(interp);
  const fromEnvironment = (name: string) => peekVariable(interp.globalLevel, 'env', name);
  const installed = (): string => LIBRARIES.find((path) => existsSync(`${path}/init.tcl`)) ?? packagePath('lib', 'tcl');
  const library = `${fromEnvironment('TCL_LIBRARY') ?? installed()}`;
  const packagePaths = PACKAGE_PATH.filter((path) => existsSync(path));
  interp.setGlobal('tcl_library', library);
  interp.setGlobal('tcl_pkgPath', list(packagePaths));
  interp.setGlobal(
    'auto_path',
    list([
      ...new Set([
        ...textsOf(fromEnvironment('TCLLIBPATH') ?? ''),
        library,
        library.replace(/\/[^/]*$/, ''),
        ...packagePaths,
      ]),
    ]),
  );
  if (!interp.parent) encodingsOf(interp).directories = list([`${library}/encoding`]);
}

export function furnish(interp: Interp): void {
  for (const rows of COMMANDS) install(interp, interp.root, rows);
  install(interp, interp.namespace('tcl::mathfunc'), functionRows);
  install(interp, interp.namespace('tcl::mathop'), operatorRows);
  for (const name of ['tcl::mathfunc', 'tcl::mathop']) interp.namespace(name).exports = ['*'];
  installEnsemble(interp, 'tcl::binary::encode', 'tcl::binary::encode', binaryEncodeRows);
  installEnsemble(interp, 'tcl::binary::decode', 'tcl::binary::decode', binaryDecodeRows);
  installEnsemble(interp, 'tcl::prefix', 'tcl::prefix', prefixRows);
  for (const [name, rows] of Object.entries(OBJECT_COMMANDS)) install(interp, interp.namespace(name), rows);
  interp.runtime.unnoticed(() => installObjects(interp));
  installEnsemble(interp, 'oo::InfoObject', 'oo::InfoObject', objectInfoRows);
  installEnsemble(interp, 'oo::InfoClass', 'oo::InfoClass', classInfoRows);
  for (const [name, rows] of Object.entries(ENSEMBLES)) {
    installEnsemble(interp, name, `tcl::${name}`, rows, name === 'binary' ? ['encode', 'decode'] : []);
  }
  const info = interp.root.commands.get('info')?.owner as Ensemble;
  info.settings['-map'] = (info.settings['-map'] as Dict)
    .with('object', '::oo::InfoObject')
    .with('class', '::oo::InfoClass');
  interp.namespace('tcl').exports = ['prefix'];
  interp.runtime.newEpoch();
  interp.state(Family).furnish = furnish;
  const { provided } = interp.state(Packages);
  for (const [name, version] of Object.entries({ Tcl: PATCH_LEVEL, TclOO: '1.1.0', zlib: '2.0.1' }))
    provided.set(name, version);
  defineVariables(interp);
  if (interp.safe) return;
  writeVariable(interp.globalLevel, '::tcl::ownLibrary', undefined, packagePath('lib', 'tcl'));
  interp.now(interp.evaluate(readFileSync(packagePath('lib', 'tcl', 'init.tcl'), 'utf8'), interp.globalLevel));
}
