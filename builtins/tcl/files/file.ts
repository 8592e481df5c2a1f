// The `file` ensemble.
import * as fs from 'node:fs';
import * as C from '../../../native/posix/constants.ts';
import { posix } from '../../../native/posix/index.ts';
import { absolutePath } from '../../../vm/commands/source.ts';
import { applyUmask, openNow, statPath } from '../../../vm/io/open.ts';
import { freshSeed } from '../../../vm/process/chance.ts';
import { raise } from '../../../vm/tcl/completion.ts';
import type { Interp } from '../../../vm/tcl/interp.ts';
import { list } from '../../../vm/tcl/list.ts';
import { integerOrNothing, toWide } from '../../../vm/tcl/numbers.ts';
import { peekVariable, writeVariable } from '../../../vm/tcl/variables.ts';
import { decode, encode } from '../../../vm/text/bytes.ts';
import type { Scalar } from '../../../vm/value.ts';
import { chanRows, fileChannel } from '../io/commands.ts';
import { Channels } from '../io/drivers.ts';
import { checked, posixError } from '../io/errors.ts';
import { refuseIfRestricted } from '../restriction.ts';
import { type Action, choose, pairs, type Row, type Rows } from '../rows.ts';
import { joinPath, nameRows, nativePath, splitPath } from './names.ts';

/** The name for `node:fs`, which knows nothing of the task's directory. */
function place(interp: Interp, name: Scalar): Buffer {
  interp.machine.io.flush();
  applyUmask(interp.task);
  return encode(name === '' ? '' : absolutePath(interp.task, nativePath(interp, name)));
}

const TYPES: Record<number, string> = {
  ...{ [C.S_IFREG]: 'file', [C.S_IFDIR]: 'directory', [C.S_IFCHR]: 'characterSpecial', [C.S_IFBLK]: 'blockSpecial' },
  ...{ [C.S_IFIFO]: 'fifo', [C.S_IFLNK]: 'link', [C.S_IFSOCK]: 'socket' },
};

/** Nothing if there is no such file. */
export function typeOf(interp: Interp, name: Scalar, followLinks = true): string | undefined {
  const stat = isUsable(name) ? statPath(interp.task, nativePath(interp, name), followLinks) : undefined;
  return stat && TYPES[stat.mode & C.S_IFMT];
}

function isUsable(name: Scalar): boolean {
  const user = /^~([^/]+)/.exec(`${name}`)?.[1];
  return !`${name}`.includes('\0') && (user === undefined || posix().homeOf(user) !== undefined);
}

export function mayAccess(interp: Interp, name: Scalar, mode: number): boolean {
  return isUsable(name) && posix().access(interp.task.cwd, nativePath(interp, name), mode) === 0;
}

function statOf(interp: Interp, name: Scalar, followLinks = true): fs.Stats {
  return checked(`could not read "${name}"`, () => (followLinks ? fs.statSync : fs.lstatSync)(place(interp, name)));
}

const seconds = (milliseconds: number): number => Math.floor(milliseconds / 1000);
const accessible = (mode: number): Row => ['name', (interp, [name]) => +mayAccess(interp, name, mode)];

const describing = (followLinks: boolean): Row => [
  'name varName',
  (interp, [name, variable]) => {
    const { dev, ino, nlink, uid, gid, size, blocks, blksize, mode, atimeMs, mtimeMs, ctimeMs } = statOf(
      interp,
      name,
      followLinks,
    );
    const times = { atime: seconds(atimeMs), mtime: seconds(mtimeMs), ctime: seconds(ctimeMs) };
    const fields = { dev, ino, nlink, uid, gid, size, blocks, blksize, ...times, mode, type: TYPES[mode & C.S_IFMT] };
    for (const [key, value] of Object.entries(fields)) writeVariable(interp.level, variable, key, value);
    return '';
  },
];

