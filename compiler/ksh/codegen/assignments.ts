// Compiles assignments, alone or as the operands of a declaration command.
import { Label, type Operand } from '../../emitter.ts';
import {
  type Assignment,
  bareText,
  type Command,
  type Initializer,
  type Reference,
  type Word,
} from '../syntax/tree.ts';
import { generateReference, generateScalar, generateWord } from './expansions.ts';
import { generateFields } from './fields.ts';
import { TESTED, type Unit } from './unit.ts';

/** In the body of a compound variable, the names that are assigned are its members. */
function generateTarget(unit: Unit, target: Reference): Operand {
  const inCompound =
    unit.body.kind === 'compound' &&
    !target.name.startsWith('.') &&
    (target.name !== '_' || target.selectors.length === 0);
  return generateReference(unit, target, inCompound ? unit.out.value('Enclosing') : undefined);
}

function generateInitializer(unit: Unit, value: Initializer): Operand {
  const { out } = unit;
  if (value.kind === 'scalar') return generateScalar(unit, value.word);
  if (value.kind === 'compound') return unit.block(value.body, TESTED, 'compound');
  if (value.items.length === 0) return out.value('EmptyInitializer');
  const items = out.value('NewList');
  for (const { selectors, append, indexed, value: item } of value.items) {
    out.scoped(() => {
      if (selectors.length === 0 && item.kind === 'scalar') {
        generateFields(unit, [item.word], items);
        return;
      }
      const [first, ...deeper] = selectors;
      let key = first && 'subscript' in first ? generateWord(unit, first.subscript) : unit.nothing;
      if (deeper.length > 0) key = out.value('Pair', key, generateName(unit, { name: '_', selectors: deeper }));
      out.effect(
        append ? 'AddAppendedItem' : indexed ? 'AddArrayItem' : 'AddItem',
        items,
        key,
        generateInitializer(unit, item),
      );
    });
  }
  return items;
}

/** The body of a compound variable read as words, if it can be: `(key=value other)`. */
function asWords(body: Command): Word[] | undefined {
  const words: Word[] = [];
  for (const command of body.kind === 'sequence' ? body.commands : [body]) {
    if (command.kind !== 'simple' || command.redirections.length > 0 || !command.words.every(Array.isArray))
      return undefined;
    for (const { target, append, value } of command.assignments) {
      if (value.kind !== 'scalar' || target.selectors.length > 0) return undefined;
      words.push([{ kind: 'text', text: `${target.name}${append ? '+' : ''}=`, quoted: true }, ...value.word]);
    }
    if (words.length === 0) return undefined;
    words.push(...(command.words as Word[]));
  }
  return words;
}

/** `name+=(key=value)` adds words to an array of words, and a compound value to anything else. */
function generateAppendedBody(unit: Unit, { target, value }: Assignment, body: Command, words: Word[]): void {
  const { out } = unit;
  const [compound, ready] = [new Label(), new Label()];
  const variable = generateTarget(unit, target);
  const hasOtherWords = body.kind === 'simple' && body.words.length > 0;
  out.emit('JumpUnless', compound, out.value('HoldsWords', variable, out.flag(hasOtherWords)));
  const initializer = generateFields(unit, words);
  out.emit('Jump', ready);
  out.place(compound);
  out.emit('Move', initializer, generateInitializer(unit, value));
  out.place(ready);
  out.effect('Initialize', variable, initializer, out.flag(true));
}

/** Given a label, it is an assignment for one command only, and goes there if it fails. */
export function generateAssignment(unit: Unit, assignment: Assignment, failed?: Label): void {
  const { out } = unit;
  const { target, append, value } = assignment;
  const words = append && value.kind === 'compound' && asWords(value.body);
  if (words) {
    generateAppendedBody(unit, assignment, value.body, words);
    return;
  }
  const operand = generateInitializer(unit, value);
  if (value.kind !== 'scalar') out.effect('Initialize', generateTarget(unit, target), operand, out.flag(append));
  else if (failed)
    out.emit(
      'JumpUnless',
      failed,
      out.value('AssignTemporary', generateTarget(unit, target), operand, out.flag(append)),
    );
  else if (append) out.effect('Append', generateTarget(unit, target), operand);
  else if (target.selectors.length > 0 || unit.body.kind === 'compound')
    out.effect('Assign', generateTarget(unit, target), operand);
  else out.emit('SetVar', out.variable(target.name), operand);
}

/** The name as the text that a builtin will parse. */
function generateName(unit: Unit, { name, selectors }: Reference): Operand {
  const { out } = unit;
  let text = out.constant(name);
  const add = (operand: Operand): void => {
    text = out.value('Concat', text, operand);
  };
  for (const selector of selectors) {
    add(out.constant('member' in selector ? `.${selector.member}` : selector.namesMember ? '.[' : '['));
    if ('member' in selector) continue;
    add(out.value('QuoteSubscript', generateWord(unit, selector.subscript)));
    add(out.constant(']'));
  }
  return text;
}

/**
 * Runs a declaration command once for each operand after the first assignment, because in `typeset a=1 b=$a` each
 * value is expanded only when the one before has been assigned.
 */
export function generateDeclaration(unit: Unit, words: readonly (Word | Assignment)[]): void {
  const { out } = unit;
  const firstAssignment = words.findIndex((word) => !Array.isArray(word));
  const head = generateFields(unit, words.slice(0, firstAssignment) as Word[]);
  const done = new Label();
  for (const word of words.slice(firstAssignment)) {
    out.scoped(() => {
      const operands = out.value('NewList');
      let initializer = unit.nothing;
      if (Array.isArray(word)) {
        generateFields(unit, [word], operands);
      } else {
        const name = out.value('Concat', generateName(unit, word.target), out.constant(word.append ? '+=' : '='));
        const value = generateInitializer(unit, word.value);
        if (word.value.kind !== 'scalar') initializer = value;
        out.emit('Push', operands, word.value.kind === 'scalar' ? out.value('Concat', name, value) : name);
      }
      out.effect('Declare', head, operands, initializer);
      out.emit('JumpFail', done);
    });
  }
  out.place(done);
}

/**
 * Compiles `typeset [-i|-l|-n|-u] name[=word] ...`, which opens most functions, with no builtin call. No function can
 * take the name of a special builtin, so this needs no guard. Tells whether the command had that shape.
 */
export function generateLocals(unit: Unit, words: readonly (Word | Assignment)[]): boolean {
  const { out } = unit;
  const option = /^-[ilnu]$/.exec(bareText(words[1]) ?? '')?.[0] ?? '';
  const operands = words.slice(option ? 2 : 1);
  const isPlain = (word: Word | Assignment): boolean =>
    Array.isArray(word)
      ? option !== '-n' && /^[A-Za-z_]\w*$/.test(bareText(word) ?? '')
      : word.value.kind === 'scalar' &&
        !word.append &&
        word.target.selectors.length === 0 &&
        word.target.name[0] !== '.';
  if (unit.body.kind !== 'function' || operands.length === 0 || !operands.every(isPlain)) return false;
  for (const word of operands) {
    out.scoped(() => {
      const value = Array.isArray(word) ? unit.nothing : generateInitializer(unit, word.value);
      out.effect(
        'Local',
        out.constant(Array.isArray(word) ? bareText(word) : word.target.name),
        value,
        out.constant(option),
      );
    });
  }
  out.emit('SetStatus', out.constant(0));
  return true;
}
