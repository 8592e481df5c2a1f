// The operators that `[[ ]]` and `test` share.
import {
  R_OK,
  S_IFBLK,
  S_IFCHR,
  S_IFDIR,
  S_IFIFO,
  S_IFLNK,
  S_IFMT,
  S_IFREG,
  S_IFSOCK,
  S_ISGID,
  S_ISUID,
  S_ISVTX,
  W_OK,
  X_OK,
} from '../../native/posix/constants.ts';
import { posix, type Stat } from '../../native/posix/index.ts';
import { evaluate } from '../arithmetic/evaluate.ts';
import { equal, less, lessEqual } from '../arithmetic/operators.ts';
import { RealFile } from '../io/files.ts';
import { descriptorNamed, statPath } from '../io/open.ts';
import { collator } from '../locale.ts';
import { findOption } from '../options.ts';
import type { Task } from '../tasks/task.ts';
import { type Numeric, type Scalar, toText } from '../value.ts';
import { read } from '../variables/access.ts';
import { findVariable, parseName, select } from '../variables/names.ts';
import { resolve } from '../variables/structure.ts';
import { Flag } from '../variables/variable.ts';

type Unary = (task: Task, operand: string) => boolean;
type Binary = (task: Task, left: Scalar, right: Scalar) => boolean;

const file =
  (test: (stat: Stat) => boolean, followLinks = true): Unary =>
  (task, path) => {
    const stat = statPath(task, path, followLinks);
    return stat !== undefined && test(stat);
  };
const ofKind = (kind: number, followLinks = true): Unary => file(({ mode }) => (mode & S_IFMT) === kind, followLinks);
const withBit = (bit: number): Unary => file(({ mode }) => (mode & bit) !== 0);
const permits =
  (mode: number): Unary =>
  (task, path) => {
    const number = descriptorNamed(path);
    if (number === undefined) return posix().access(task.cwd, path, mode) === 0;
    const open = task.files.get(number)?.real();
    return open !== undefined && (mode === R_OK ? open.readable : mode === W_OK && open.writable);
  };

export function isTerminal(task: Task, descriptor: number): boolean {
  const open = task.files.get(descriptor);
  return open instanceof RealFile && posix().isTerminal(open.fd);
}

function isSet(task: Task, name: string): boolean {
  const parsed = parseName(name);
  // What is below an unset variable is unset, and its subscripts need not make sense.
  for (let depth = 1; parsed && depth < parsed.selectors.length; depth++) {
    if (!resolve(task, select(task, task.scope.lookup(parsed.base), parsed.selectors.slice(0, depth))).exists)
      return false;
  }
  const named = findVariable(task, name);
  if (named === undefined) return /^\d+$/.test(name) && Number(name) <= task.invocation.args.length;
  const variable = resolve(task, named);
  if (variable.flags & Flag.Reference) return false;
  return variable.array ? variable.array.size > 0 : read(task, variable) !== undefined;
}

export const UNARY: Record<string, Unary> = {
  '-n': (_, text) => text !== '',
  '-z': (_, text) => text === '',
  '-a': file(() => true),
  '-e': file(() => true),
  '-b': ofKind(S_IFBLK),
  '-c': ofKind(S_IFCHR),
  '-d': ofKind(S_IFDIR),
  '-f': ofKind(S_IFREG),
  '-p': ofKind(S_IFIFO),
  '-S': ofKind(S_IFSOCK),
  '-h': ofKind(S_IFLNK, false),
  '-L': ofKind(S_IFLNK, false),
  '-g': withBit(S_ISGID),
  '-u': withBit(S_ISUID),
  '-k': withBit(S_ISVTX),
  '-s': file(({ size }) => size > 0),
  '-O': file(({ uid }) => uid === process.geteuid?.()),
  '-G': file(({ gid }) => gid === process.getegid?.()),
  '-N': file(({ modified, accessed }) => modified > accessed),
  '-r': permits(R_OK),
  '-w': permits(W_OK),
  '-x': permits(X_OK),
  '-t': (task, number) => /^\s*\d+$/.test(number) && isTerminal(task, Number(number)),
  '-v': isSet,
  '-R': (task, name) => ((findVariable(task, name)?.flags ?? 0) & Flag.Reference) !== 0,
  '-o': (task, name) => {
    const option = findOption(name.replace(/^\?/, ''));
    return option !== undefined && (name.startsWith('?') || task.options[option.name] === option.value);
  },
};

const numbers =
  (compare: (left: Numeric, right: Numeric) => boolean): Binary =>
  (task, left, right) =>
    compare(evaluate(task, left), evaluate(task, right));
const files =
  (compare: (left: Stat | undefined, right: Stat | undefined) => boolean): Binary =>
  (task, left, right) =>
    compare(statPath(task, toText(left)), statPath(task, toText(right)));
const isNewer = (left?: Stat, right?: Stat): boolean =>
  left !== undefined && (right === undefined || left.modified > right.modified);

export const BINARY: Record<string, Binary> = {
  '-eq': numbers(equal),
  '-ne': numbers((left, right) => !equal(left, right)),
  '-lt': numbers(less),
  '-le': numbers(lessEqual),
  '-gt': numbers((left, right) => less(right, left)),
  '-ge': numbers((left, right) => lessEqual(right, left)),
  '-nt': files(isNewer),
  '-ot': files((left, right) => isNewer(right, left)),
  '-ef': files((left, right) => left !== undefined && left.device === right?.device && left.inode === right.inode),
  '<': (task, left, right) => collator(task)(toText(left), toText(right)) < 0,
  '>': (task, left, right) => collator(task)(toText(left), toText(right)) > 0,
};
