// `--profile`: where a script has spent its time, written to the standard error when it ends.
import { basename } from 'node:path';
import type { Task } from '../vm/tasks/task.ts';
import { type LineProfile, Profiler } from '../vm/tier/profiler.ts';

const ROWS = 20;
const TOP_LEVEL = '(top level)';

function table(heading: string, lines: readonly LineProfile[], label: (line: LineProfile) => string): string {
  const times = new Map<string, number>();
  for (const line of lines) times.set(label(line), (times.get(label(line)) ?? 0) + line.milliseconds);
  const total = lines.reduce((sum, line) => sum + line.milliseconds, 0);
  const rows = [...times]
    .sort((left, right) => right[1] - left[1])
    .slice(0, ROWS)
    .map(([name, time]) => [time.toFixed(1), `${((100 * time) / (total || 1)).toFixed(1)}%`, name]);
  return [['ms', 'share', heading], ...rows]
    .map(([time, share, name]) => `${time.padStart(10)} ${share.padStart(7)}  ${name}\n`)
    .join('');
}

function report(lines: readonly LineProfile[]): string {
  const place = ({ file, line }: LineProfile): string => `${file === '' ? 'line ' : `${basename(file)}:`}${line}`;
  return [
    table('function', lines, ({ owner }) => owner ?? TOP_LEVEL),
    table('line', lines, (line) => (line.owner === undefined ? place(line) : `${place(line)} in ${line.owner}`)),
  ].join('\n');
}

export function startProfile(task: Task): void {
  const { machine } = task;
  const profiler = new Profiler();
  machine.tier.profiler = profiler;
  machine.tier.choose('forced');
  machine.mustOutlivePrograms = true;
  // A background job is a process of its own, which keeps quiet.
  machine.atExit.push(() => machine.main === task && task.write(2, report(profiler.finish())));
}
