import type { Compiler } from '../vm/bytecode/compiler.ts';
import { generateLiteralExpression } from './arithmetic/codegen.ts';
import { Emitter } from './emitter.ts';

/** The bundler runs a module that is only `require`d on first use, so bytecode runs without Chevrotain. */
export const ksh = (): typeof import('./ksh/index.ts') => require('./ksh/index.ts');
export const tcl = (): typeof import('./tcl/index.ts') => require('./tcl/index.ts');

export const compiler: Compiler = {
  tcl,
  commands: (source, context) => ksh().commands(source, context),
  script: (source, context) => ksh().script(source, context),
  template: (text, context) => ksh().template(text, context),
  withHoles: (pieces, context) => ksh().withHoles(pieces, context),
  arithmetic(text) {
    const out = new Emitter();
    out.emit('Return', generateLiteralExpression(out, text));
    return out.finish();
  },
};
