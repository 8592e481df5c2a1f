// The builtins of ksh93.
import { commandSet } from '../builtin.ts';
import { aliasBuiltins } from './alias.ts';
import { commandBuiltins } from './command.ts';
import { controlBuiltins } from './control.ts';
import { directoryBuiltins } from './directory.ts';
import { jobBuiltins } from './jobs.ts';
import { echo, print } from './print.ts';
import { setBuiltins } from './set.ts';
import { testBuiltins } from './test.ts';
import { trap } from './trap.ts';
import { typesetBuiltins } from './typeset/index.ts';

export const kshCommands = commandSet([
  ...aliasBuiltins,
  ...commandBuiltins,
  ...controlBuiltins,
  ...directoryBuiltins,
  ...jobBuiltins,
  ...setBuiltins,
  ...testBuiltins,
  ...typesetBuiltins,
  echo,
  print,
  trap,
]);
