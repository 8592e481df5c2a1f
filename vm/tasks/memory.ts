// Notices that memory is running out while there is still enough to end a script in good order: V8 would just abort.
// For one command that takes all the rest at once, native/posix/exhaustion.cc has the last word.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { RLIMIT_DATA } from '../../native/posix/constants.ts';
import { posix } from '../../native/posix/index.ts';

/** How much of the heap, or of the process's data limit, a script may fill. The collector needs the rest. */
const HEAP_SHARE = 0.75;
const DATA_SHARE = 0.45;
/** A script this near its share is stopped, or it would spend its time being collected. */
const NEARLY = 0.8;
/** Milliseconds between two looks. */
const INTERVAL = 40;

export class MemoryWatch {
  private nextLook = INTERVAL;
  /** The use at which a script was last stopped. Its EXIT trap must not be stopped for the same memory. */
  private excused = 0;
  private collect: (() => void) | undefined = undefined;

  isExhausted(now: number): boolean {
    if (now < this.nextLook) return false;
    this.nextLook = now + INTERVAL;
    const { heap_size_limit: heapLimit, used_heap_size: used } = getHeapStatistics();
    const share = Math.min(heapLimit * HEAP_SHARE, posix().getLimit(RLIMIT_DATA)[0] * DATA_SHARE);
    if (used < share || used * NEARLY < this.excused) return false;
    const live = this.liveBytes();
    if (live < share * NEARLY) return false;
    this.excused = live;
    return true;
  }

  private liveBytes(): number {
    if (this.collect === undefined) {
      setFlagsFromString('--expose-gc');
      this.collect = runInNewContext('gc') as () => void;
    }
    this.collect();
    return getHeapStatistics().used_heap_size;
  }
}
