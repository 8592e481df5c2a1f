// The shells in bin/: reads the command line, boots a shell that owns its process, and runs it to the end.
import { applyOptions } from '../builtins/ksh/option-words.ts';
import * as C from '../native/posix/constants.ts';
import { type Inheritance, posix } from '../native/posix/index.ts';
import { version } from '../package.json';
import { boot } from '../shell/boot.ts';
import { languageOf, startPersonality } from '../shell/personalities.ts';
import { runImage, runScript, sourceImage } from '../shell/script.ts';
import { findFile, isFile, searchPath } from '../vm/commands/path.ts';
import { absolutePath, imageIn, sourceFile } from '../vm/commands/source.ts';
import { fail, fromJavaScript, reason, ScriptError } from '../vm/errors.ts';
import { isTerminal } from '../vm/expansion/tests.ts';
import { readFile, readLine } from '../vm/io/open.ts';
import { startTask } from '../vm/process/life.ts';
import { CANNOT_EXECUTE, NOT_FOUND } from '../vm/process/programs.ts';
import type { Steps } from '../vm/tasks/frame.ts';
import type { Task } from '../vm/tasks/task.ts';
import { encode } from '../vm/text/bytes.ts';
import { decodeScript, isBinary } from '../vm/text/script.ts';
import { setting } from '../vm/variables/access.ts';
import { KSH_VERSION } from '../vm/variables/special.ts';
import { type CommandLine, helpText, parseCommandLine } from './arguments.ts';
import { kornc } from './kornc.ts';
import { startProfile } from './profile.ts';

export { warmUp } from '../shell/warm-up.ts';

/** Caught from the start, so that the shell can flush its output and run its EXIT trap before it dies of one. */
const CAUGHT = [
  C.SIGHUP,
  C.SIGINT,
  C.SIGQUIT,
  C.SIGUSR1,
  C.SIGUSR2,
  C.SIGALRM,
  C.SIGTERM,
  C.SIGPIPE,
  C.SIGXFSZ,
  C.SIGXCPU,
  C.SIGVTALRM,
];

/** The bundler runs a module that is only `require`d on first use, so a script loads neither of these. */
const interaction = (): typeof import('./interactive/index.ts') => require('./interactive/index.ts');
const editing = (): typeof import('./editor/index.ts') => require('./editor/index.ts');

/** Gives the lines of the shell's current standard input. The first one tells how the script was saved. */
function lineReader(task: Task): () => string | undefined {
  let endsInReturn: boolean | undefined;
  return () => {
    const input = task.files.get(0);
    // The parser asks for it, and cannot be suspended.
    const line = input && (task.runNested(readLine(task, input)) as string | undefined);
    if (line === undefined) return undefined;
    if (endsInReturn !== undefined) return endsInReturn ? line.replace(/\r\n$/, '\n') : line;
    if (isBinary(encode(line))) fail('cannot execute binary file', CANNOT_EXECUTE);
    endsInReturn = line.endsWith('\r\n');
    return decodeScript(encode(line));
  };
}

function finish(fd: number, text: string, status: number): never {
  const bytes = encode(text);
  posix().write(fd, bytes, 0, bytes.length);
  return posix().exit(status);
}

function* readStartupFiles(task: Task): Steps<void> {
  const { options, machine } = task;
  const home = setting(task, 'HOME') ?? '';
  const paths: (() => string)[] = [];
  if (options.login_shell) paths.push(() => '/etc/profile');
  if (options.login_shell && !options.privileged) paths.push(() => `${home}/.profile`);
  if (options.rc && !options.privileged) paths.push(() => machine.expand(task, setting(task, 'ENV') ?? '$HOME/.kshrc'));
  for (const path of paths) {
    const file = path();
    try {
      if (isFile(task, file, C.R_OK)) yield* sourceFile(task, file, task.invocation, false);
    } catch (error) {
      if (!(error instanceof ScriptError)) throw error;
      if (!error.reported) task.write(2, `${machine.scriptName}: ${error.message}\n`);
    }
  }
}

