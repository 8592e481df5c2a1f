// Commands cross to Tk on a tape of numbers, as a call for each word would cost more than Tk takes for most commands.
// A word that has been seen before is only the number of the Tcl object that was made for it.
import type { Tk } from '../../native/tk/index.ts';
import { isPureList, list } from '../../vm/tcl/list.ts';
import { Double } from '../../vm/tcl/numbers.ts';
import type { Scalar } from '../../vm/value.ts';

/** As `Kind` in native/tk/values.cc. */
enum Kind {
  Word,
  WordUsedOnce,
  Integer,
  Double,
  List,
}

const KEPT_WORDS = 4096;
/** Starting afresh more often would carry a stream of data into the old heap, and swell it. */
const MISSES_BEFORE_RENEWAL = 500_000;
const LONGEST_KEPT = 100;
/** Lists inside lists go as text from here on. */
const DEEPEST_LIST = 3;

export class Tape {
  private cells = new Float64Array(4096);
  private at = 0;
  private readonly slots = new Map<string, number>();
  /** The next free slot for a word that is not kept. */
  private spare = KEPT_WORDS;
  private misses = 0;

  constructor(private readonly addon: Tk) {
    addon.useTape(this.cells);
  }

  write(words: readonly Scalar[]): void {
    if (this.misses > MISSES_BEFORE_RENEWAL) {
      this.addon.forgetWords();
      this.slots.clear();
      this.misses = 0;
    }
    this.spare = KEPT_WORDS;
    this.at = 0;
    this.writeList(words, 0);
  }

  /** The list of numbers that a command has left. */
  read(): Scalar {
    const { cells } = this;
    const numbers: Scalar[] = [];
    for (let at = 2; numbers.length < cells[1]; at += 2)
      numbers.push(cells[at] === Kind.Double ? new Double(cells[at + 1]) : cells[at + 1]);
    return list(numbers);
  }

  private writeList(items: readonly Scalar[], depth: number): void {
    this.put(Kind.List, items.length);
    for (const item of items) {
      if (typeof item === 'string') this.writeText(item);
      else if (typeof item === 'number') this.put(Kind.Integer, item);
      else if (item instanceof Double) this.put(Kind.Double, item.value);
      else if (isPureList(item) && depth < DEEPEST_LIST) this.writeList(item.items, depth + 1);
      else this.writeText(`${item}`);
    }
  }

  private writeText(text: string): void {
    const isShort = text.length <= LONGEST_KEPT;
    let slot = isShort ? this.slots.get(text) : undefined;
    if (slot === undefined) {
      slot = isShort && this.slots.size < KEPT_WORDS ? this.slots.size : this.spare++;
      this.addon.defineWord(slot, text);
      if (slot < KEPT_WORDS) this.slots.set(text, slot);
      else this.misses++;
    }
    this.put(slot < KEPT_WORDS ? Kind.Word : Kind.WordUsedOnce, slot);
  }

  private put(kind: Kind, value: number): void {
    if (this.at === this.cells.length) {
      const longer = new Float64Array(this.at * 2);
      longer.set(this.cells);
      this.cells = longer;
      this.addon.useTape(longer);
    }
    this.cells[this.at++] = kind;
    this.cells[this.at++] = value;
  }
}