const timestamp = (field: 'atimeMs' | 'mtimeMs', what: string): Row => [
  'name ?time?',
  (interp, [name, time]) => {
    if (time !== undefined) {
      refuseIfRestricted(interp, name);
      const { atimeMs, mtimeMs } = Object.assign(statOf(interp, name), { [field]: Number(toWide(time)) * 1000 });
      checked(`could not set ${what} time for file "${name}"`, () =>
        fs.utimesSync(place(interp, name), new Date(atimeMs), new Date(mtimeMs)),
      );
    }
    return seconds(statOf(interp, name)[field]);
  },
];

/** Takes `-force` and `--` off the front, and tells whether the first was there. */
function takeForce(args: Scalar[]): boolean {
  let force = false;
  while (`${args[0]}`[0] === '-' && choose(args.shift() as Scalar, ['-force', '--'], 'option', true) === '-force')
    force = true;
  return force;
}

const childrenOf = (path: Buffer): Buffer[] =>
  fs.readdirSync(path, 'buffer').map((name) => Buffer.concat([Buffer.from('/'), name]));

function copyTree(source: Buffer, target: Buffer): void {
  const stat = fs.lstatSync(source);
  if (stat.isSymbolicLink()) {
    fs.symlinkSync(fs.readlinkSync(source, 'buffer'), target);
    return;
  }
  if (stat.isDirectory()) {
    const children = childrenOf(source);
    fs.mkdirSync(target);
    for (const child of children) copyTree(Buffer.concat([source, child]), Buffer.concat([target, child]));
  } else fs.copyFileSync(source, target);
  fs.chmodSync(target, stat.mode);
  fs.utimesSync(target, stat.atime, stat.mtime);
}

function removeTree(path: Buffer, recursive: boolean): void {
  const isDirectory = fs.lstatSync(path).isDirectory();
  if (isDirectory && recursive) for (const child of childrenOf(path)) removeTree(Buffer.concat([path, child]), true);
  (isDirectory ? fs.rmdirSync : fs.unlinkSync)(path);
}

function transferOne(interp: Interp, verb: string, source: Scalar, target: Scalar, force: boolean): void {
  const [from, to] = [place(interp, source), place(interp, target)];
  const context = `error ${verb} "${source}" to "${target}"`;
  const stat = checked(`error ${verb} "${source}"`, () => fs.lstatSync(from));
  const old = typeOf(interp, target, false) && fs.lstatSync(to);
  if (old && !force) posixError(context, -C.EEXIST);
  if (old && old.ino === stat.ino && old.dev === stat.dev) return;
  if (old && old.isDirectory() !== stat.isDirectory()) {
    const [oldKind, newKind] = old.isDirectory() ? ['directory', 'file'] : ['file', 'directory'];
    raise(`can't overwrite ${oldKind} "${target}" with ${newKind} "${source}"`);
  }
  const result = verb === 'renaming' ? posix().rename(C.AT_FDCWD, decode(from), decode(to)) : -C.EXDEV;
  if (result !== 0 && result !== -C.EXDEV) posixError(context, result);
  if (result === 0) return;
  if (old && (old.isSymbolicLink() || stat.isSymbolicLink())) checked(context, () => fs.unlinkSync(to));
  checked(context, () => copyTree(from, to));
  if (verb === 'renaming') checked(`can't unlink "${source}"`, () => removeTree(from, true));
}

const transfer = (verb: string): Row => [
  '?-option value ...? source ?source ...? target',
  (interp, args, refuse) => {
    const force = takeForce(args);
    const target = args.length < 2 ? refuse() : (args.pop() as Scalar);
    refuseIfRestricted(interp, target);
    const intoDirectory = typeOf(interp, target) === 'directory';
    if (!intoDirectory && args.length > 1)
      raise(`error ${verb}: target "${target}" is not a directory`, 'POSIX', 'ENOTDIR', 'not a directory');
    for (const source of args) {
      transferOne(
        interp,
        verb,
        source,
        intoDirectory ? joinPath([target, splitPath(`${source}`).at(-1) ?? '']) : target,
        force,
      );
    }
    return '';
  },
];

