// What the word before the cursor could become.
import { S_IFDIR, S_IFMT, X_OK } from '../../../native/posix/constants.ts';
import { posix } from '../../../native/posix/index.ts';
import { findFile, isFile, searchPath } from '../../../vm/commands/path.ts';
import { globFiles } from '../../../vm/expansion/fields.ts';
import { statPath } from '../../../vm/io/open.ts';
import { hasWildcards, unquotePattern } from '../../../vm/pattern/index.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { KEYWORD_SPELLINGS } from '../../../vm/text/keywords.ts';
import { setting } from '../../../vm/variables/access.ts';
import { findVariable } from '../../../vm/variables/names.ts';
import { type Context, patternOf, quoteWord } from './words.ts';

export interface Candidates {
  /** The end of the line before the cursor, which a candidate replaces. */
  readonly replaced: string;
  readonly names: readonly string[];
  /** The word is a pattern, so what the names have in common may be less than what was typed. */
  readonly isPattern?: boolean;
  /** Gives a name, or the start of one, as it must be typed. */
  spell(name: string): string;
  /** What follows a whole name. */
  ending(name: string): string;
}

const RESERVED_WORDS = KEYWORD_SPELLINGS.filter((word) => /^[a-z]/.test(word) && word !== 'in');

const FILE_BUILTINS = ['cd', '.', 'source'];

const starting = (prefix: string, names: readonly string[]): string[] =>
  [...new Set(names.filter((name) => name.startsWith(prefix)))].sort();

const isDirectory = (task: Task, path: string): boolean => ((statPath(task, path)?.mode ?? 0) & S_IFMT) === S_IFDIR;

function variables(task: Task, word: string): Candidates | undefined {
  const [, braced, bare] = /(?<!\\)\$(?:\{[#!]?([\w.]*)|(\w*))$/.exec(word) ?? [];
  const prefix = braced ?? bare;
  if (prefix === undefined) return undefined;
  const parent = prefix.slice(0, Math.max(prefix.lastIndexOf('.'), 0));
  const all = parent
    ? [...(findVariable(task, parent)?.members?.values() ?? [])]
    : task.scope.visible().filter(({ isSet }) => isSet);
  const names = all.map(({ key }) => (parent ? `${parent}.${key}` : `${key}`));
  return {
    replaced: prefix,
    names: starting(prefix, braced === undefined ? names.filter((name) => name[0] !== '.') : names),
    spell: (name) => name,
    ending: () => (braced !== undefined ? '}' : word.includes('"') ? '' : ' '),
  };
}

function commandNames(task: Task, prefix: string): string[] {
  const { commands } = task.machine;
  const inPath = (path: string, mode: number): string[] =>
    path.split(':').flatMap((directory) => {
      const names = posix().readDirectory(task.cwd, directory || '.');
      const found = typeof names === 'number' ? [] : starting(prefix, names);
      return found.filter((name) => isFile(task, `${directory || '.'}/${name}`, mode));
    });
  const functionPath = setting(task, 'FPATH');
  return [
    ...RESERVED_WORDS,
    ...commands.builtinNames(),
    ...commands.select((cell) => cell.function || cell.type || cell.alias !== undefined).map(({ name }) => name),
    ...inPath(searchPath(task), X_OK),
    ...(functionPath ? inPath(functionPath, 0) : []),
  ];
}

function files(task: Task, word: string, wanted?: (path: string) => boolean): Candidates {
  const pattern = patternOf(task, word);
  const text = unquotePattern(pattern);
  const dots = /(^|\/)\.\.$/.test(text) || /^~[^/]*$/.test(word) ? [text] : undefined;
  const paths = dots?.filter((path) => isDirectory(task, path)) ?? globFiles(task, `${pattern}*`) ?? [];
  // A leading `~/` or `$name/` stays as it was typed.
  const head = /^(~[\w.+-]*|\$\w+|\$\{\w+\})(?=\/|$)/.exec(word)?.[0] ?? '';
  const expandedHead = unquotePattern(patternOf(task, head));
  return {
    replaced: word,
    names: paths
      .map((path) => (isDirectory(task, path) ? path.replace(/\/?$/, '/') : path))
      .filter((path) => !wanted || path.endsWith('/') || wanted(path)),
    isPattern: hasWildcards(pattern),
    spell: (path) =>
      path.startsWith(expandedHead) ? head + quoteWord(task, path.slice(expandedHead.length)) : quoteWord(task, path),
    ending: (path) => (path.endsWith('/') ? '' : ' '),
  };
}

/** `asCommand`: the line is shell code, and not the input of `read`. */
export function candidatesFor(task: Task, { before, word, isCommand }: Context, asCommand: boolean): Candidates {
  const { commands, tcl } = task.machine;
  const textOf = (typed: string): string => unquotePattern(patternOf(task, typed));
  const prefix = textOf(word);
  const among = (names: readonly string[]): Candidates => ({
    replaced: word,
    names: starting(prefix, names),
    spell: (name) => quoteWord(task, name),
    ending: (name) => (name.endsWith(':') ? '' : ' '),
  });
  const ofVariable = variables(task, word);
  if (ofVariable) return ofVariable;
  const startsCommand = asCommand && isCommand && !word.includes('=');
  const words = before.map(textOf);
  const ofTcl = (asCommand && tcl?.commandNames()) || [];
  if (startsCommand && !/^~|\//.test(word) && prefix !== '..') {
    const found = among([...commandNames(task, prefix), ...ofTcl]);
    if (found.names.length > 0) return found;
  }
  // Each Tk widget is a command, under its path.
  const takesFiles = FILE_BUILTINS.includes(words[0]) || findFile(task, words[0] ?? '', searchPath(task), X_OK);
  const widgets = prefix[0] === '.' && !takesFiles ? ofTcl : [];
  const special = among([...widgets, ...((asCommand && commands.complete(task, words)) || [])]);
  if (special.names.length > 0) return special;
  if (startsCommand) return files(task, word, (path) => isFile(task, path, X_OK));
  const whole = files(task, word, words[0] === 'cd' ? () => false : undefined);
  const value = /^[\w-]+\+?[=:](.*)$/s.exec(word)?.[1];
  return whole.names.length > 0 || value === undefined ? whole : files(task, value);
}
