// Charges the time that passes to the line that was last reached. Translated code tells it of each line.
import type { CodeFrame } from '../tasks/frame.ts';

export interface LineProfile {
  readonly file: string;
  readonly line: number;
  /** The function or procedure that the line is in. */
  readonly owner: string | undefined;
  milliseconds: number;
}

export class Profiler {
  private readonly lines = new Map<string, LineProfile>();
  private current: LineProfile | undefined = undefined;
  private since = performance.now();

  reach(frame: CodeFrame): void {
    this.charge();
    const { file = '', line, owner } = frame.source;
    const key = `${line} ${owner} ${file}`;
    this.current = this.lines.get(key) ?? { file, line, owner, milliseconds: 0 };
    this.lines.set(key, this.current);
    // What the profiler itself takes is nobody's.
    this.since = performance.now();
  }

  /** Every line that has run. */
  finish(): LineProfile[] {
    this.charge();
    return [...this.lines.values()];
  }

  private charge(): void {
    if (this.current) this.current.milliseconds += performance.now() - this.since;
  }
}
