// Subshells, substitutions and pipelines. Each runs a block as a task in this process.
import { Exit, reason, ScriptError } from '../errors.ts';
import { Capture, openPipe, type RealFile } from '../io/files.ts';
import { readFile } from '../io/open.ts';
import { warn } from '../messages.ts';
import type { JobControl } from '../process/control.ts';
import type { Group } from '../process/group.ts';
import { addSubstitutionJob, FIRST_VIRTUAL_PID } from '../process/jobs.ts';
import { absorb, join, outcomeOf, startTask } from '../process/life.ts';
import { waitUntil } from '../process/traps.ts';
import { type Block, FrameKind, type Steps } from '../tasks/frame.ts';
import type { Task } from '../tasks/task.ts';
import { decode } from '../text/bytes.ts';
import { type Scalar, toText } from '../value.ts';
import type { Services } from './types.ts';

/** Where `<( )` looks for a free descriptor: above those that scripts name. */
const FIRST_PROCESS_DESCRIPTOR = 10;
const ONE_TURN = { until: () => true };

export function startSubshell(child: Task, block: Block, tested: boolean): void {
  startTask(child, block.frame(child, FrameKind.Boundary, child.scope, tested));
}

export function connect(child: Task, number: number, file: RealFile | Capture): void {
  child.files.set(number, { file, closeOnExec: false });
}

/** The value of a command substitution: no NUL bytes, and no newlines at the end. */
function substitutionValue(task: Task, output: string, status: number): string {
  task.status = task.substitutionStatus = status;
  let end = output.length;
  while (end > 0 && output.charCodeAt(end - 1) === 10) end--;
  const text = output.slice(0, end);
  return text.includes('\0') ? text.replaceAll('\0', '') : text;
}

interface Pipeline {
  readonly tested: boolean;
  readonly timed: boolean;
  readonly stages: Task[];
  /** The job that it is, or is part of, if the shell itself runs it under job control. */
  group?: Group;
}

function* runSubshell(task: Task, block: Block, tested: number): Steps<void> {
  const { control } = task.machine;
  if (control?.startsJob(task)) return yield* control.asJob(task, runSubshell(task, block, tested));
  const child = task.fork();
  startSubshell(child, block, tested !== 0 || task.code?.tested === true);
  task.status = yield* control && task.group && task.isMain
    ? control.follow(task, task.group, [child])
    : join(task, child);
}

/** The job goes on beyond the Enter level of the pipeline, but what the task starts after that is no part of it. */
function joinJob(task: Task, control: JobControl): Group | undefined {
  if (!control.startsJob(task)) return task.group;
  task.onLeave({ undo: () => Object.assign(task, { group: undefined }) });
  return control.open(task);
}

export const subshellServices = {
  Subshell: runSubshell,

  *Substitute(task, block: Block): Steps<string> {
    const capture = new Capture(task.machine.io);
    const [child, finish] = task.machine.tcl?.substitution(task) ?? [task.fork()];
    child.substituting = true;
    connect(child, 1, capture);
    startSubshell(child, block, task.code?.tested === true);
    const status = yield* join(task, child);
    finish?.();
    if (!capture.complete) yield* waitUntil(task, () => capture.complete);
    return substitutionValue(task, capture.text, status);
  },

  *SubstituteShared(task, block: Block): Steps<string> {
    const capture = new Capture(task.machine.io);
    const depth = task.undos.length;
    task.undos.push([]);
    task.files.setUntilLeave(task, 1, { file: capture, closeOnExec: false });
    const { substituting } = task;
    task.substituting = true;
    task.level++;
    task.sharedSubstitutions++;
    try {
      yield block.frame(task, FrameKind.Boundary);
    } catch (ending) {
      if (
        !(ending instanceof ScriptError) &&
        !(ending instanceof Exit && ending.signal === undefined && !task.successor)
      )
        throw ending;
      absorb(task, ending);
    } finally {
      task.substituting = substituting;
      task.level--;
      task.sharedSubstitutions--;
      task.leaveTo(depth);
    }
    const { status } = task;
    // This shell may itself have kept the output open, as `exec 3>&1` does.
    if (!task.files.descriptors.some((entry) => entry?.file === capture))
      yield* waitUntil(task, () => capture.complete);
    return substitutionValue(task, capture.text, status);
  },

  *SubstituteFile(task, name: Scalar): Steps<string> {
    const bytes = yield* readFile(task, toText(name));
    if (typeof bytes !== 'number') return substitutionValue(task, decode(bytes), 0);
    warn(task, `${toText(name)}: cannot open ${reason(bytes)}`);
    return substitutionValue(task, '', 1);
  },

  *SubstituteProcess(task, block: Block, direction: string): Steps<string> {
    const [input, output] = openPipe(task.machine.io);
    const [ours, theirs] = direction === '<' ? [input, output] : [output, input];
    const child = task.fork();
    connect(child, direction === '<' ? 1 : 0, theirs);
    startSubshell(child, block, task.code?.tested === true);
    addSubstitutionJob(task, child, ours);
    // As in ksh93, only `>( )` sets `$!`.
    if (direction === '>') task.lastJob = child.pid = FIRST_VIRTUAL_PID + task.machine.virtualPids++;
    const number = task.files.firstFree(FIRST_PROCESS_DESCRIPTOR);
    task.files.set(number, { file: ours, closeOnExec: false });
    task.onLeave({ undo: () => task.files.set(number, undefined) });
    yield ONE_TURN;
    return `/dev/fd/${number}`;
  },

  BeginAssignments(task): void {
    task.substitutionStatus = 0;
  },

  EndAssignments(task): void {
    task.status = task.substitutionStatus;
  },

  BeginPipeline: (task, tested: number, timed: number): Pipeline => ({
    timed: timed !== 0,
    tested: tested !== 0 || task.code?.tested === true,
    stages: [],
  }),

  *StartStage(task, pipeline: Pipeline, block: Block): Steps<void> {
    const { control, io } = task.machine;
    if (control && task.isMain) pipeline.group = joinJob(task, control);
    const [input, output] = openPipe(io);
    const child = task.fork();
    connect(child, 1, output);
    startSubshell(child, block, pipeline.tested);
    const descriptor = { file: input, closeOnExec: false };
    if (pipeline.stages.push(child) === 1) task.files.setUntilLeave(task, 0, descriptor);
    else task.files.set(0, descriptor);
    yield ONE_TURN;
  },

  /** As in ksh93, the earlier stages are waited for only if their statuses or times matter. */
  *EndPipeline(task, { stages, timed, group }: Pipeline): Steps<void> {
    if (!task.options.pipefail && !task.options.monitor && !timed) return;
    if (group && !(yield* (task.machine.control as JobControl).finish(task, group, stages))) return;
    yield* waitUntil(task, () => stages.every((stage) => stage.done && outcomeOf(stage).done));
    if (task.options.pipefail)
      task.status ||= stages.map((stage) => outcomeOf(stage).status).findLast((status) => status !== 0) ?? 0;
  },
} satisfies Services;
