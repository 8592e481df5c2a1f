import t from 'tap';
import { Parser } from '../compiler/ksh/syntax/parser.ts';
import { Parser as TclParser } from '../compiler/tcl/parser.ts';

// The programs skip this check, to start sooner.
t.doesNotThrow(() => new Parser(true), 'Chevrotain finds the ksh grammar unambiguous with one token of lookahead');
t.doesNotThrow(() => new TclParser(true), 'and the Tcl grammar too');