/** The names and numbers of users or of groups. */
function accounts(file: 'passwd' | 'group'): [name: string, id: number][] {
  const text = fs.existsSync(`/etc/${file}`) ? fs.readFileSync(`/etc/${file}`, 'utf8') : '';
  return Array.from(text.matchAll(/^([^:\n]+):[^:]*:(\d+)/gm), ([, name, id]) => [name, Number(id)]);
}

export const accountName = (file: 'passwd' | 'group', id: number): Scalar =>
  accounts(file).find((entry) => entry[1] === id)?.[0] ?? id;

function parsePermissions(value: Scalar, old: number): number {
  const text = `${value}`;
  const number = integerOrNothing(value);
  if (number !== undefined) return Number(number);
  if (/^([r-][w-][xsStT-]){3}$/.test(text)) {
    return [...text].reduce(
      (mode, letter, at) =>
        mode | (/[a-z]/.test(letter) ? 256 >> at : 0) | (/[st]/i.test(letter) ? 2048 >> (at / 3) : 0),
      0,
    );
  }
  const mask = (letters: string, bits: Record<string, number>): number =>
    [...letters].reduce((all, letter) => all | bits[letter], 0);
  return text.split(',').reduce((mode, clause) => {
    const [, who, operator, what] =
      /^([ugoa]*)([-+=])([rwxst]*)$/.exec(clause) ??
      raise(`unknown permission string format "${text}"`, 'TCL', 'VALUE', 'PERMISSION');
    const scope = mask(who || 'a', { u: 0o4700, g: 0o2070, o: 0o1007, a: 0o7777 });
    const bits = scope & mask(what, { r: 0o444, w: 0o222, x: 0o111, s: 0o6000, t: 0o1000 });
    return operator === '-' ? mode & ~bits : (operator === '=' ? mode & ~scope : mode) | bits;
  }, old & 0o7777);
}

const ATTRIBUTES = ['-group', '-owner', '-permissions'] as const;

const attributes: Action = (interp, [name, ...words]) => {
  const { uid, gid, mode } = statOf(interp, name);
  const show = (option: string): Scalar =>
    option === '-permissions'
      ? (mode & 0o7777).toString(8).padStart(5, '0')
      : option === '-owner'
        ? accountName('passwd', uid)
        : accountName('group', gid);
  if (words.length === 0) return list(ATTRIBUTES.flatMap((option) => [option, show(option)]));
  if (words.length === 1) return show(choose(words[0], ATTRIBUTES));
  if (words.length % 2 !== 0) raise(`value for "${words.at(-1)}" missing`, 'TCL', 'OPERATION', 'FATTR', 'NOVALUE');
  refuseIfRestricted(interp, name);
  for (const [word, value] of pairs(words)) {
    const option = choose(word, ATTRIBUTES);
    const context = `could not set ${option.slice(1)} for file "${name}"`;
    if (option === '-permissions') {
      checked(context, () => fs.chmodSync(place(interp, name), parsePermissions(value, mode)));
      continue;
    }
    const owner = option === '-owner';
    const id =
      integerOrNothing(value) ?? accounts(owner ? 'passwd' : 'group').find((entry) => entry[0] === `${value}`)?.[1];
    if (id === undefined) raise(`${context}: ${owner ? 'user' : 'group'} "${value}" does not exist`);
    checked(context, () => fs.chownSync(place(interp, name), owner ? Number(id) : -1, owner ? -1 : Number(id)));
  }
  return '';
};

const readLink = (interp: Interp, name: Scalar): string =>
  decode(checked(`could not read link "${name}"`, () => fs.readlinkSync(place(interp, name), 'buffer')));

