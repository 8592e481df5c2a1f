// The environment as the toolkit and CDE's files need it.
import { packagePath } from '../../native/addon.ts';
import { searchPath } from '../../vm/commands/path.ts';
import { statPath } from '../../vm/io/open.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { readText, setting } from '../../vm/variables/access.ts';
import { Flag, type Variable } from '../../vm/variables/variable.ts';

const PROGRAMS = '/usr/dt/bin';
const FUNCTIONS = '/usr/dt/lib/dtksh/DtFuncs.dtsh';
/** The site's files come before CDE's own. */
const ROOTS = ['/etc/dt', '/usr/dt'];
/** `usual` stands for what the library searches while the variable is unset. */
const SEARCH_PATHS = [
  { name: 'NLSPATH', folder: 'lib/nls/msg', files: ['%N.cat'] },
  { name: 'XFILESEARCHPATH', folder: 'app-defaults', files: ['%N'], usual: '%D' },
  { name: 'XMICONSEARCHPATH', folder: 'appconfig/icons', files: ['%B%M.pm', '%B%M.bm', '%B'], usual: '%B' },
  { name: 'XMICONBMSEARCHPATH', folder: 'appconfig/icons', files: ['%B%M.bm', '%B%M.pm', '%B'], usual: '%B' },
];
/** What Xt, Motif and libc may still look up for a command once the display is open. */
const CONSULTED = [
  ...SEARCH_PATHS.map(({ name }) => name),
  ...['XBMLANGPATH', 'XAPPLRESDIR', 'XUSERFILESEARCHPATH', 'HOME', 'USER', 'LANG', 'TZ'],
];

/** The variables that change so that those of CDE's folders which exist are searched, after the user's own. */
export function desktopVariables(
  current: (name: string) => string | undefined,
  exists: (path: string) => boolean,
): Map<string, string> {
  const changes = new Map<string, string>();
  const extend = (name: string, entries: string[], usual?: string): void => {
    const present = (current(name) || usual)?.split(':') ?? [];
    const missing = entries.filter((entry) => !present.includes(entry));
    if (missing.length > 0) changes.set(name, [...present, ...missing].join(':'));
  };
  const roots = ROOTS.filter(exists);
  if (roots.length > 0 && exists(PROGRAMS)) extend('PATH', [PROGRAMS]);
  for (const { name, folder, files, usual } of SEARCH_PATHS) {
    const folders = roots.map((root) => `${root}/${folder}`).filter(exists);
    const languages = folders.flatMap((path) => [`${path}/%L`, `${path}/C`]);
    const entries = languages.flatMap((path) => files.map((file) => `${path}/${file}`));
    extend(name, entries, usual);
  }
  return changes;
}

export function exportDesktopVariables(task: Task): void {
  const current = (name: string): string | undefined => (name === 'PATH' ? searchPath(task) : setting(task, name));
  for (const [name, value] of desktopVariables(current, (path) => statPath(task, path) !== undefined)) {
    const variable = task.globals.get(name);
    variable.value = value;
    variable.flags |= Flag.Export;
  }
}

/** The package's copy of a file that scripts load from CDE, where CDE's is absent. */
export function standInFor(task: Task, path: string): string | undefined {
  return path === FUNCTIONS && !statPath(task, path) ? packagePath('lib', 'DtFuncs.dtsh') : undefined;
}

/** Tells when the process's environment is out of date. Comparing all of it would cost more than most commands do. */
export class EnvironmentWatch {
  private readonly seen: (string | undefined)[] = [];
  private globals: Variable[] | undefined = undefined;

  hasChanged(task: Task): boolean {
    this.globals ??= CONSULTED.map((name) => task.globals.get(name));
    const { scope } = task;
    let changed = false;
    for (let index = 0; index < CONSULTED.length; index++) {
      const variable = scope.find(this.globals[index]);
      const value = variable.flags & Flag.Export ? readText(task, variable) : undefined;
      if (value === this.seen[index]) continue;
      changed = true;
      this.seen[index] = value;
    }
    return changed;
  }
}
