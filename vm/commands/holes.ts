// Runs shell code that has holes for values. The code is compiled once; each use links it to variables of its own.
import type { ChunkWithHoles } from '../bytecode/compiler.ts';
import type { Machine } from '../machine.ts';
import { Routine } from '../tasks/routine.ts';
import type { Task } from '../tasks/task.ts';
import { findVariable } from '../variables/names.ts';
import { resolve } from '../variables/structure.ts';
import { Flag, Variable, Vector } from '../variables/variable.ts';

/** Compiles the text with a hole between each two pieces: on first use, and again if aliases or types have changed. */
export function holeCompiler(machine: Machine, pieces: readonly string[]): () => ChunkWithHoles {
  const { commands, parseContext, host } = machine;
  let known: { generation: number; compiled: ChunkWithHoles } | undefined;
  return () => {
    const generation = commands.syntaxGeneration * 2 + Number(parseContext.posix());
    if (known?.generation !== generation)
      known = { generation, compiled: host.compiler.withHoles(pieces, parseContext) };
    return known.compiled;
  };
}

function isAssociative(task: Task, name: string, source: string): boolean {
  const variable = findVariable(task, name);
  if (variable && resolve(task, variable).array?.associative) return true;
  return new RegExp(`typeset\\s+-\\w*A[^;\\n]*\\s${name}\\b`).test(source);
}

/** The first hole whose value would be evaluated as arithmetic, though it is no number. */
export function misusedHole(
  task: Task,
  { evaluated }: ChunkWithHoles,
  source: string,
  isNumber: (hole: number) => boolean,
): number | undefined {
  return evaluated.find(({ hole, array }) => !isNumber(hole) && !(array && isAssociative(task, array, source)))?.hole;
}

function fill(variable: Variable, words: readonly string[], joined: boolean): Variable {
  const isScalar = joined || words.length === 1;
  const element = (word: string, index: number): Variable =>
    Object.assign(new Variable(index, variable, 0, Flag.Element), { value: word });
  variable.flags = isScalar ? 0 : Flag.Array;
  variable.value = isScalar ? words.join(' ') : new Vector(0, words.map(element), words.length);
  return variable;
}

/** `words` are those of each hole. */
export function linkHoles(
  { globals, commands }: Machine,
  { chunk, variables }: ChunkWithHoles,
  words: readonly (readonly string[])[],
  file?: string,
): Routine {
  const get = (name: string): Variable => {
    const found = variables.get(name);
    return found ? fill(new Variable(name, undefined, 0), words[found.hole], found.joined) : globals.get(name);
  };
  return new Routine(chunk, { globals: { get }, commands }, file);
}

/** Gives new values to code that `linkHoles` has linked. Nothing may still be using the old ones. */
export function refillHoles(
  routine: Routine,
  { variables }: ChunkWithHoles,
  words: readonly (readonly string[])[],
): Routine {
  for (const variable of routine.globals) {
    const found = variables.get(variable.key as string);
    if (found) fill(variable, words[found.hole], found.joined);
  }
  return routine;
}
