// The builtins that find and run other commands.
import { normalize } from 'node:path';
import { X_OK } from '../../native/posix/constants.ts';
import { CallFlag } from '../../vm/bytecode/opcodes.ts';
import { SPECIAL_BUILTINS } from '../../vm/bytecode/special-builtins.ts';
import {
  callBuiltin,
  callProgram,
  complete,
  findFunction,
  findMethod,
  letAssignmentsLast,
} from '../../vm/commands/call.ts';
import {
  candidates,
  DEFAULT_PATH,
  findFile,
  findFunctionFile,
  findNonProgram,
  findProgram,
  isFile,
  searchPath,
} from '../../vm/commands/path.ts';
import { absolutePath } from '../../vm/commands/source.ts';
import { Exit, fail } from '../../vm/errors.ts';
import { warn } from '../../vm/messages.ts';
import { becomeProgram, exportedEnvironment, NOT_FOUND } from '../../vm/process/programs.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { KEYWORD_SPELLINGS } from '../../vm/text/keywords.ts';
import { TemporaryAssignment } from '../../vm/variables/access.ts';
import { quote } from '../../vm/variables/describe.ts';
import { builtin, type Interface, outputLines, USAGE_STATUS, usageError } from '../builtin.ts';

const RESERVED_WORDS = new Set<string>(KEYWORD_SPELLINGS.filter((word) => word !== ']]'));

interface Meaning {
  type: 'keyword' | 'alias' | 'builtin' | 'function' | 'file';
  brief: string;
  verbose: string;
}

interface Search {
  all?: boolean;
  skipFunctions?: boolean;
  programsOnly?: boolean;
  path?: string;
}

/** What `name` can stand for, in the order in which the shell would choose. */
function meaningsOf(task: Task, name: string, { all, skipFunctions, programsOnly, path }: Search): Meaning[] {
  const cell = task.machine.commands.get(name);
  const meanings: Meaning[] = [];
  const add = (type: Meaning['type'], verbose: string, brief = name): unknown =>
    meanings.push({ type, brief, verbose });
  const functionFile = findFunctionFile(task, name);
  if (!programsOnly) {
    if (RESERVED_WORDS.has(name)) add('keyword', 'a keyword');
    if (cell.alias !== undefined) add('alias', `an alias for ${quote(task, cell.alias)}`, quote(task, cell.alias));
    if (!skipFunctions && (findFunction(task, name) ?? findMethod(task, name))) add('function', 'a function');
    else if (!skipFunctions && cell.autoloads)
      add('function', `an undefined function${functionFile ? ` (autoload from ${functionFile})` : ''}`);
    if (cell.builtin ?? task.machine.tcl?.command(name))
      add('builtin', `a ${SPECIAL_BUILTINS.has(name) ? 'special ' : ''}shell builtin`);
  }
  const tracked =
    path === undefined && !name.includes('/') && meanings.every(({ type }) => type === 'alias')
      ? findProgram(task, cell)
      : undefined;
  const files =
    name === '' ? [] : candidates(name, path ?? searchPath(task)).filter((file) => isFile(task, file, X_OK));
  for (const file of new Set(files)) {
    const full = normalize(absolutePath(task, file));
    add('file', file === tracked && file === full ? `a tracked alias for ${full}` : full, full);
  }
  if (functionFile && !programsOnly && !skipFunctions && !meanings.some(({ type }) => type === 'function')) {
    add('function', `an undefined function (autoload from ${functionFile})`);
  }
  return all ? meanings : meanings.slice(0, 1);
}

function describeAll(
  task: Task,
  names: string[],
  style: keyof Meaning | 'quiet',
  search: Search,
  command: string,
): number {
  let status = 0;
  for (const name of names) {
    const meanings = meaningsOf(task, name, search);
    if (meanings.length === 0) status = 1;
    if (meanings.length === 0 && style === 'verbose') warn(task, `${command}: ${name}: not found`);
    if (style === 'quiet') continue;
    outputLines(
      task,
      meanings.map((meaning) => (style === 'verbose' ? `${quote(task, name)} is ${meaning.verbose}` : meaning[style])),
    );
  }
  return status;
}

const WHENCE_OPTIONS = {
  all: { flag: 'a', help: 'show every meaning, not just the first' },
  skipFunctions: { flag: 'f', help: 'ignore functions' },
  programsOnly: { flag: 'pP', help: 'search only PATH' },
  quiet: { flag: 'q', help: 'answer by the status alone' },
  type: { flag: 't', help: 'write one word for the kind of command' },
  verbose: { flag: 'v', help: 'answer in a sentence' },
} as const;

const whence = (name: string, verbose: boolean) => {
  const declared = { name, summary: 'say how a name would be run', options: WHENCE_OPTIONS, operands: 'name ...' };
  return builtin({
    ...declared,
    run({ task, options, operands }) {
      if (operands.length === 0) usageError(task, declared);
      const sentence = options.verbose || ((verbose || options.all) && !options.programsOnly);
      return describeAll(
        task,
        operands,
        options.quiet ? 'quiet' : options.type ? 'type' : sentence ? 'verbose' : 'brief',
        options,
        'whence',
      );
    },
  });
};

