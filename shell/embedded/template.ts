// The work of `$`. A template is compiled once, and its values fill the holes.
import { type ChunkWithHoles, ScriptSyntaxError } from '../../vm/bytecode/compiler.ts';
import { holeCompiler, linkHoles, misusedHole } from '../../vm/commands/holes.ts';
import type { Machine } from '../../vm/machine.ts';
import { CodeFrame, FrameKind } from '../../vm/tasks/frame.ts';
import { expect, wordText } from './arguments.ts';
import type { Work } from './run.ts';
import { syntaxFailure } from './scripts.ts';

/** The escapes without which JavaScript could not hold the text. All others are the shell's. */
const ESCAPE = /\\(\\|`|\$(?=\{))/g;

export class Templates {
  private readonly compilers = new WeakMap<TemplateStringsArray, () => ChunkWithHoles>();

  constructor(private readonly machine: Machine) {}

  private compilerFor(text: TemplateStringsArray): () => ChunkWithHoles {
    let compile = this.compilers.get(text);
    if (compile === undefined) {
      const pieces = text.raw.map((piece) => piece.replace(ESCAPE, '$1'));
      compile = holeCompiler(this.machine, pieces);
      this.compilers.set(text, compile);
    }
    return compile;
  }

  work(text: TemplateStringsArray, values: readonly unknown[]): Work {
    expect(text?.raw?.length === values.length + 1, '$', 'used as the tag of a template');
    const words = values.map((value, hole) => [value].flat().map((word) => wordText(word, `value ${hole + 1}`)));
    const isNumber = values.map((value) => typeof value === 'bigint' || Number.isFinite(value));
    const { machine } = this;
    const compile = this.compilerFor(text);
    return function* (task, run) {
      let compiled: ChunkWithHoles;
      try {
        compiled = compile();
      } catch (error) {
        if (error instanceof ScriptSyntaxError) return syntaxFailure(error, run.name);
        throw error;
      }
      const misused = misusedHole(task, compiled, text.raw.join(''), (hole) => isNumber[hole]);
      if (misused !== undefined)
        return new TypeError(`value ${misused + 1} must be a number, as it is used in arithmetic`);
      machine.scriptName = run.name;
      return (yield CodeFrame.within(task, FrameKind.Script, linkHoles(machine, compiled, words, run.name))) as number;
    };
  }
}
