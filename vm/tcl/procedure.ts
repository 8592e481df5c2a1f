// Procedures, lambdas and the bodies of methods.
import type { Routine } from '../tasks/routine.ts';
import type { Scalar } from '../value.ts';
import { Variable } from '../variables/variable.ts';
import { ellipsis, raise } from './completion.ts';
import { Role, TclFrame } from './frame.ts';
import { type Interp, SHELL_MARK } from './interp.ts';
import { ProcedureLevel, unbound } from './level.ts';
import { itemsOf, list } from './list.ts';
import type { Namespace } from './namespace.ts';
import { wrongArguments } from './usage.ts';

export interface Parameter {
  readonly name: string;
  readonly fallback: Scalar | undefined;
}

/** Where a script stands in a file. */
export interface Origin {
  readonly file: string;
  readonly line: number;
}

function parseParameter(specifier: Scalar): Parameter {
  const refuse = (message: string): never => raise(message, 'TCL', 'OPERATION', 'PROC', 'FORMALARGUMENTFORMAT');
  const fields = itemsOf(specifier);
  const name = `${fields[0] ?? ''}`;
  if (fields.length > 2) refuse(`too many fields in argument specifier "${specifier}"`);
  if (name === '') refuse('argument with no name');
  if (/\(.*\)$/s.test(name)) refuse(`formal parameter "${name}" is an array element`);
  if (name.includes('::')) refuse(`formal parameter "${name}" is not a simple name`);
  return { name, fallback: fields[1] };
}

export class Procedure {
  readonly parameters: readonly Parameter[];
  /** The last parameter is `args`. */
  readonly variadic: boolean;
  /** These three are filled in by the first call. */
  routine: Routine | undefined = undefined;
  readonly slotOf = new Map<string, number>();
  parameterSlots: number[] = [];
  /** For each slot, the name of a local or the stand-in for a qualified name. */
  private layout: (string | Variable)[] = [];
  origin: Origin | undefined = undefined;
  /** The text of the lambda that it is, if it is one. */
  lambda: Scalar | undefined = undefined;

  constructor(
    parameters: Scalar,
    readonly body: Scalar,
  ) {
    this.parameters = itemsOf(parameters).slice().map(parseParameter);
    this.variadic = this.parameters.at(-1)?.name === 'args';
  }

  describe({ name }: ProcedureLevel): string {
    return `${this.lambda ? 'lambda term' : 'procedure'} "${ellipsis(`${this.lambda ?? name}`, 60)}"`;
  }

  accepts(count: number): boolean {
    const { parameters } = this;
    for (let index = count; index < parameters.length; index++)
      if (parameters[index].fallback === undefined) return false;
    return count <= parameters.length;
  }

  compiled(interp: Interp): Routine {
    return this.routine ?? this.compile(interp);
  }

  private compile(interp: Interp): Routine {
    const text = `${this.body}`;
    const routine = interp.runtime.compile(text.startsWith(SHELL_MARK) ? `${list(['::eval', text])}` : text, 'body');
    const names = [...new Set([...routine.chunk.variables, ...this.parameters.map(({ name }) => name)])];
    this.layout = names.map((name, slot) => {
      if (name.includes('::')) return unbound(name);
      this.slotOf.set(name, slot);
      return name;
    });
    this.parameterSlots = this.parameters.map(({ name }) => names.indexOf(name));
    this.routine = routine;
    return routine;
  }

  private wrongArguments(name: Scalar, skipped: Scalar[]): never {
    const shown = this.parameters.map(({ name, fallback }) => (fallback === undefined ? name : `?${name}?`));
    const rest = shown.at(-1) === 'args' ? '?arg ...?' : '';
    if (rest !== '') shown.pop();
    return wrongArguments(name, rest, [...(this.lambda ? ['lambdaExpr'] : skipped), ...shown]);
  }

  /** The frame of a call. The first `skipped` arguments are not for the parameters. */
  frame(interp: Interp, space: Namespace, name: Scalar, args: Scalar[], skipped = 0, from = interp.level): TclFrame {
    const routine = this.compiled(interp);
    const { layout, parameters, parameterSlots } = this;
    const { epoch } = interp.machine.versions;
    const slots = layout.slice() as Variable[];
    for (let slot = 0; slot < layout.length; slot++) {
      const entry = layout[slot];
      if (typeof entry === 'string') slots[slot] = new Variable(entry, undefined, epoch);
    }
    const fixed = this.variadic ? parameters.length - 1 : parameters.length;
    if (this.variadic) slots[parameterSlots[fixed]].value = list(args.slice(skipped + fixed));
    else if (args.length - skipped > fixed) this.wrongArguments(name, args.slice(0, skipped));
    // Backwards, so that of two parameters with one name the first counts.
    for (let index = fixed - 1; index >= 0; index--) {
      const value = skipped + index < args.length ? args[skipped + index] : parameters[index].fallback;
      slots[parameterSlots[index]].value = value ?? this.wrongArguments(name, args.slice(0, skipped));
    }
    return new TclFrame(routine, new ProcedureLevel(interp, space, from, name, args, this, slots), Role.Body);
  }
}