function* runFile(task: Task, name: string, program: string): Steps {
  const path = isFile(task, name, C.F_OK) ? name : (findFile(task, name, searchPath(task)) ?? name);
  task.machine.scriptName = program;
  const bytes = yield* readFile(task, path);
  if (bytes === -C.ENOENT) fail(`${name}: not found`, NOT_FOUND);
  if (typeof bytes === 'number') fail(`${name}: cannot open ${reason(bytes)}`, CANNOT_EXECUTE);
  const image = imageIn(name, bytes, CANNOT_EXECUTE);
  if (!image && isBinary(bytes)) fail(`${name}: cannot execute binary file`, CANNOT_EXECUTE);
  task.machine.scriptName = name;
  const asSource = (text: string) => sourceImage(name, text, languageOf(name, text, task.machine.tcl !== undefined));
  return yield* runImage(task, image ?? asSource(decodeScript(bytes)), name, absolutePath(task, path), true);
}

function* session(task: Task, { changes, source, action }: CommandLine, program: string): Steps {
  const { machine } = task;
  const interactive = changes.interactive ?? (source.kind === 'input' && isTerminal(task, 0) && isTerminal(task, 2));
  const privileged = process.getuid?.() !== process.geteuid?.() || process.getgid?.() !== process.getegid?.();
  machine.sourceLetters = { command: 'c', input: 's', file: '' }[source.kind];
  // Restrictions begin only after the start-up files, which may need to set PATH.
  applyOptions(task, { rc: interactive, privileged, ...changes, interactive, restricted: false });
  if (action === 'strings') {
    applyOptions(task, { exec: false });
    machine.parseContext.message = (text) => task.write(1, `${text}\n`);
  }
  const dialogue = interactive ? new (interaction().Dialogue)(task, changes) : undefined;
  machine.startsRestricted = changes.restricted === true;
  yield* startPersonality(task, program);
  yield* dialogue?.surviving(readStartupFiles(task)) ?? readStartupFiles(task);
  if (changes.restricted) applyOptions(task, { restricted: true });
  if (source.kind === 'file') return yield* runFile(task, source.text, program);
  if (source.kind === 'command') return yield* runScript(task, { text: source.text, final: true }, machine.scriptName);
  return yield* dialogue?.run() ?? runScript(task, { text: '', more: lineReader(task) }, machine.scriptName);
}

function run(inherited: Inheritance): void {
  const { program, ignoredSignals } = inherited;
  if (program === 'kornc') posix().exit(kornc(inherited.args.slice(1)));
  let commandLine: CommandLine;
  try {
    commandLine = parseCommandLine(inherited.args);
  } catch (error) {
    finish(2, `${program}: ${(error as ScriptError).message}\nTry '${program} --help'.\n`, 2);
  }
  if (commandLine.action === 'help') finish(1, helpText(program), 0);
  if (commandLine.action === 'version') finish(1, `${program} (kornvm) ${version}, language ${KSH_VERSION}\n`, 0);

  for (const signal of [C.SIGCHLD, ...CAUGHT.filter((one) => !ignoredSignals.includes(one))])
    posix().handleSignal(signal, 'catch');
  const task = boot({
    program,
    name: commandLine.name,
    args: commandLine.args,
    environment: inherited.environment,
    directory: '.',
    descriptors: inherited.openDescriptors,
    ignoredSignals: ignoredSignals.filter((signal) => signal !== C.SIGCHLD),
    limits: new Map([[C.RLIMIT_NOFILE, inherited.openFilesLimit]]),
    ownsProcess: true,
    canFork: inherited.mayFork,
  });
  // In a process that may not fork, V8 has a thread to optimize on.
  if (inherited.mayFork) task.machine.tier.optimizer.holdBack('patient');
  if (commandLine.profile) startProfile(task);
  else task.machine.tier.choose(commandLine.tier);
  task.machine.editor = (reader, request) => editing().editLine(reader, request);
  startTask(task, session(task, commandLine, program));
  // The main task ends the process.
  try {
    task.machine.scheduler.runUntil(() => false);
  } finally {
    task.machine.io.flush();
  }
}

/** Whatever goes wrong, the program ends with one line and a failure status. */
export function main(): void {
  const inherited = posix().inheritance();
  posix().onExhaustion(`${inherited.program}: out of memory\n`);
  try {
    run(inherited);
  } catch (thrown) {
    const error = thrown instanceof Error ? fromJavaScript(thrown) : thrown;
    finish(2, `${inherited.program}: ${error instanceof ScriptError ? error.message : 'internal error'}\n`, 1);
  }
}
