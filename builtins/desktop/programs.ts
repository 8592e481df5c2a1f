// Every program that a desktop command starts goes through here, and so through the check for restricted mode.
import { O_DIRECTORY, O_PATH, O_RDWR, X_OK } from '../../native/posix/constants.ts';
import { posix } from '../../native/posix/index.ts';
import { findFile, searchPath } from '../../vm/commands/path.ts';
import { fail, reason } from '../../vm/errors.ts';
import { Capture, type OpenFile } from '../../vm/io/files.ts';
import { fileHolding, openNow } from '../../vm/io/open.ts';
import type { Child } from '../../vm/process/children.ts';
import { exportedEnvironment, spawnProgram } from '../../vm/process/programs.ts';
import { waitForProgram, waitUntil } from '../../vm/process/traps.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { absolute } from './system.ts';

export interface Launch {
  readonly args: readonly string[];
  readonly folder?: string;
  /** Added to those that are exported. */
  readonly variables?: Readonly<Record<string, string>>;
  readonly input?: string;
  /** What it writes to stderr is dropped. */
  readonly quiet?: boolean;
}

export function locateProgram(task: Task, name: string): string | undefined {
  const file = findFile(task, name, searchPath(task), X_OK);
  return file && absolute(task, file);
}

/** Starts a program and leaves it to itself, in a process group of its own unless its `output` is awaited. */
export function start(task: Task, { args, folder, variables, input, quiet }: Launch, output?: OpenFile): Child {
  const [name = ''] = args;
  if (task.options.restricted) fail(`${name}: restricted`);
  const path = name.includes('/') ? name : (locateProgram(task, name) ?? fail(`${name}: not found`));
  const added = Object.entries({ ...variables, ...(folder && { PWD: folder }) });
  const environment = [
    ...exportedEnvironment(task).filter((entry) => !added.some(([key]) => entry.startsWith(`${key}=`))),
    ...added.map((entry) => entry.join('=')),
  ];
  const held: OpenFile[] = [];
  const hold = (file: OpenFile | number): OpenFile =>
    typeof file === 'number' ? fail(`${name}: cannot execute ${reason(file)}`) : held[held.push(file) - 1];
  const directory = posix().open(task.cwd, folder ?? '.', O_PATH | O_DIRECTORY, 0);
  if (directory < 0) fail(`${folder ?? '.'}: cannot change directory ${reason(directory)}`);
  try {
    const nothing = hold(openNow(task, '/dev/null', O_RDWR));
    // A command substitution would wait for the program's end.
    const errors = quiet || task.files.get(2) instanceof Capture ? undefined : task.files.get(2);
    const files = [
      input === undefined ? nothing : hold(fileHolding(task, input)),
      output ?? nothing,
      errors ?? nothing,
    ];
    const pid = spawnProgram(task, path, [...args], files, { environment, directory, ...(!output && { group: 0 }) });
    return pid < 0 ? fail(`${name}: cannot execute ${reason(pid)}`) : task.machine.children.add(pid);
  } finally {
    posix().close(directory);
    for (const file of held) file.release();
  }
}

/** Runs a program to its end. */
export function* outputOf(task: Task, launch: Launch): Steps<{ text: string; status: number }> {
  const capture = new Capture(task.machine.io);
  let child: Child;
  try {
    child = start(task, launch, capture);
  } finally {
    capture.release();
  }
  yield* waitForProgram(task, child);
  yield* waitUntil(task, () => capture.complete);
  return { text: capture.text, status: child.status };
}