const command = builtin({
  name: 'command',
  summary: 'run a builtin or a program, passing over functions',
  options: {
    standardPath: { flag: 'p', help: 'search the standard directories instead of PATH' },
    brief: { flag: 'v', help: 'like whence' },
    verbose: { flag: 'V', help: 'like whence -v' },
    external: { flag: 'x', help: 'run a program even if there is a builtin' },
  },
  operands: '[command [arg ...]]',
  *run({ task, options, operands, flags }) {
    if (options.standardPath && task.options.restricted) fail('-p: restricted');
    const path = options.standardPath ? DEFAULT_PATH : undefined;
    if (options.brief || options.verbose) {
      if (operands.length === 0) fail('a name is expected', USAGE_STATUS);
      return describeAll(
        task,
        operands,
        options.verbose ? 'verbose' : 'brief',
        { path, programsOnly: options.external },
        'command',
      );
    }
    const [name, ...args] = operands;
    if (name === undefined) return 0;
    const cell = task.machine.commands.get(name);
    if (cell.builtin && !options.external)
      return yield* complete(callBuiltin(task, cell.builtin, args, flags | CallFlag.Lenient));
    return yield* callProgram(
      task,
      name,
      path ? findFile(task, name, path, X_OK) : findProgram(task, cell),
      args,
      flags,
      path,
    );
  },
});

function keepRedirections(task: Task, flags: number): number {
  for (const undo of flags & CallFlag.Undoable ? (task.undos.at(-1) ?? []) : []) undo.keep?.(task);
  return 0;
}

/** A shell that has been replaced no longer counts in SHLVL. */
function withoutThisLevel(entry: string): string {
  return entry.replace(/(?<=^SHLVL=)[1-9]\d*$/, (level) => `${Number(level) - 1}`);
}

const exec = builtin({
  name: 'exec',
  summary: 'replace the shell with a program, or make redirections last',
  options: {
    clean: { flag: 'c', help: 'start with an empty environment' },
    name: { flag: 'a', argument: 'name', help: 'give the program this as its argument 0' },
  },
  operands: '[command [arg ...]]',
  *run({ task, options, operands: [name, ...args], flags }) {
    if (name === undefined && !(flags & CallFlag.Lenient)) letAssignmentsLast(task, flags);
    if (name === undefined) return keepRedirections(task, flags);
    if (task.options.restricted) fail(`${name}: restricted`);
    const file = findProgram(task, task.machine.commands.get(name)) ?? findNonProgram(task, name, searchPath(task));
    if (file === undefined) warn(task, `exec: ${name}: not found`);
    const own = (flags & CallFlag.Undoable ? (task.undos.at(-1) ?? []) : []).filter(
      (undo) => undo instanceof TemporaryAssignment,
    );
    const isOwn = (entry: string): boolean => own.some(({ variable }) => entry.startsWith(`${variable.key}=`));
    const environment = exportedEnvironment(task)
      .filter((entry) => !options.clean || isOwn(entry))
      .map((entry) => (task.isMain && !isOwn(entry) ? withoutThisLevel(entry) : entry));
    const status =
      file === undefined ? NOT_FOUND : yield* becomeProgram(task, file, [options.name ?? name, ...args], environment);
    if (task.options.interactive) return status;
    throw new Exit(status);
  },
});

const REDIRECT: Interface = {
  name: 'redirect',
  summary: 'make redirections last',
  options: {},
  operands: '[redirection ...]',
};

const redirect = builtin({
  ...REDIRECT,
  run: ({ task, operands, flags }) =>
    operands.length > 0
      ? usageError(task, REDIRECT, `incorrect syntax: ${operands[0]}`)
      : keepRedirections(task, flags),
});

const builtinBuiltin = builtin({
  name: 'builtin',
  summary: 'list, restore or remove builtins',
  options: {
    remove: { flag: 'd', help: 'remove each name' },
    library: { flag: 'f', argument: 'library', help: 'load a shared library' },
    special: { flag: 's', help: 'list only the special builtins' },
  },
  operands: '[name ...]',
  run({ task, options, operands }) {
    const { commands, host } = task.machine;
    if ((operands.length > 0 || options.library) && task.options.restricted)
      fail(`${options.library ?? operands[0]}: restricted`);
    if (options.library !== undefined) host.loadLibrary(task, options.library);
    else if (operands.length === 0)
      return outputLines(
        task,
        commands.builtinNames().filter((name) => !options.special || SPECIAL_BUILTINS.has(name)),
      );
    let status = 0;
    for (const path of operands) {
      const name = path.slice(path.lastIndexOf('/') + 1);
      const offered = commands.offered(name) ?? host.optionalBuiltin(name);
      if (SPECIAL_BUILTINS.has(name))
        fail(`${name}: cannot ${options.remove ? 'delete' : 'replace'} a special builtin`);
      if (offered || options.remove) commands.update(name, { builtin: options.remove ? undefined : offered });
      // ksh93 has some utilities built in. Asking for one is no error where the program does the same work.
      else if (!UTILITIES.has(name) || !findFile(task, name, DEFAULT_PATH, X_OK)) {
        warn(task, `builtin: ${path}: not found`);
        status = 1;
      }
    }
    return status;
  },
});

const UTILITIES = new Set(['basename', 'cat', 'cp', 'cut', 'dirname', 'getconf', 'ln', 'mktemp', 'mv']);

export const commandBuiltins = [command, whence('whence', false), whence('type', true), exec, redirect, builtinBuiltin];
