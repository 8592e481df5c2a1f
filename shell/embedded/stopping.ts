// Ends the tasks and processes of a run, with all their descendants.
import { readdirSync, readFileSync } from 'node:fs';
import { SIGCONT, SIGKILL, SIGTERM } from '../../native/posix/constants.ts';
import { posix } from '../../native/posix/index.ts';
import type { Steps } from '../../vm/tasks/frame.ts';
import type { Task } from '../../vm/tasks/task.ts';

/** Milliseconds: from TERM to KILL; from KILL to giving up on what is not ours to kill; between two looks. */
const GRACE = 500;
const PATIENCE = 5000;
const INTERVAL = 5;

interface Sighting {
  readonly pid: number;
  readonly parent: number;
  /** Tells it from a later process with the same number. */
  readonly started: string;
}

function sight(pid: number): Sighting | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'latin1');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return fields[0] === 'Z' ? undefined : { pid, parent: Number(fields[1]), started: fields[19] };
  } catch {
    return undefined;
  }
}

/** The children stay in the host's process group, for the terminal's sake, so no single signal reaches a family. */
function withDescendants(roots: readonly number[]): Sighting[] {
  if (roots.length === 0) return [];
  const all = readdirSync('/proc').flatMap((name) => (/^\d+$/.test(name) && sight(Number(name))) || []);
  const family = new Set(all.filter(({ pid }) => roots.includes(pid)));
  for (const { pid } of family) for (const other of all) if (other.parent === pid) family.add(other);
  return [...family];
}

/** Makes a task unwind at its next step, whatever its traps say. */
export function kill(task: Task): void {
  if (task.traps.action(SIGKILL) !== undefined) task.configure(task.options, task.traps.with(SIGKILL, undefined));
  if (!task.isMain && task.traps.exit) task.configure(task.options, task.traps.with(0, undefined));
  if (!task.pendingSignals.includes(SIGKILL)) task.machine.signal(task, SIGKILL);
}

/** Returns once everything whose owner is `doomed` has gone, apart from `survivor` itself. */
export function* terminate(survivor: Task, doomed: (owner: object | undefined) => boolean): Steps<void> {
  const { scheduler, children } = survivor.machine;
  const began = performance.now();
  const ownChildren = () => [...children.live].filter(({ owner }) => doomed(owner)).map(({ pid }) => pid);
  const tasks = () => scheduler.tasks.filter((task) => task !== survivor && task.nesting === 0 && doomed(task.owner));
  const isOver = () => ownChildren().length === 0 && tasks().length === 0;
  let family: Sighting[] = [];
  for (let waited = 0; waited < PATIENCE; waited = performance.now() - began) {
    tasks().forEach(kill);
    family = family.filter(({ pid, started }) => sight(pid)?.started === started);
    if (family.length === 0 && isOver()) return;
    const known = family.map(({ pid }) => pid);
    const fresh = ownChildren().filter((pid) => !known.includes(pid));
    const found = withDescendants(waited < GRACE ? fresh : [...fresh, ...known]);
    for (const { pid } of found)
      for (const signal of waited < GRACE ? [SIGTERM, SIGCONT] : [SIGKILL]) posix().kill(pid, signal);
    family.push(...found.filter(({ pid }) => !known.includes(pid)));
    yield { deadline: performance.now() + INTERVAL, until: family.length === 0 ? isOver : undefined };
  }
}
