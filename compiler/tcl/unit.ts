// Generates the code of scripts, commands and words. Each result goes to an operand that the caller is given back.

import type { Chunk } from '../../vm/bytecode/chunk.ts';
import type { Guard, Region, TclMode } from '../../vm/bytecode/tcl.ts';
import { LIMITS } from '../../vm/limits.ts';
import { parseCanonicalInteger } from '../../vm/text/numbers.ts';
import { Emitter, Label, type Operand } from '../emitter.ts';
import { Lexer } from './lexer.ts';
import { parse } from './parser.ts';
import { type Command, literalText, type Part, TclSyntaxError, type Word } from './tree.ts';

/** Compiles a command's arguments inline, with the result in `target` or a constant. Gives nothing to decline. */
export type Inliner = (unit: Unit, args: readonly Word[], target: Operand) => Operand | undefined;

export interface Loop {
  readonly exit: Label;
  readonly next: Label | undefined;
}

/** A variable, and the element of it if one is named. */
export interface Place {
  readonly slot: number;
  readonly element: Operand | undefined;
}

/** As a target: the result will not be used. It is the emitter's scratch register, so nothing can be kept in it. */
export const UNWANTED = 0;

export class Unit {
  readonly out = new Emitter();
  readonly nothing = this.out.constant(undefined);
  readonly empty = this.out.constant('');
  /** The loop that `break` can jump out of, unless something on the way would catch it. */
  loop: Loop | undefined = undefined;
  /** `return` can leave the frame at once. */
  returnsDirectly: boolean;
  /** The commands here stand directly in a main program. */
  direct: boolean;
  /** How many scripts the one that is being compiled lies in. */
  private depth = 0;
  /** The literal scripts that commands here will compile when they run. */
  readonly scripts: { text: string; mode: TclMode }[] = [];
  private readonly regions: Region[] = [];
  private readonly guards: Guard[] = [];
  /** The commands that the current statement has compiled inline. */
  private assumed: Set<number> | undefined = undefined;

  constructor(
    readonly mode: TclMode,
    private readonly inliners: ReadonlyMap<string, Inliner>,
  ) {
    this.returnsDirectly = mode === 'body';
    this.direct = mode === 'main';
  }

  finish(source: string, result: Operand): Chunk {
    this.out.emit('Return', result);
    // An exception that ends the frame normally, such as `return`, lands here with its result in register 0.
    this.out.emit('Return', 0);
    return { ...this.out.finish(), tcl: { source, regions: this.regions, guards: this.guards } };
  }

  /** Notes what an exception means in the code from `start` to `end`. */
  region<Kind extends Region>(start: number, region: Omit<Kind, 'start' | 'end'>, end = this.out.offset): void {
    this.regions.push({ start, end, ...region } as unknown as Region);
  }

  with<Result>(changes: Partial<Pick<Unit, 'loop' | 'returnsDirectly' | 'direct'>>, generate: () => Result): Result {
    const { loop, returnsDirectly, direct } = this;
    Object.assign(this, changes);
    const result = generate();
    Object.assign(this, { loop, returnsDirectly, direct });
    return result;
  }

  literal(text: string): Operand {
    return this.out.constant(parseCanonicalInteger(text) ?? text);
  }

  move(target: Operand, source: Operand): Operand {
    if (source !== target && target !== UNWANTED) this.out.emit('Move', target, source);
    return target;
  }

  raise({ message, errorCode }: TclSyntaxError, context = ''): Operand {
    const { out } = this;
    out.effect('TclRaise', out.constant(message), out.constant(errorCode), out.constant(context));
    return this.empty;
  }

  script(text: string, line: number, target: Operand): Operand {
    const lexer = new Lexer(text, line);
    const commands: Command[] = [];
    let fault: TclSyntaxError | undefined;
    try {
      for (let tokens = lexer.nextCommand(); tokens; tokens = lexer.nextCommand())
        commands.push(parse(tokens).command());
    } catch (error) {
      if (!(error instanceof TclSyntaxError)) throw error;
      fault = error;
    }
    if (++this.depth > LIMITS.tclBodies) throw new RangeError('commands are nested too deeply');
    for (const command of commands) this.statement(command, command === commands.at(-1) ? target : UNWANTED);
    this.depth--;
    if (fault === undefined) return commands.length > 0 ? target : this.empty;
    const start = this.out.offset;
    this.raise(fault);
    this.commandRegion(start, { text: text.slice(lexer.commandStart, fault.offset + 1), line: lexer.commandLine });
    return this.empty;
  }

  /** A command under a guard, which runs its text instead if a command that was compiled inline has changed. */
  private statement(command: Command, target: Operand): void {
    const { out, assumed: outer } = this;
    const guard = { commands: [] as number[], text: command.text };
    const end = new Label();
    const mayInline = this.inlinerFor(command.words) !== undefined || command.text.includes('[');
    if (mayInline && this.mode !== 'statement') out.emit('Guard', target, end, this.guards.push(guard) - 1);
    this.assumed = new Set();
    this.move(target, this.command(command, target));
    guard.commands = [...this.assumed];
    this.assumed = outer;
    out.place(end);
  }

