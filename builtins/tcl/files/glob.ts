// The `glob` command.
import { R_OK, W_OK, X_OK } from '../../../native/posix/constants.ts';
import { posix } from '../../../native/posix/index.ts';
import { raise } from '../../../vm/tcl/completion.ts';
import { globMatches } from '../../../vm/tcl/glob.ts';
import type { Interp } from '../../../vm/tcl/interp.ts';
import { list, textsOf } from '../../../vm/tcl/list.ts';
import { closingBrace } from '../../../vm/text/tcl-list.ts';
import type { Scalar } from '../../../vm/value.ts';
import { choose, type Rows } from '../rows.ts';
import { mayAccess, typeOf } from './file.ts';
import { nativePath } from './names.ts';

const TYPES: Record<string, string> = {
  b: 'blockSpecial',
  c: 'characterSpecial',
  d: 'directory',
  f: 'file',
  l: 'link',
  p: 'fifo',
  s: 'socket',
};
const PERMISSIONS: Record<string, number> = { r: R_OK, w: W_OK, x: X_OK };

const misuse = (message: string, code: string): never => raise(message, 'TCL', 'OPERATION', 'GLOB', code);

function expandBraces(pattern: string): string[] {
  const open = /^(?:\\.|[^\\{}])*/s.exec(pattern)?.[0].length ?? 0;
  if (pattern[open] === '}') misuse('unmatched close-brace in file name', 'BALANCE');
  if (pattern[open] !== '{') return [pattern];
  const close = closingBrace(pattern, open);
  if (close < 0) misuse('unmatched open-brace in file name', 'BALANCE');
  const choices: string[] = [];
  for (let [start, at] = [open + 1, open + 1]; at <= close; at++) {
    if (pattern[at] === '\\') at++;
    else if (pattern[at] === '{') at = closingBrace(pattern, at);
    else if (pattern[at] === ',' || at === close) {
      choices.push(pattern.slice(start, at));
      start = at + 1;
    }
  }
  return choices.flatMap((choice) => expandBraces(pattern.slice(0, open) + choice + pattern.slice(close + 1)));
}

/** The names under `base`, which is empty or ends in a slash, that match the parts of a pattern. */
function search(interp: Interp, base: string, [part, ...rest]: string[], hidden: boolean): string[] {
  if (part === '' && rest.length === 0) return typeOf(interp, base) === 'directory' ? [base] : [];
  let names = [part.replace(/\\(.)/gs, '$1')];
  if (/[*?[]/.test(part)) {
    const entries = posix().readDirectory(interp.task.cwd, base || '.');
    const dotted = part[0] === '.' || part.startsWith('\\.') || (hidden && rest.length === 0);
    names =
      typeof entries === 'number'
        ? []
        : ['.', '..', ...entries].filter((name) => (name[0] === '.') === dotted && globMatches(part, name));
  } else if (rest.length === 0 && !typeOf(interp, `${base || './'}${names[0]}`, false)) return [];
  return names.flatMap((name) => (rest.length === 0 ? base + name : search(interp, `${base}${name}/`, rest, hidden)));
}

function glob(interp: Interp, args: Scalar[], refuse: () => never): Scalar {
  const options = new Map<string, string>();
  while (`${args[0]}`[0] === '-' && !options.has('--')) {
    const option = choose(args.shift() as Scalar, [
      '-directory',
      '-join',
      '-nocomplain',
      '-path',
      '-tails',
      '-types',
      '--',
    ]);
    const takesValue = ['-directory', '-path', '-types'].includes(option);
    options.set(
      option,
      takesValue ? `${args.shift() ?? raise(`missing argument to "${option}"`, 'TCL', 'ARGUMENT', 'MISSING')}` : '',
    );
  }
  const [directory, start] = [options.get('-directory'), options.get('-path')];
  if (directory !== undefined && start !== undefined)
    misuse('"-path" cannot be used with "-directory"', 'BADOPTIONCOMBINATION');
  if (options.has('-tails') && (directory ?? start) === undefined) {
    misuse('"-tails" must be used with either "-directory" or "-path"', 'BADOPTIONCOMBINATION');
  }
  if (args.length === 0 && !options.has('-nocomplain')) refuse();
  const filters = textsOf(options.get('-types') ?? '');
  const bad = filters.find((word) => !/^([bcdflpsrwx]|hidden|readonly)$/.test(word));
  if (bad !== undefined) raise(`bad argument to "-types": ${bad}`, 'TCL', 'ARGUMENT', 'BAD');
  const kinds = filters.filter((word) => word in TYPES);
  const passes = (path: string): boolean =>
    (kinds.length === 0 || kinds.some((kind) => typeOf(interp, path, kind !== 'l') === TYPES[kind])) &&
    filters.every((word) =>
      word === 'readonly'
        ? !mayAccess(interp, path, W_OK)
        : !(word in PERMISSIONS) || mayAccess(interp, path, PERMISSIONS[word]),
    );
  const prefix = nativePath(interp, directory ? directory.replace(/\/*$/, '/') : (start ?? ''));
  const base = prefix.slice(0, prefix.lastIndexOf('/') + 1);
  const lead = prefix.slice(base.length).replace(/[\\*?[\]{}]/g, '\\$&');
  const patterns = options.has('-join') ? [args.join('/')] : args.map(String);
  const found = patterns
    .flatMap((pattern) => expandBraces(prefix === '' ? nativePath(interp, pattern) : lead + pattern))
    .flatMap((pattern) =>
      search(interp, base, (base ? pattern.replace(/^\/+/, '') : pattern).split(/\/+/), filters.includes('hidden')),
    )
    .filter((path) => passes(path[0] === '~' ? `./${path}` : path));
  if (found.length === 0 && !options.has('-nocomplain')) {
    misuse(`no files matched glob pattern${patterns.length > 1 ? 's' : ''} "${patterns.join(' ')}"`, 'NOMATCH');
  }
  return list(options.has('-tails') ? found.map((path) => path.slice(base.length)) : found);
}

export const globRows: Rows = { glob: ['?switches? name ?name ...?', glob, 0, Infinity] };
