// File names, as text.
import { posix } from '../../../native/posix/index.ts';
import { absolutePath } from '../../../vm/commands/source.ts';
import { raise } from '../../../vm/tcl/completion.ts';
import type { Interp } from '../../../vm/tcl/interp.ts';
import { list } from '../../../vm/tcl/list.ts';
import { peekVariable } from '../../../vm/tcl/variables.ts';
import type { Scalar } from '../../../vm/value.ts';
import type { Rows } from '../rows.ts';

/** The name with any `~` at its start expanded. */
export function nativePath(interp: Interp, name: Scalar): string {
  return `${name}`.replace(/^~([^/]*)/, (_, user) => {
    if (user !== '')
      return posix().homeOf(user) ?? raise(`user "${user}" doesn't exist`, 'TCL', 'VALUE', 'PATH', 'NOUSER');
    const home = peekVariable(interp.globalLevel, 'env', 'HOME');
    return `${home ?? raise("couldn't find HOME environment variable to expand path", 'TCL', 'VALUE', 'PATH', 'HOMELESS')}`;
  });
}

/** A part that starts with `~` and is not the first is protected by `./`. */
export function splitPath(path: string): string[] {
  const parts = path.split('/').map((part, index) => (index > 0 && part[0] === '~' ? `./${part}` : part));
  const named = parts.filter((part) => part !== '');
  return path[0] === '/' ? ['/', ...named] : named;
}

export function joinPath(names: readonly Scalar[]): string {
  let joined = '';
  for (const name of names.map(String)) {
    if (/^[/~]/.test(name) || joined === '') joined = name;
    else if (name !== '') joined += `/${name.replace(/^\.\/(?=~)/, '')}`;
  }
  return joined.replace(/\/+/g, '/').replace(/(?<=.)\/$/, '');
}

function partsOf(interp: Interp, name: Scalar): string[] {
  const parts = splitPath(`${name}`);
  return parts.length === 1 && parts[0][0] === '~' ? splitPath(nativePath(interp, name)) : parts;
}

const MOST_LINKS = 40;

/** An absolute name with no `.` or `..`, in which only the last part can be a link. */
export function normalize(interp: Interp, name: Scalar): string {
  if (name === '') return '';
  const { task } = interp;
  const pending = absolutePath(task, nativePath(interp, name))
    .split('/')
    .filter((part) => part !== '');
  let path = '';
  for (let [part, links] = [pending.shift(), 0]; part !== undefined; part = pending.shift()) {
    if (part === '..') path = path.slice(0, Math.max(path.lastIndexOf('/'), 0));
    if (part === '..' || part === '.' || part === '') continue;
    const target = pending.length > 0 && links < MOST_LINKS ? posix().readLink(task.cwd, `${path}/${part}`) : -1;
    if (typeof target === 'number') path += `/${part}`;
    else {
      links++;
      pending.unshift(...target.split('/'));
      if (target[0] === '/') path = '';
    }
  }
  return path || '/';
}

const extensionOf = (name: Scalar): string => /\.[^./]*$/.exec(`${name}`)?.[0] ?? '';

export const nameRows: Rows = {
  dirname: [
    'name',
    (interp, [name]) => {
      const parts = partsOf(interp, name);
      return parts.length > 1 ? joinPath(parts.slice(0, -1)) : parts[0] === '/' ? '/' : '.';
    },
  ],
  tail: ['name', (interp, [name]) => partsOf(interp, name).at(-1)?.replace(/^\/$/, '') ?? ''],
  extension: ['name', (_, [name]) => extensionOf(name)],
  rootname: ['name', (_, [name]) => `${name}`.slice(0, `${name}`.length - extensionOf(name).length)],
  join: ['name ?name ...?', (_, names) => joinPath(names)],
  split: ['name', (_, [name]) => list(splitPath(`${name}`))],
  nativename: ['name', (interp, [name]) => joinPath([nativePath(interp, name)])],
  normalize: ['name', (interp, [name]) => normalize(interp, name)],
  pathtype: ['name', (_, [name]) => (/^[/~]/.test(`${name}`) ? 'absolute' : 'relative')],
  separator: ['?name?', () => '/'],
  system: ['name', () => 'native'],
  volumes: ['', () => '/'],
};
