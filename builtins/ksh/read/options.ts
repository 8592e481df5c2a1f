// The options of read: those of ksh93, and what other shells have besides, in spellings that ksh93 rejects.
import type { Task } from '../../../vm/tasks/task.ts';
import { parseName } from '../../../vm/variables/names.ts';
import { type OptionValues, parseOptions } from '../../builtin.ts';

const KSH_OPTIONS = {
  fields: { flag: 'Aa', help: 'store all the fields in the first name, as an array' },
  compound: { flag: 'C', help: 'read a compound variable' },
  coprocess: { flag: 'p', help: 'read from the co-process; before a word that is no name, prompt with that word' },
  raw: { flag: 'r', long: 'raw-mode', help: 'a backslash is an ordinary character' },
  save: { flag: 's', help: 'save the line in the history; with an option that ksh93 lacks, the same as --silent' },
  csv: { flag: 'S', help: 'fields may be quoted, as in a CSV file' },
  edit: { flag: 'v', help: 'start from the value of the first name, where lines can be edited' },
  delimiter: { flag: 'd', long: 'delimiter', argument: 'delim', help: 'end at this character; at NUL if it is empty' },
  atMost: { flag: 'n', argument: 'count', help: 'read at most this many characters, as they are' },
  exactly: { flag: 'N', argument: 'count', help: 'read exactly this many characters, as they are' },
  timeout: { flag: 't', argument: 'seconds', help: 'give up after this time' },
  descriptor: { flag: 'u', argument: 'fd', help: 'read from this descriptor' },
} as const;

const FURTHER_OPTIONS = {
  lineEditing: { flag: 'e', long: 'line-editing', help: 'let the line be edited, where that is possible' },
  initial: { flag: 'i', long: 'initial', argument: 'text', help: 'start from this text, where lines can be edited' },
  keys: { flag: 'k', number: 'n', help: 'read one key press, or n, from the terminal' },
  query: { flag: 'q', help: 'read one key, and succeed if it is y or Y' },
  nul: { long: 'null', help: 'end at NUL' },
  array: { long: 'array', help: 'store the remaining fields in the last name, as an array' },
  split: { long: 'split', argument: 'string', help: 'split at this string, and not at IFS; if empty, into characters' },
  line: { long: 'line', help: 'read one whole line for each name' },
  nchars: { long: 'nchars', argument: 'count', help: 'read a line of at most this many characters, and split it' },
  shell: { long: 'shell', help: 'read lines until they form a command' },
  poll: { long: 'poll', help: 'read nothing, and succeed if input is waiting' },
  partial: { long: 'partial', help: 'keep what came before a time-out' },
  detailedStatus: { long: 'detailed-status', help: 'give each kind of failure a status of its own' },
  limit: { long: 'limit', argument: 'bytes', help: 'the longest record, in place of READ_LIMIT; 0 is no limit' },
  prompt: { long: 'prompt', argument: 'text', help: 'prompt with this text on a terminal' },
  ps1: { long: 'ps1', help: 'prompt with PS1' },
  rightPrompt: { long: 'right-prompt', argument: 'text', help: 'show this text at the right of the line' },
  silent: { long: 'silent', help: 'do not show what is typed' },
  mask: { long: 'mask', help: 'show an asterisk for each character typed' },
  echo: { long: 'echo', help: 'also copy the line to standard output' },
  echoOnly: { long: 'echo-only', help: 'copy the line to standard output, and assign nothing' },
  local: { long: 'local', help: 'declare the names, as typeset does' },
  global: { long: 'global', help: 'assign the global names' },
  exported: { long: 'export', help: 'export the names' },
  unexported: { long: 'unexport', help: 'stop exporting the names' },
} as const;

export const READ = {
  name: 'read',
  summary: 'read a record, and assign its fields to variables',
  options: { ...KSH_OPTIONS, ...FURTHER_OPTIONS },
  operands: '[name[?prompt]] [name ...]',
} as const;

export type ReadOptions = OptionValues<typeof READ.options>;

/** The word after -p is a prompt only where ksh93 would have failed. */
function isPrompt(task: Task, word: string): boolean {
  const rest = parseName(word)?.rest;
  return rest?.[0] === '?' ? task.coprocess?.fromProcess === undefined : rest !== '';
}

/** Settles the double meanings of -p and -s, and takes any prompt off the first name. */
export function parseReadOptions(task: Task, args: string[]): { options: ReadOptions; names: string[] } | undefined {
  const parsed = parseOptions(task, READ, args);
  if (!parsed) return undefined;
  let { options, operands: names } = parsed;
  if (
    options.coprocess &&
    names.length > 0 &&
    /^-\w*p$/.test(args[args.length - names.length - 1]) &&
    isPrompt(task, names[0])
  ) {
    const rest = parseOptions(task, READ, names.slice(1));
    if (!rest) return undefined;
    options = { ...options, coprocess: false, prompt: names[0], ...rest.options };
    names = rest.operands;
  }
  if (options.save && Object.keys(options).some((name) => name in FURTHER_OPTIONS))
    options = { ...options, silent: true };
  const suffix = names[0]?.includes('?') ? parseName(names[0])?.rest : undefined;
  if (suffix?.[0] === '?') {
    options = { ...options, prompt: suffix.slice(1) };
    names = names.with(0, names[0].slice(0, -suffix.length));
  }
  return { options, names };
}
