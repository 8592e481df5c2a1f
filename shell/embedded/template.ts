// The work of `$`. A template is compiled once; each use links it to variables of its own that hold the values.
import { ksh } from '../../compiler/index.ts';
import { ScriptSyntaxError } from '../../vm/bytecode/compiler.ts';
import type { Machine } from '../../vm/machine.ts';
import { CodeFrame, FrameKind } from '../../vm/tasks/frame.ts';
import { Routine } from '../../vm/tasks/routine.ts';
import type { Task } from '../../vm/tasks/task.ts';
import { findVariable } from '../../vm/variables/names.ts';
import { resolve } from '../../vm/variables/structure.ts';
import { Flag, Variable, Vector } from '../../vm/variables/variable.ts';
import { expect, wordText } from './arguments.ts';
import type { Work } from './run.ts';
import { syntaxFailure } from './scripts.ts';

type Compiled = ReturnType<ReturnType<typeof ksh>['withHoles']>;

/** The escapes without which JavaScript could not hold the text. All others are the shell's. */
const ESCAPE = /\\(\\|`|\$(?=\{))/g;

function variableHolding(name: string, words: readonly string[], joined: boolean): Variable {
  const variable = new Variable(name, undefined, 0, joined ? 0 : Flag.Array);
  const element = (word: string, index: number): Variable =>
    Object.assign(new Variable(index, variable, 0, Flag.Element), { value: word });
  variable.value = joined ? words.join(' ') : new Vector(0, words.map(element), words.length);
  return variable;
}

function isAssociative(task: Task, name: string, { raw }: TemplateStringsArray): boolean {
  const variable = findVariable(task, name);
  if (variable && resolve(task, variable).array?.associative) return true;
  return new RegExp(`typeset\\s+-\\w*A[^;\\n]*\\s${name}\\b`).test(raw.join(''));
}

export class Templates {
  private readonly compiled = new WeakMap<TemplateStringsArray, Compiled & { generation: number }>();

  constructor(private readonly machine: Machine) {}

  private compile(text: TemplateStringsArray): Compiled {
    const { commands, parseContext } = this.machine;
    const generation = commands.syntaxGeneration * 2 + Number(parseContext.posix());
    let entry = this.compiled.get(text);
    if (entry?.generation !== generation) {
      const pieces = text.raw.map((piece) => piece.replace(ESCAPE, '$1'));
      entry = { ...ksh().withHoles(pieces, parseContext), generation };
      this.compiled.set(text, entry);
    }
    return entry;
  }

  work(text: TemplateStringsArray, values: readonly unknown[]): Work {
    expect(text?.raw?.length === values.length + 1, '$', 'used as the tag of a template');
    const words = values.map((value, hole) => [value].flat().map((word) => wordText(word, `value ${hole + 1}`)));
    const isNumber = values.map((value) => typeof value === 'bigint' || Number.isFinite(value));
    const { machine } = this;
    const compile = (): Compiled => this.compile(text);
    return function* (task, run) {
      let compiled: Compiled;
      try {
        compiled = compile();
      } catch (error) {
        if (error instanceof ScriptSyntaxError) return syntaxFailure(error, run.name);
        throw error;
      }
      for (const { hole, array } of compiled.evaluated) {
        if (isNumber[hole] || (array !== undefined && isAssociative(task, array, text))) continue;
        return new TypeError(`value ${hole + 1} must be a number, as it is used in arithmetic`);
      }
      const get = (name: string): Variable => {
        const found = compiled.variables.get(name);
        return found ? variableHolding(name, words[found.hole], found.joined) : machine.globals.get(name);
      };
      const routine = new Routine(compiled.chunk, { globals: { get }, commands: machine.commands }, run.name);
      machine.scriptName = run.name;
      return (yield CodeFrame.within(task, FrameKind.Script, routine)) as number;
    };
  }
}