  private commandRegion(start: number, { text, line }: Pick<Command, 'text' | 'line'>, bracketed = false): void {
    this.regions.push({ kind: 'command', start, end: this.out.offset, text, line, direct: this.direct, bracketed });
  }

  private command(command: Command, target: Operand, bracketed = false): Operand {
    const { out } = this;
    const { offset, position } = out;
    let result = target;
    out.position = { line: command.line, column: 1 };
    out.scoped(() => {
      result = this.inline(command.words, target) ?? this.call(command.words, target);
    });
    out.position = position;
    this.commandRegion(offset, command, bracketed);
    return result;
  }

  private inlinerFor(words: readonly Word[]): Inliner | undefined {
    if (this.mode === 'statement' || words.some((word) => word.expands)) return undefined;
    return this.inliners.get(literalText(words[0])?.replace(/^::/, '') ?? '');
  }

  private inline(words: readonly Word[], target: Operand): Operand | undefined {
    const result = this.inlinerFor(words)?.(this, words.slice(1), target);
    if (result !== undefined) this.assumed?.add(this.out.command(literalText(words[0]) as string));
    return result;
  }

  private call(words: readonly Word[], target: Operand): Operand {
    const { out } = this;
    const name = literalText(words[0]) ?? `$${out.offset}`;
    this.noteScript(name, words);
    if (!words.some((word) => word.expands)) {
      return this.invoke(name, words.length, target, (index, register) => this.parts(words[index].parts, register));
    }
    const list = out.value('NewList');
    for (const word of words)
      out.scoped(() => out.effect(word.expands ? 'TclExpand' : 'TclPush', list, this.word(word)));
    out.emit('InvokeList', target, out.command(name), list);
    return target;
  }

  private noteScript(name: string, words: readonly Word[]): void {
    if (words.length !== 4) return;
    const mode = name === 'proc' ? 'body' : name === 'namespace' && literalText(words[1]) === 'eval' && 'script';
    const text = mode ? literalText(words[3]) : undefined;
    if (mode && text !== undefined) this.scripts.push({ text, mode });
  }

  /** Calls the command whose `count` words `generate` gives. */
  invoke(name: string, count: number, target: Operand, generate: (index: number, into: Operand) => Operand): Operand {
    const { out } = this;
    const registers = Array.from({ length: count }, () => out.register());
    registers.forEach((register, index) => {
      out.scoped(() => this.move(register, generate(index, register)));
    });
    out.emit('Invoke', target, out.command(name), registers[0], count);
    return target;
  }

  word({ parts }: Pick<Word, 'parts'>): Operand {
    const text = literalText({ parts });
    return text === undefined ? this.parts(parts, this.out.register()) : this.literal(text);
  }

  parts(parts: readonly Part[], target: Operand): Operand {
    if (parts.length === 0) return this.empty;
    const first = this.part(parts[0], target);
    for (let index = 1; index < parts.length; index += 2) {
      this.out.scoped(() => {
        const second = this.word({ parts: [parts[index]] });
        const third = this.word({ parts: parts.slice(index + 1, index + 2) });
        this.out.emit('TclConcat', target, index === 1 ? first : target, second, third);
      });
    }
    return parts.length === 1 ? first : target;
  }

  private part(part: Part, target: Operand): Operand {
    if (typeof part === 'string') return this.literal(part);
    if (part.kind === 'script')
      return part.commands.reduce((_, command) => this.command(command, target, true), this.empty);
    const { name, index } = part;
    const place = index ? { slot: this.out.variable(name), element: this.word({ parts: index }) } : this.named(name);
    return this.read(place, target);
  }

  named(name: string): Place {
    const open = name.endsWith(')') ? name.indexOf('(') : -1;
    if (open < 0) return { slot: this.out.variable(name), element: undefined };
    return { slot: this.out.variable(name.slice(0, open)), element: this.out.constant(name.slice(open + 1, -1)) };
  }

  /** The place that a word names, unless even its variable is known only at run time. */
  place(word: Word): Place | undefined {
    const text = literalText(word);
    if (text !== undefined) return this.named(text);
    const [first, ...middle] = word.parts;
    const last = middle.pop();
    if (typeof first !== 'string' || typeof last !== 'string' || !first.includes('(') || !last.endsWith(')')) {
      return undefined;
    }
    const open = first.indexOf('(');
    const parts = [first.slice(open + 1), ...middle, last.slice(0, -1)].filter((part) => part !== '');
    return { slot: this.out.variable(first.slice(0, open)), element: this.word({ parts }) };
  }

  /** The first two operands of a service that works on a place. */
  operands({ slot, element }: Place): [variable: Operand, element: Operand] {
    return [this.out.value('Ref', slot), element ?? this.nothing];
  }

  read(place: Place, target: Operand): Operand {
    if (place.element === undefined) this.out.emit('TclGet', target, place.slot);
    else this.out.emit('TclRead', target, ...this.operands(place));
    return target;
  }

  write(place: Place, value: Operand, target: Operand = UNWANTED): Operand {
    if (place.element === undefined) this.out.emit('TclSet', target, place.slot, value);
    else this.out.emit('TclWrite', target, ...this.operands(place), value);
    return target;
  }
}
