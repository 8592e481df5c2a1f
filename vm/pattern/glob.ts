// Pathname expansion, over a file system that the caller supplies.
import { boundedCache } from '../text/cache.ts';
import { compilePattern } from './index.ts';
import { GeneralPattern } from './pattern.ts';
import { hasWildcards, unquotePattern } from './quoting.ts';

export interface GlobOptions {
  /** The names in a directory, or undefined if it cannot be read. */
  list(directory: string): string[] | undefined;
  kind(path: string, followLinks: boolean): 'directory' | 'other' | undefined;
  compare(left: string, right: string): number;
  /** `**` as a whole component stands for any depth of directories. */
  readonly globstar: boolean;
  readonly markDirectories: boolean;
  /** FIGNORE: the names to leave out, in place of those that begin with a dot. */
  readonly ignore?: string;
}

const LEADING_OPTIONS = /^~\(([A-Za-z+-]*)\)/;

const compileComponent = boundedCache(64, (text) => ({
  ordinary: new GeneralPattern(text),
  dotted: new GeneralPattern(text, { groupedOperators: true, explicitStart: true }),
}));

/** Whether the last mention of an option letter turns it on or off. */
function optionSetting(letters: string, letter: string): boolean | undefined {
  const at = letters.lastIndexOf(letter);
  return at < 0 ? undefined : letters.lastIndexOf('-', at) <= letters.lastIndexOf('+', at);
}

class Walk {
  readonly found: string[] = [];
  private readonly globstar: boolean;
  /** The options that open the pattern apply to each of its components. */
  private readonly prefix: string;

  constructor(
    private readonly components: readonly string[],
    letters: string,
    private readonly options: GlobOptions,
  ) {
    this.globstar = optionSetting(letters, 'O') ?? options.globstar;
    this.prefix = /[^MNO+-]/.test(letters) ? `~(${letters})` : '';
  }

  /** Matches the components from `index` on, inside `directory`, which is empty or ends in a slash. */
  descend(directory: string, index: number): void {
    const component = this.components[index];
    const isLast = index === this.components.length - 1;
    if (this.globstar && component === '**') {
      this.descendAnyDepth(directory, index);
    } else if (hasWildcards(component) || (this.prefix !== '' && !/^(\\?\.){0,2}$/.test(component))) {
      for (const name of this.names(directory, this.prefix + component)) {
        if (isLast) this.add(directory + name);
        else this.descend(`${directory}${name}/`, index + 1);
      }
    } else {
      const path = directory + unquotePattern(component);
      if (!isLast) this.descend(`${path}/`, index + 1);
      else if (component === '' ? this.options.kind(path, true) === 'directory' : this.options.kind(path, false))
        this.add(path);
    }
  }

  private descendAnyDepth(directory: string, index: number): void {
    const rest = this.components.slice(index + 1);
    if (rest[0] === '**') {
      this.descend(directory, index + 1);
      return;
    }
    // A final `**` or `**/` lists what is below, and the directory itself only if it had to be searched for.
    const lists = rest.every((component) => component === '');
    if (lists && this.isSearchedFor(index - 1)) {
      if (rest.length === 0) this.add(directory.slice(0, -1));
      else this.descend(directory, index + 1);
    }
    const pending = [directory];
    for (let current = pending.pop(); current !== undefined; current = pending.pop()) {
      if (!lists) this.descend(current, index + 1);
      for (const name of lists ? this.names(current, '*') : []) {
        if (rest.length === 0) this.add(current + name);
        else this.descend(`${current}${name}/`, index + 1);
      }
      // As in ksh93, the search goes on through hidden directories.
      for (const name of this.names(current, '@(*|.*)')) {
        if (this.options.kind(current + name, false) === 'directory') pending.push(`${current}${name}/`);
      }
    }
  }

  private isSearchedFor(index: number): boolean {
    const component = this.components[index] ?? '';
    return component !== '**' && (hasWildcards(component) || (component !== '' && this.components[index - 1] === '**'));
  }

  private names(directory: string, pattern: string): string[] {
    const { ignore } = this.options;
    const { ordinary, dotted } = compileComponent(pattern);
    const ignored = ignore ? compilePattern(ignore) : undefined;
    return (this.options.list(directory || '.') ?? []).filter((name) => {
      if (name === '.' || name === '..' || ignored?.matches(name)) return false;
      return (name[0] === '.' && ignore === undefined ? dotted : ordinary).matches(name);
    });
  }

  private add(path: string): void {
    const mark = this.options.markDirectories && !path.endsWith('/') && this.options.kind(path, true) === 'directory';
    this.found.push(mark ? `${path}/` : path);
  }
}

/** The sorted paths that match. Undefined means that the word stays as it is, which `~(N)` prevents. */
export function glob(pattern: string, options: GlobOptions): string[] | undefined {
  const [opening, letters] = LEADING_OPTIONS.exec(pattern) ?? ['', ''];
  const components = pattern
    .slice(opening.length)
    .replace(/\\(.)/gs, (pair, quoted) => (quoted === '/' ? quoted : pair))
    .split('/');
  const walk = new Walk(components, letters, options);
  walk.descend('', 0);
  if (walk.found.length === 0 && !optionSetting(letters, 'N')) return undefined;
  return [...new Set(walk.found)].sort(options.compare);
}
