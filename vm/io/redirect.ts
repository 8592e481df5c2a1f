// Applies one redirection to a task's descriptors.
import {
  EBADF,
  EEXIST,
  O_APPEND,
  O_CREAT,
  O_EXCL,
  O_RDONLY,
  O_RDWR,
  O_TRUNC,
  O_WRONLY,
  S_IFMT,
  S_IFREG,
  SEEK_CUR,
  SEEK_END,
  SEEK_SET,
} from '../../native/posix/constants.ts';
import { posix } from '../../native/posix/index.ts';
import { evaluate } from '../arithmetic/evaluate.ts';
import { toFloat } from '../arithmetic/operators.ts';
import { fail, reason, ScriptError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { warn } from '../messages.ts';
import { compilePattern } from '../pattern/index.ts';
import type { Steps } from '../tasks/frame.ts';
import type { Task } from '../tasks/task.ts';
import { encode } from '../text/bytes.ts';
import { assign, readText } from '../variables/access.ts';
import { lookup } from '../variables/names.ts';
import type { OpenFile, RealFile } from './files.ts';
import { descriptorNamed, fileHolding, open, readLine, statPath } from './open.ts';

/** `{name}>file` takes a descriptor from here up. */
const FIRST_NAMED_DESCRIPTOR = 10;

const OPEN_FLAGS: Record<string, number> = {
  '<': O_RDONLY,
  '>': O_WRONLY | O_CREAT | O_TRUNC,
  '>|': O_WRONLY | O_CREAT | O_TRUNC,
  '&>': O_WRONLY | O_CREAT | O_TRUNC,
  '>>': O_WRONLY | O_CREAT | O_APPEND,
  '&>>': O_WRONLY | O_CREAT | O_APPEND,
  '<>': O_RDWR | O_CREAT,
  '<>;': O_RDWR | O_CREAT,
  '>;': O_WRONLY | O_CREAT | O_EXCL,
};

/** Tells whether it worked, having said why if not. */
export function* redirect(
  task: Task,
  operator: string,
  descriptor: number | string | undefined,
  target: string,
): Steps<boolean> {
  try {
    yield* apply(task, operator, descriptor, target);
    return true;
  } catch (error) {
    if (!(error instanceof ScriptError)) throw error;
    if (!error.reported) warn(task, error.message);
    task.status = 1;
    return false;
  }
}

function* apply(task: Task, operator: string, descriptor: number | string | undefined, target: string): Steps<void> {
  const { files } = task;
  const named = typeof descriptor === 'string' ? lookup(task, descriptor) : undefined;
  const existing = (): number => {
    if (descriptor === undefined)
      return operator[0] === '<' && (task.options.posix || !operator.startsWith('<>')) ? 0 : 1;
    const number = Number(named ? readText(task, named) : descriptor);
    const isValid = Number.isInteger(number) && number >= 0 && number < LIMITS.descriptors;
    return isValid ? number : fail(`${descriptor}: bad file unit number`);
  };
  if (operator.includes('#') && !operator.startsWith('<<')) {
    yield* seek(task, operator, existing(), target);
    return;
  }
  const duplicates = operator === '<&' || operator === '>&';
  if (duplicates && target === '-') {
    if (named) files.set(existing(), undefined);
    else files.setUntilLeave(task, existing(), undefined);
    return;
  }
  let file: OpenFile;
  if (duplicates) file = duplicate(task, operator, target);
  else if (operator.startsWith('<<')) file = fileHolding(task, operator === '<<<' ? `${target}\n` : target);
  else file = yield* openTarget(task, operator, target);

  if (named) {
    const number = files.firstFree(FIRST_NAMED_DESCRIPTOR);
    files.set(number, { file, closeOnExec: !task.options.posix });
    assign(task, named, number);
  } else {
    files.setUntilLeave(task, existing(), { file, closeOnExec: false });
    if (operator[0] === '&') files.setUntilLeave(task, 2, { file: file.retain(), closeOnExec: false });
  }
}

function duplicate(task: Task, operator: string, target: string): OpenFile {
  if (target === 'p') {
    const end = operator === '<&' ? 'fromProcess' : 'toProcess';
    const { coprocess } = task;
    const file = coprocess?.[end] ?? fail(`p: cannot open ${reason(-EBADF)}`);
    task.onLeave({
      undo() {},
      // Under `exec` the end moves to the descriptor, so that closing that ends the co-process's input.
      keep() {
        coprocess?.giveUp(task, [end]);
      },
    });
    return file.retain();
  }
  const match = /^(\d+)(-?)$/.exec(target) ?? fail(`${target}: bad file unit number`);
  const file = task.files.get(Number(match[1]))?.retain() ?? fail(`${match[1]}: cannot open ${reason(-EBADF)}`);
  if (match[2]) task.files.setUntilLeave(task, Number(match[1]), undefined);
  return file;
}

function* openTarget(task: Task, operator: string, target: string): Steps<OpenFile> {
  let flags = OPEN_FLAGS[operator];
  const creates = flags !== O_RDONLY;
  if (creates && task.options.restricted) fail(`${target}: restricted`);
  const stat = operator === '>;' || !task.options.clobber ? statPath(task, target) : undefined;
  const isDevice = descriptorNamed(target) !== undefined || (stat !== undefined && (stat.mode & S_IFMT) !== S_IFREG);
  if (!task.options.clobber && (operator === '>' || operator === '&>') && !isDevice) flags |= O_EXCL;
  const replaces = operator === '>;' && !isDevice;
  const path = replaces ? `${target}.${posix().pid()}.${task.machine.io.open.size}~` : target;
  const file = yield* open(task, path, operator === '>;' && isDevice ? O_WRONLY : flags);
  if (file === -EEXIST) fail(`${target}: file already exists ${reason(file)}`);
  if (typeof file === 'number') fail(`${target}: cannot ${creates ? 'create' : 'open'} ${reason(file)}`);
  if (replaces) {
    const directory = task.directory.file.retain();
    task.onLeave({
      undo: () => {
        task.machine.io.flush();
        if (task.status === 0) posix().rename(directory.fd, path, target);
        else posix().unlink(directory.fd, path);
        directory.release();
      },
    });
  } else if (operator === '<>;') {
    const real = file.real();
    real.onClose = () => task.status === 0 && posix().truncate(real.fd, posix().seek(real.fd, 0, SEEK_CUR));
  }
  return file;
}

function* seek(task: Task, operator: string, number: number, target: string): Steps<void> {
  const file = task.files.get(number)?.real() ?? fail(`${number}: bad file unit number`);
  const current = file.seek(0, SEEK_CUR);
  if (current < 0 && operator.endsWith('((')) fail(`${number}: not seekable`);
  if (!operator.endsWith('((')) {
    yield* seekPattern(task, file, target, operator === '<##');
    return;
  }
  if (operator.includes('?')) {
    task.write(1, `${current}\n`);
    return;
  }
  const end = file.seek(0, SEEK_END);
  file.seek(current, SEEK_SET);
  const offset = toFloat(
    evaluate(
      task,
      target.replace(/\b(CUR|EOF)\b/g, (name) => `${name === 'CUR' ? current : end}`),
    ),
  );
  if (file.seek(offset, SEEK_SET) < 0) fail(`${offset}: invalid seek offset`);
}

/** Moves to the start of the next line that matches, copying what it passes if asked. */
function* seekPattern(task: Task, file: RealFile, text: string, copies: boolean): Steps<void> {
  const pattern = compilePattern(text);
  const { reader } = file;
  for (;;) {
    // A line that is wholly in the buffer can be looked at without taking it, which a pipe needs.
    const buffered = reader.fill() > 0 ? reader.bytes.toString('utf8', reader.start, reader.end).split('\n', 2) : [];
    if (buffered.length === 2 && pattern.matches(buffered[0])) return;
    const line = yield* readLine(task, file);
    if (line === undefined) return;
    if (pattern.matches(line.replace(/\n$/, ''))) {
      file.seek(-encode(line).length, SEEK_CUR);
      return;
    }
    if (copies) task.write(1, line);
  }
}
