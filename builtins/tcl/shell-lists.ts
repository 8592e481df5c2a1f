// Lists in the shell's quoting, which Tcl's commands take from shell code under `tksh_info listmode ksh`.

import { list } from '../../vm/tcl/list.ts';
import { expandAnsiC } from '../../vm/text/escapes.ts';
import { wordsOf } from '../../vm/text/words.ts';
import type { Scalar } from '../../vm/value.ts';

/** Which argument of each command is the list that it splits. A negative place counts from the end. */
const LIST_PLACES = new Map(
  Object.entries({
    ...{ join: 0, lassign: 0, lindex: 0, linsert: 0, llength: 0, lrange: 0, lreplace: 0, lreverse: 0 },
    ...{ foreach: 1, lmap: 1, lsearch: -2, lsort: -1 },
  }),
);

const QUOTED = /\\(.)|\$'((?:\\.|[^'\\])*)'|'([^']*)'|"((?:\\.|[^"\\])*)"/gs;

function unquoted(word: string): string {
  return word.replace(QUOTED, (_, escaped, ansiC, single, double) => {
    if (ansiC !== undefined) return expandAnsiC(ansiC);
    return escaped ?? single ?? double.replace(/\\([$`"\\])/g, '$1');
  });
}

/** Only takes the quotes off: nothing is expanded or run. */
export function splitShellList(text: string): string[] {
  return wordsOf(text).map(unquoted);
}

/** The arguments of a Tcl command, with the one that it splits made a Tcl list. */
export function withShellList(command: string, args: string[]): Scalar[] {
  const place = LIST_PLACES.get(command);
  const text = place === undefined ? undefined : args.at(place);
  return text === undefined ? args : (args as Scalar[]).with(place as number, list(splitShellList(text)));
}
