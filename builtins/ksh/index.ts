// The builtins of ksh93.
import { commandSet } from '../builtin.ts';
import { aliasBuiltins } from './alias.ts';
import { commandBuiltins } from './command.ts';
import { controlBuiltins } from './control.ts';
import { directoryBuiltins } from './directory.ts';
import { getopts } from './getopts/index.ts';
import { historyBuiltins } from './hist.ts';
import { jobBuiltins } from './jobs.ts';
import { killBuiltins } from './kill.ts';
import { printBuiltins } from './print.ts';
import { read } from './read/index.ts';
import { resourceBuiltins } from './resources.ts';
import { setBuiltins } from './set.ts';
import { sleep } from './sleep.ts';
import { testBuiltins } from './test.ts';
import { trap } from './trap.ts';
import { typesetBuiltins } from './typeset/index.ts';

export const kshCommands = commandSet([
  ...aliasBuiltins,
  ...commandBuiltins,
  ...controlBuiltins,
  ...directoryBuiltins,
  ...historyBuiltins,
  ...jobBuiltins,
  ...killBuiltins,
  ...printBuiltins,
  ...resourceBuiltins,
  ...setBuiltins,
  ...testBuiltins,
  ...typesetBuiltins,
  getopts,
  read,
  sleep,
  trap,
]);
