// Programs and pipelines of programs: `exec`, and `open |command`.

import * as C from '../../../native/posix/constants.ts';
import { DEFAULT_PATH, findFile } from '../../../vm/commands/path.ts';
import { Capture, type OpenFile, openPipe } from '../../../vm/io/files.ts';
import { fileHolding, open } from '../../../vm/io/open.ts';
import type { Child } from '../../../vm/process/children.ts';
import { spawnProgram } from '../../../vm/process/programs.ts';
import { signalDescription, signalName } from '../../../vm/process/signals.ts';
import { drainOutput, waitForProgram, waitUntil } from '../../../vm/process/traps.ts';
import type { Steps } from '../../../vm/tasks/frame.ts';
import { raise } from '../../../vm/tcl/completion.ts';
import type { Interp } from '../../../vm/tcl/interp.ts';
import { list } from '../../../vm/tcl/list.ts';
import { encode } from '../../../vm/text/bytes.ts';
import type { Scalar } from '../../../vm/value.ts';
import { readText } from '../../../vm/variables/access.ts';
import { nativePath } from '../files/names.ts';
import { refuseIfRestricted } from '../restriction.ts';
import { choose, type Rows } from '../rows.ts';
import { Channel } from './channel.ts';
import { Channels, channelNamed, FileDriver } from './drivers.ts';
import { encodingsOf } from './encodings.ts';
import { posixError } from './errors.ts';

const REDIRECTION = /^(<[<@]?|2>@1$|2>[>@]?|>>&?|>&?@?)(.*)$/s;

type Streams = (OpenFile | undefined)[];

const misuse = (message: string, code: string): never => raise(message, 'TCL', 'OPERATION', 'EXEC', code);

/** The file that a redirection names. The caller must release it. */
function* target(interp: Interp, operator: string, word: string): Steps<OpenFile> {
  const { task } = interp;
  const writing = operator[0] !== '<';
  if (operator === '<<') return fileHolding(task, word);
  if (operator.endsWith('@')) {
    const channel = channelNamed(interp, word).require(writing ? 'writing' : 'reading');
    channel.flush();
    const file = channel.driver instanceof FileDriver ? channel.driver.file(writing) : undefined;
    return file?.retain() ?? misuse(`channel "${word}" has no file for a program to use`, 'BADCHAN');
  }
  if (writing) refuseIfRestricted(interp, word);
  const flags = writing ? C.O_WRONLY | C.O_CREAT | (operator.includes('>>') ? C.O_APPEND : C.O_TRUNC) : C.O_RDONLY;
  const file = yield* open(task, nativePath(interp, word), flags);
  return typeof file === 'number' ? posixError(`couldn't ${writing ? 'write' : 'read'} file "${word}"`, file) : file;
}

/** Starts the programs. `defaults` are their standard files where the words redirect none, and are released. */
function* startPipeline(interp: Interp, words: string[], defaults: Streams): Steps<Child[]> {
  const { task, machine } = interp;
  const held = [...defaults];
  const streams = [0, 1, 2].map((number) => defaults[number] ?? task.files.get(number));
  const stages = [{ words: [] as string[], joinsErrors: false }];
  let errorsFollowOutput = false;
  try {
    for (let at = 0; at < words.length; at++) {
      const [, operator, attached] = REDIRECTION.exec(words[at]) ?? [];
      const stage = stages[stages.length - 1];
      if (words[at] === '|' || words[at] === '|&') {
        stage.joinsErrors = words[at] === '|&';
        stages.push({ words: [], joinsErrors: false });
      } else if (operator === undefined) stage.words.push(words[at]);
      else if (operator === '2>@1')
        errorsFollowOutput =
          at + 1 === words.length || misuse('must specify "2>@1" as last word in command', 'PIPESYNTAX');
      else {
        const word =
          attached || (words[++at] ?? misuse(`can't specify "${operator}" as last word in command`, 'PIPESYNTAX'));
        const file = yield* target(interp, operator, word);
        held.push(file);
        streams[operator[0] === '<' ? 0 : operator[0] === '2' ? 2 : 1] = file;
        if (operator.includes('&')) streams[2] = file;
      }
    }
    if (stages.some((stage) => stage.words.length === 0)) misuse('illegal use of | or |& in command', 'PIPESYNTAX');
    if (errorsFollowOutput) streams[2] = streams[1];
    yield* drainOutput(task);
    let [input] = streams;
    // A procedure's own variable of that name is not the search path.
    const directories = readText(task, task.globals.get('PATH')) ?? DEFAULT_PATH;
    return stages.map(({ words: args, joinsErrors }, index) => {
      const pipe = index + 1 < stages.length ? openPipe(machine.io) : [];
      held.push(...pipe);
      const output = pipe[1] ?? streams[1];
      const name = nativePath(interp, args[0]);
      const path = findFile(task, name, directories, C.X_OK) ?? findFile(task, name, directories, 0) ?? name;
      if (name.includes('/') || path === name) refuseIfRestricted(interp, name);
      const pid = spawnProgram(task, path, args, [input, output, joinsErrors ? output : streams[2]]);
      [input] = pipe;
      return pid < 0 ? posixError(`couldn't execute "${args[0]}"`, pid) : machine.children.add(pid);
    });
  } finally {
    for (const file of held) file?.release();
  }
}

