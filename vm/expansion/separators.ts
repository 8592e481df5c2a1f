import type { Task } from '../tasks/task.ts';
import { boundedCache } from '../text/cache.ts';
import { readText } from '../variables/access.ts';

export const DEFAULT_IFS = ' \t\n';

const EXPANDING = Uint8Array.from({ length: 128 }, (_, code) => Number('*?[({'.includes(String.fromCharCode(code))));

/** Whether unquoted `text` has a character that can start a pattern or a brace expansion. */
export function mayExpand(text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code < 128 && EXPANDING[code] === 1) return true;
  }
  return false;
}

export enum Separator {
  None,
  /** A run of these is one separator, and is ignored at either end. */
  Blank,
  /** Each of these ends a field. */
  Delimiter,
}

/** The meaning of each character under one value of IFS. */
export class Separators {
  readonly splitsIntegers: boolean;
  private readonly ascii = new Uint8Array(128);
  private readonly others = new Set<number>();

  constructor(
    readonly text: string,
    posix: boolean,
  ) {
    this.splitsIntegers = /[-\d]/.test(text);
    for (const character of text) {
      const code = character.codePointAt(0) as number;
      // As in ksh93, a blank that is given twice in a row counts as a delimiter.
      const blank = DEFAULT_IFS.includes(character) && (posix || !text.includes(character + character));
      if (code < 128) this.ascii[code] = blank ? Separator.Blank : Separator.Delimiter;
      else this.others.add(code);
    }
  }

  /** Whether unquoted `text` holds no separator and nothing that could be a pattern, as it nearly always does. */
  leavesAlone(text: string): boolean {
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code >= 128 || this.ascii[code] !== Separator.None || EXPANDING[code] === 1) return false;
    }
    return true;
  }

  kindOf(codePoint: number): Separator {
    if (codePoint < 128) return this.ascii[codePoint];
    return this.others.has(codePoint) ? Separator.Delimiter : Separator.None;
  }
}

function currentIfs(task: Task): string {
  return readText(task, task.scope.find(task.machine.fieldSeparators)) ?? DEFAULT_IFS;
}

const caches = [false, true].map((posix) => boundedCache(64, (text) => new Separators(text, posix)));

const USUAL = new Separators(DEFAULT_IFS, false);

export function separators(task: Task, text = currentIfs(task)): Separators {
  return text === DEFAULT_IFS ? USUAL : caches[task.options.posix ? 1 : 0](text);
}
