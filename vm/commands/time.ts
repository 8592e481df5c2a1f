// The report of the `time` keyword.
import { posix } from '../../native/posix/index.ts';
import { warn } from '../messages.ts';
import type { Task } from '../tasks/task.ts';
import { setting } from '../variables/access.ts';

/** In seconds, under their letters in TIMEFORMAT. */
export type Clocks = Record<'R' | 'U' | 'S', number>;

const DEFAULT_FORMAT = '\nreal\t%2lR\nuser\t%2lU\nsys\t%2lS';
const SHELL_FORMAT = 'user\t%2lU\nsys\t%2lS';

export function readClocks(): Clocks {
  const [user, system, childUser, childSystem] = posix().times();
  return { R: performance.now() / 1000, U: user + childUser, S: system + childSystem };
}

function minutesAndSeconds(time: number, precision: number): string {
  const hours = Math.floor(time / 3600);
  const seconds = (time % 60).toFixed(precision).padStart(precision ? precision + 3 : 2, '0');
  return `${hours ? `${hours}h` : ''}${Math.floor(time / 60) % 60}m${seconds}s`;
}

export function reportTime(task: Task, start: Clocks | undefined): void {
  const now = readClocks();
  const since = (clock: keyof Clocks): number => now[clock] - (start?.[clock] ?? 0);
  const format = start ? (setting(task, 'TIMEFORMAT') ?? DEFAULT_FORMAT) : SHELL_FORMAT;
  let faulty: string | undefined;
  const text = format.replace(/%(\d?)(l?)(.?)/gs, (_, digits: string, long: string, letter: string) => {
    const precision = digits === '' ? 3 : Math.min(Number(digits), 6);
    if (letter === '%' || letter === '') return '%';
    if (letter === 'P') return ((100 * (since('U') + since('S'))) / since('R')).toFixed(digits === '' ? 2 : precision);
    if (!'RUSC'.includes(letter)) faulty ??= letter;
    const time = letter === 'C' ? since('U') + since('S') : since(letter as keyof Clocks);
    return long ? minutesAndSeconds(time, precision) : time.toFixed(precision);
  });
  if (faulty !== undefined) warn(task, `${faulty}: bad format character in time format`);
  else if (format !== '') task.write(2, `${text}\n`);
}