/** Waits for the programs. Gives `output`, unless one of them failed or wrote to `errors`. */
function* collect(
  interp: Interp,
  children: Child[],
  output: Capture | undefined,
  errors: Capture | undefined,
  keepsNewline = false,
): Steps<string> {
  const { task } = interp;
  yield* waitUntil(task, () => output?.complete !== false);
  for (const child of children) yield* waitForProgram(task, child);
  // A program left in the background may hold the pipe open, so only what has arrived is taken.
  errors?.collectWaiting();
  const text = (capture: Capture | undefined): string =>
    encodingsOf(interp)
      .system.decode(encode(capture?.text ?? ''))
      .replace(/\r\n?/g, '\n');
  const failed = children.findLast(({ status }) => status !== 0);
  const killed =
    failed?.signal === undefined
      ? undefined
      : signalDescription(failed.signal)
          .toLowerCase()
          .replace(/^(terminated|killed)$/, (word) =>
            word === 'killed' ? 'kill signal' : 'software termination signal',
          );
  const complaint =
    (killed ? `child killed: ${killed}\n` : '') + text(errors) || (failed ? 'child process exited abnormally' : '');
  const whole = text(output) + complaint;
  const result = keepsNewline ? whole : whole.replace(/\n$/, '');
  if (failed?.signal) raise(result, 'CHILDKILLED', failed.pid, `SIG${signalName(failed.signal)}`, killed as string);
  if (failed) raise(result, 'CHILDSTATUS', failed.pid, failed.status);
  return complaint === '' ? result : raise(result);
}

function* exec(interp: Interp, args: Scalar[], refuse: () => never): Steps<Scalar> {
  const words = args.map(String);
  const options: string[] = [];
  while (words[0]?.[0] === '-' && !options.includes('--')) {
    options.push(choose(words.shift() as string, ['-ignorestderr', '-keepnewline', '--'], 'option', true));
  }
  if (words.length === 0) refuse();
  for (const name of ['stdout', 'stderr']) interp.state(Channels).byName.get(name)?.flush();
  if (words.at(-1) === '&') return list((yield* startPipeline(interp, words.slice(0, -1), [])).map(({ pid }) => pid));
  const { io } = interp.machine;
  const [output, errors] = [new Capture(io), options.includes('-ignorestderr') ? undefined : new Capture(io)];
  const children = yield* startPipeline(interp, words, [undefined, output, errors]);
  return yield* collect(interp, children, output, errors, options.includes('-keepnewline'));
}

class PipelineDriver extends FileDriver {
  children: Child[] = [];
  readonly errors = new Capture(this.interp.machine.io);

  get pids(): number[] {
    return this.children.map(({ pid }) => pid);
  }

  override *close(blocking: boolean): Steps<void> {
    yield* super.close(blocking);
    if (blocking) yield* collect(this.interp, this.children, undefined, this.errors);
  }
}

export function* openPipeline(interp: Interp, words: string[], readable: boolean, writable: boolean): Steps<Channel> {
  const { io } = interp.machine;
  const [ownInput, theirOutput] = readable ? openPipe(io) : [];
  const [theirInput, ownOutput] = writable ? openPipe(io) : [];
  const driver = new PipelineDriver(interp, ownInput, ownOutput);
  try {
    driver.children = yield* startPipeline(interp, words, [theirInput, theirOutput, driver.errors]);
  } catch (thrown) {
    yield* driver.close(false);
    throw thrown;
  }
  return new Channel(`file${(ownInput ?? ownOutput)?.fd}`, driver, readable, writable);
}

export const execRows: Rows = { exec: ['?-option ...? arg ?arg ...?', exec] };
