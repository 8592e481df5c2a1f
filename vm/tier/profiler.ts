import type { CodeFrame } from '../tasks/frame.ts';
export interface Profiler {
  reach(frame: CodeFrame): void;
}
