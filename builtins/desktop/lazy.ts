// The bundler runs a module that is only `require`d on first use, so a script pays for the desktop only if it uses it.
import { motif } from '../../native/motif/index.ts';
import type { CommandSet } from '../../vm/commands/table.ts';
import { namesOf } from '../motif/rows.ts';

export const desktop = (): typeof import('./index.ts') => require('./index.ts');

/** Every desktop command's name has this shape, and few other names do. */
export const DESKTOP_NAME = /^(Dt(Action|Db|Dts|Help|Session|Wsm)|cat(open|gets|close)$|tt(dt|tk)?_)/;

export const desktopCommands: CommandSet = {
  find: (name) => (DESKTOP_NAME.test(name) ? desktop().desktopBuiltin(name) : undefined),
  names: () => desktop().DESKTOP_ROWS.flatMap(namesOf),
  suggest: (name) => (DESKTOP_NAME.test(name) && motif()?.suggest(name, [...desktopCommands.names()])) || undefined,
};