const link: Action = (interp, args) => {
  const hard = args.length === 3 && choose(args.shift() as Scalar, ['-symbolic', '-hard']) === '-hard';
  const [name, target] = args;
  if (target === undefined) return readLink(interp, name);
  refuseIfRestricted(interp, name);
  const context = `could not create new link "${name}"`;
  if (typeOf(interp, name, false))
    raise(`${context}: that path already exists`, 'POSIX', 'EEXIST', 'file already exists');
  if (!typeOf(interp, hard ? target : joinPath([...splitPath(`${name}`).slice(0, -1), target]))) {
    raise(`${context}: target "${target}" doesn't exist`, 'POSIX', 'ENOENT', 'no such file or directory');
  }
  const at = place(interp, name);
  checked(context, () =>
    hard ? fs.linkSync(place(interp, target), at) : fs.symlinkSync(encode(nativePath(interp, target)), at),
  );
  return target;
};

const tempfile: Action = (interp, [variable, template = '']) => {
  const { task } = interp;
  const [, directory, stem, extension] = /^(.*\/)?(.*?)(\.[^.]*)?$/s.exec(`${template}`) as RegExpExecArray;
  const folder = directory ?? `${peekVariable(interp.globalLevel, 'env', 'TMPDIR') ?? '/tmp'}/`;
  const path = `${folder}${stem || 'tcl'}_${freshSeed().toString(36)}${extension ?? ''}`;
  refuseIfRestricted(interp, path);
  const file = openNow(task, path, C.O_RDWR | C.O_CREAT | C.O_EXCL, 0o600);
  if (typeof file === 'number') posixError("can't create temporary file", file);
  if (variable === undefined) posix().unlink(task.cwd, path);
  else writeVariable(interp.level, variable, undefined, path);
  return interp.state(Channels).add(fileChannel(interp, file, true, true));
};

export const fileRows: Rows = {
  ...nameRows,
  atime: timestamp('atimeMs', 'access'),
  mtime: timestamp('mtimeMs', 'modification'),
  attributes: ['name ?-option value ...?', attributes],
  channels: chanRows.names,
  copy: transfer('copying'),
  rename: transfer('renaming'),
  delete: [
    '?-force? ?--? ?name ...?',
    (interp, names) => {
      const force = takeForce(names);
      for (const name of names) {
        refuseIfRestricted(interp, name);
        if (typeOf(interp, name, false))
          checked(`error deleting "${name}"`, () => removeTree(place(interp, name), force));
      }
      return '';
    },
  ],
  executable: accessible(C.X_OK),
  exists: accessible(C.F_OK),
  readable: accessible(C.R_OK),
  writable: accessible(C.W_OK),
  isdirectory: ['name', (interp, [name]) => +(typeOf(interp, name) === 'directory')],
  isfile: ['name', (interp, [name]) => +(typeOf(interp, name) === 'file')],
  link: ['?-linktype? linkname ?target?', link],
  lstat: describing(false),
  stat: describing(true),
  mkdir: [
    '?dir ...?',
    (interp, names) => {
      for (const parts of names.map((name) => splitPath(`${name}`))) {
        for (const name of parts.map((_, at) => joinPath(parts.slice(0, at + 1)))) {
          refuseIfRestricted(interp, name);
          const create = (): void => fs.mkdirSync(place(interp, name), 0o777 & ~interp.task.umask);
          if (typeOf(interp, name) !== 'directory') checked(`can't create directory "${name}"`, create);
        }
      }
      return '';
    },
  ],
  owned: [
    'name',
    (interp, [name]) => +(typeOf(interp, name) !== undefined && statOf(interp, name).uid === process.geteuid?.()),
  ],
  readlink: ['name', (interp, [name]) => readLink(interp, name)],
  size: ['name', (interp, [name]) => statOf(interp, name).size],
  tempfile: ['?nameVar? ?template?', tempfile],
  type: ['name', (interp, [name]) => TYPES[statOf(interp, name, false).mode & C.S_IFMT]],
};
