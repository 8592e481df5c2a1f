// The option words that `set` shares with the command line.
import { fail } from '../../vm/errors.ts';
import { findOption, OPTION_ROWS, OPTION_TABLE, type OptionName, type OptionRow } from '../../vm/options.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { RESTRICTED } from '../../vm/variables/access.ts';
import { Flag } from '../../vm/variables/variable.ts';
import { USAGE_STATUS } from '../builtin.ts';

export interface OptionWords {
  changes: Partial<Record<OptionName, boolean>>;
  /** The other letters that were given, each after its sign. `-o` alone is one of them. */
  extras: Map<string, string>;
  operands: string[];
  /** The options ended with `--`. */
  explicitEnd: boolean;
}

/** What a caller takes besides the shell's options. */
interface Accepted {
  letters: string;
  /** The letters that need an argument. */
  withArgument: string;
  long: readonly string[];
  /** The words are a command line, which may have the options that `set` cannot change. */
  atStart: boolean;
}

const EDITORS: OptionName[] = ['emacs', 'gmacs', 'vi'];

/** Throws a ScriptError at a word that is neither an option nor `accepted`. */
export function parseOptionWords(args: readonly string[], accepted: Accepted): OptionWords {
  const words: OptionWords = { changes: {}, extras: new Map(), operands: [], explicitEnd: false };
  const change = (name: OptionName, value: boolean, written: string): void => {
    if ((OPTION_TABLE[name] as OptionRow).atStartOnly && !accepted.atStart)
      fail(`${written}: bad option(s)`, USAGE_STATUS);
    if (value && EDITORS.includes(name)) for (const editor of EDITORS) words.changes[editor] = false;
    words.changes[name] = value;
  };
  const changeNamed = (spelling: string, on: boolean): void => {
    const [bare, setting] = spelling.split('=');
    const { name, value } = findOption(bare) ?? fail(`${spelling}: bad option(s)`, USAGE_STATUS);
    change(name, (value === on) === (setting !== '0'), spelling);
  };
  let index = 0;
  while (/^[-+]/.test(args[index] ?? '')) {
    const word = args[index++];
    const on = word[0] === '-';
    words.explicitEnd = word === '--';
    if (word === '-' && !accepted.atStart) Object.assign(words.changes, { xtrace: false, verbose: false });
    if (word.length === 1 || words.explicitEnd) break;
    if (word.startsWith('--')) {
      if (accepted.long.includes(word.slice(2))) words.extras.set(word, '');
      else changeNamed(word.slice(2), true);
      continue;
    }
    for (let at = 1; at < word.length; at++) {
      const letter = word[at];
      const row = OPTION_ROWS.find(([, { letter: own }]) => own === letter);
      const takesName = letter === 'o' && (at + 1 < word.length || /^[^-+]/.test(args[index] ?? ''));
      if (takesName || accepted.withArgument.includes(letter)) {
        const argument = word.slice(at + 1) || args[index++] || fail(`-${letter}: argument expected`, USAGE_STATUS);
        if (takesName) changeNamed(argument, on);
        else words.extras.set(word[0] + letter, argument);
        break;
      }
      if (letter === 'o' || accepted.letters.includes(letter)) words.extras.set(word[0] + letter, '');
      else if (row) change(row[0], on !== (row[1].inverted === true), word[0] + letter);
      else if (letter !== 't') fail(`${word[0]}${letter}: unknown option`, USAGE_STATUS);
    }
  }
  words.operands = args.slice(index);
  return words;
}

export function applyOptions(task: Task, changes: OptionWords['changes']): void {
  if (task.options.restricted && changes.restricted === false) fail('r: restricted');
  const switchesPosix = changes.posix !== undefined && changes.posix !== task.options.posix;
  const implied = switchesPosix ? { braceexpand: !changes.posix, letoctal: changes.posix as boolean } : {};
  task.configure({ ...task.options, ...implied, ...changes }, task.traps);
  for (const name of changes.restricted ? RESTRICTED : []) {
    const variable = task.globals.get(name);
    task.versions.touch(variable);
    variable.flags |= Flag.Readonly;
  }
}
