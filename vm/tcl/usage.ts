// "wrong # args", in the words that the script used.
import { quoteElement } from '../text/tcl-list.ts';
import { Form, type Scalar } from '../value.ts';
import { raise } from './completion.ts';

/** The name by which one command calls another on a script's behalf, as an ensemble does. */
export class Relayed extends Form {
  constructor(
    private readonly name: Scalar,
    /** The name and arguments of the first command that this one stands for. */
    readonly caller: Scalar,
    readonly consumed: readonly Scalar[],
    /** How many of this command's arguments the script did not write. */
    readonly inserted = 0,
  ) {
    super();
  }

  override toString(): string {
    return `${this.name}`;
  }
}

/** The words of a call as the script wrote them, as far as that is known. */
export function spoken(name: Scalar, args: readonly Scalar[]): Scalar[] {
  if (!(name instanceof Relayed) || args.length < name.inserted) return [name, ...args];
  return spoken(name.caller, [...name.consumed, ...args.slice(name.inserted)]);
}

function usageText(name: Scalar, rest: string, args: readonly Scalar[] = []): string {
  const words = spoken(name, args).map((word) => quoteElement(`${word}`));
  return (rest === '' ? words : [...words, rest]).join(' ');
}

/** `args` are the leading arguments that were right, and `rest` describes the others. */
export function wrongArguments(name: Scalar, rest: string, args: readonly Scalar[] = []): never {
  return raise(`wrong # args: should be "${usageText(name, rest, args)}"`, 'TCL', 'WRONGARGS');
}
