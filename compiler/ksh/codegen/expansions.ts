// Compiles words to single values: text, patterns and numbers. Splitting into fields is in fields.ts.
import { quotePattern, quoteRegex } from '../../../vm/pattern/quoting.ts';
import { parseCanonicalInteger } from '../../../vm/text/numbers.ts';
import {
  ExpressionGenerator,
  fillHoles,
  generateLiteralExpression,
  generateLiteralSubscript,
} from '../../arithmetic/codegen.ts';
import { ExpressionError, HOLE, parseExpression, withoutHoles } from '../../arithmetic/parser.ts';
import { Label, type Operand } from '../../emitter.ts';
import {
  type Command,
  type Joiner,
  literalText,
  type Modifier,
  type Parameter,
  type Part,
  type Reference,
  type Text,
  type Word,
} from '../syntax/tree.ts';
import { FINAL, PLAIN, type Unit } from './unit.ts';

/** What a value is for, which decides how its quoted parts are protected. */
export type Purpose = 'text' | 'pattern' | 'regex' | 'replacement';

const QUOTING = { pattern: 'QuotePattern', regex: 'QuoteRegex', replacement: 'QuoteReplacement' } as const;

export type Default = Modifier & { kind: 'default' };

export function generateWord(unit: Unit, word: Word, purpose: Purpose = 'text'): Operand {
  const { out } = unit;
  const pieces: (Operand | string)[] = [];
  let literal = '';
  for (const part of word) {
    if (part.kind === 'text') {
      const text = protectText(part, purpose, literal);
      literal += text;
      if (typeof pieces.at(-1) === 'string') pieces.push(pieces.pop() + text);
      else pieces.push(text);
    } else {
      pieces.push(generateJoined(unit, part, purpose));
    }
  }
  const operands = pieces.map((piece) => (typeof piece === 'string' ? out.constant(piece) : piece));
  return operands.length === 0 ? out.constant('') : operands.reduce((left, right) => out.value('Concat', left, right));
}

/** Like `generateWord`, but a literal integer is a number from the start. */
export function generateScalar(unit: Unit, word: Word): Operand {
  const count = literalCount(word);
  return count === undefined ? generateWord(unit, word) : unit.out.constant(count);
}

function protectText({ text, quoted, escaped }: Text, purpose: Purpose, before: string): string {
  if (!quoted || purpose === 'text') return text;
  if (purpose === 'replacement') return escaped && /\d/.test(text) ? `\\${text}` : text.replaceAll('\\', '\\\\');
  const meansMore = escaped && (/\d/.test(text) ? before.includes('(') : /~\([-+\w]*[EXAPG]|\([^)]*$/.test(before));
  if (meansMore) return `\\${text}`;
  return purpose === 'regex' ? quoteRegex(text) : quotePattern(text);
}

/** One expansion as one value, with a list joined. */
function generateJoined(unit: Unit, part: Exclude<Part, Text>, purpose: Purpose): Operand {
  const { out } = unit;
  const finish = (value: Operand): Operand => {
    const joiner = part.kind === 'parameter' ? listJoiner(part) : undefined;
    const joined = joiner ? out.value('Join', value, out.constant(joiner)) : value;
    if (purpose === 'text' || ('quoted' in part && !part.quoted)) return joined;
    return out.value(QUOTING[purpose], joined);
  };
  if (part.kind !== 'parameter' || part.modifier?.kind !== 'default') return finish(generateExpansion(unit, part));
  const result = out.register();
  generateDefault(unit, part, part.modifier, {
    value: (value) => out.emit('Move', result, finish(value)),
    word: (word) => out.emit('Move', result, generateWord(unit, word, purpose)),
  });
  return result;
}

/** `@` or `*`, if the parameter gives a list. */
export function listJoiner({ subject, query }: Parameter): Joiner | undefined {
  return 'joiner' in subject && query !== '#' && query !== '@' ? subject.joiner : undefined;
}

/** Compiles `${name:-word}` and its kin, handing whichever outcome applies to `deliver`. */
export function generateDefault(
  unit: Unit,
  parameter: Parameter,
  { operator, orEmpty, word }: Default,
  deliver: { value(value: Operand): void; word(word: Word): void },
): void {
  const { out } = unit;
  const { subject } = parameter;
  const [missing, done] = [new Label(), new Label()];
  const variable =
    subject.kind === 'variable' && !parameter.query ? generateReference(unit, subject.reference) : undefined;
  let value: Operand;
  if (variable !== undefined) value = out.value('Peek', variable);
  else if (subject.kind === 'positional') value = out.value('PeekArg', out.constant(subject.index));
  else if (subject.kind === 'special') value = out.value('Special', out.constant(subject.name), out.flag(true));
  else value = generateSubject(unit, parameter);
  out.emit('JumpIf', missing, out.value('Missing', value, out.flag(orEmpty)));
  if (operator === '+') deliver.word(word);
  else deliver.value(value);
  out.emit('Jump', done);
  out.place(missing);
  if (operator === '-') {
    deliver.word(word);
  } else if (operator === '+') {
    deliver.value(listJoiner(parameter) ? out.value('NewList') : out.constant(''));
  } else if (operator === '?') {
    out.effect('FailUnset', out.constant(parameter.source), generateWord(unit, word), value);
  } else if (variable === undefined) {
    out.effect('Fail', out.constant(`\${${parameter.source}}: bad substitution`));
  } else {
    out.effect('AssignLoop', variable, generateWord(unit, word), out.flag(false));
    deliver.value(out.value('Read', variable));
  }
  out.place(done);
}

/** The value of an expansion that has no default: one value, or a list. */
export function generateExpansion(unit: Unit, part: Exclude<Part, Text>): Operand {
  const { out } = unit;
  switch (part.kind) {
    case 'tilde':
      return out.value('Tilde', out.constant(part.user), out.flag(part.beforeSlash));
    case 'arithmetic':
      return generateArithmetic(unit, part.expression);
    case 'process':
      return out.value('SubstituteProcess', unit.block(part.body, FINAL), out.constant(part.direction));
    case 'command': {
      const file = fileRead(part.body);
      if (file) return out.value('SubstituteFile', generateWord(unit, file));
      return out.value(part.shared ? 'SubstituteShared' : 'Substitute', unit.block(withOffsetShown(part.body), PLAIN));
    }
    case 'parameter':
      return generateParameter(unit, part);
  }
}

/** `$(3<#((offset)))` gives the offset that it has moved to. */
function withOffsetShown(body: Command): Command {
  const seek = body.kind === 'simple' && body.words.length === 0 ? body.redirections.at(-1) : undefined;
  if (body.kind !== 'simple' || seek?.operator !== '<#((') return body;
  return { ...body, redirections: [...body.redirections, { ...seek, operator: '<#?((', target: [] }] };
}

/** The name in `$(<name)`. */
function fileRead(body: Command): Word | undefined {
  if (body.kind !== 'simple' || body.words.length + body.assignments.length > 0) return undefined;
  const [{ operator, descriptor, target }, ...others] = body.redirections;
  if (others.length > 0 || descriptor || target[0]?.kind === 'process') return undefined;
  if (operator === '<&') return [{ kind: 'text', text: '/dev/fd/', quoted: true }, ...target];
  return operator === '<' ? target : undefined;
}

function generateParameter(unit: Unit, parameter: Parameter): Operand {
  const { out } = unit;
  const { modifier, subject } = parameter;
  switch (modifier?.kind) {
    case 'invalid':
      return out.value('Fail', out.constant(`${parameter.source}: bad substitution`));
    case 'strip':
    case 'case': {
      const value = generateSubject(unit, parameter);
      const pattern = generateWord(unit, modifier.pattern, 'pattern');
      return out.value(
        modifier.kind === 'strip' ? 'Strip' : 'ChangeCase',
        value,
        pattern,
        out.constant(modifier.operator),
      );
    }
    case 'replace': {
      const value = generateSubject(unit, parameter);
      const pattern = generateWord(unit, modifier.pattern, 'pattern');
      const text = generateReplacement(unit, modifier.replacement);
      return out.value('Replace', value, pattern, out.value('Replacement', out.constant(modifier.operator), text));
    }
    case 'slice': {
      const whole = parameter.query !== undefined || (subject.kind !== 'arguments' && subject.kind !== 'elements');
      let source: Operand | undefined;
      if (whole) source = generateSubject(unit, parameter);
      else if (subject.kind === 'elements') source = generateReference(unit, subject.reference);
      const offset = generateArithmetic(unit, modifier.offset);
      const length = modifier.length ? generateArithmetic(unit, modifier.length) : unit.nothing;
      if (source === undefined) return out.value('ArgumentSlice', offset, length);
      return out.value(whole ? 'Substring' : 'ElementSlice', source, offset, length);
    }
    default:
      return generateSubject(unit, parameter);
  }
}

/** A replacement that can see `.sh.match` or have effects becomes a block, to be run for each match. */
function generateReplacement(unit: Unit, word: Word): Operand {
  const varies = (part: Part): boolean =>
    part.kind === 'command' ||
    (part.kind === 'arithmetic' && part.expression.some(varies)) ||
    (part.kind === 'parameter' && part.source.includes('.sh.match'));
  const generate = (): Operand => generateWord(unit, word, 'replacement');
  return word.some(varies) ? unit.valueBlock(generate) : generate();
}

function generateSubject(unit: Unit, { subject, query }: Parameter): Operand {
  const { out } = unit;
  const measured = (value: Operand): Operand => (query === '#' ? out.value('Length', value) : value);
  switch (subject.kind) {
    case 'special':
      return measured(out.value('Special', out.constant(subject.name), out.flag(false)));
    case 'positional':
      return measured(out.value('GetArg', subject.index));
    case 'arguments':
      return measured(out.value('Arguments'));
    case 'names':
      return out.value('NamesWithPrefix', out.constant(subject.prefix));
    case 'variable': {
      const { reference } = subject;
      if (query === '!' || query === '@') {
        return out.value(query === '!' ? 'NameOf' : 'AttributesOf', generateReference(unit, reference));
      }
      if (reference.selectors.length === 0) return measured(out.value('GetVar', out.variable(reference.name)));
      return measured(out.value('Read', generateReference(unit, reference)));
    }
    case 'elements': {
      const array = generateReference(unit, subject.reference);
      if (subject.range) {
        const [from, to] = subject.range.map((end) => generateWord(unit, end));
        return measured(out.value('ElementRange', array, out.value('Pair', from, to), out.flag(query === '!')));
      }
      const services = { '#': 'Count', '!': 'Subscripts', '@': 'AttributesOf' } as const;
      return out.value(query ? services[query] : 'Elements', array);
    }
  }
}

/** The variable that `reference` names, as a member of `parent` if that is given. */
export function generateReference(unit: Unit, { name, selectors }: Reference, parent?: Operand): Operand {
  const { out } = unit;
  let variable: Operand;
  if (parent !== undefined) variable = out.value('Member', parent, out.constant(name));
  else if (name === '_' && unit.body.kind === 'compound') variable = out.value('Enclosing');
  else variable = out.value('Ref', out.variable(name));
  for (const selector of selectors) {
    if ('member' in selector) {
      variable = out.value('Member', variable, out.constant(selector.member));
      continue;
    }
    if (selector.namesMember) {
      variable = out.value(
        'Member',
        variable,
        out.value('Concat', generateWord(unit, selector.subscript), out.constant('')),
      );
      continue;
    }
    const text = literalText(selector.subscript);
    const subscript =
      text === undefined ? generateWord(unit, selector.subscript) : generateLiteralSubscript(out, variable, text, text);
    variable = out.value('Element', variable, subscript);
  }
  return variable;
}

/**
 * Expansions in arithmetic are pasted in as text, so `$x * 2` with x='1+2' is 5. The expression is compiled for the
 * usual case, in which each gives a plain integer, and parsed at run time only when one does not.
 */
export function generateArithmetic(unit: Unit, word: Word, traced = false): Operand {
  const { out } = unit;
  let text = '';
  const texts: Operand[] = [];
  for (const part of word) {
    if (part.kind === 'text') {
      text += withoutHoles(part.text);
      continue;
    }
    // In `10#$digits` the base belongs to the expansion.
    const base = /(?<![\w.\0])\d+#$/.exec(text)?.[0] ?? '';
    const value = generateJoined(unit, part, 'text');
    texts.push(base ? out.value('Concat', out.constant(base), value) : value);
    text = text.slice(0, text.length - base.length) + HOLE;
  }
  if (traced) {
    const untraced = new Label();
    out.emit('JumpUntraced', untraced);
    out.effect('Trace', text === '' ? out.constant('') : fillHoles(out, text, texts));
    out.place(untraced);
  }
  if (texts.length === 0) return generateLiteralExpression(out, text);
  const parsed = parseExpression(text);
  const pasted = (safe: (index: number) => boolean): Operand => {
    const values = texts.map((value, index) => (safe(index) ? value : out.value('QuoteSubscript', value)));
    return out.value('Evaluate', fillHoles(out, text, values));
  };
  if (parsed instanceof ExpressionError) return pasted(() => true);

  const [slow, done] = [new Label(), new Label()];
  const numbers: Operand[] = [];
  for (const index of parsed.operandHoles) {
    numbers[index] = out.value('AsInteger', texts[index]);
    out.emit('JumpIf', slow, out.value('IsNothing', numbers[index]));
  }
  const source = out.constant(text.replaceAll(HOLE, '...'));
  const result = out.value(
    'Move',
    new ExpressionGenerator(out, source, { texts, numbers }).generate(parsed.expression),
  );
  out.emit('Jump', done);
  out.place(slow);
  out.emit(
    'Move',
    result,
    pasted((index) => parsed.operandHoles.includes(index)),
  );
  out.place(done);
  return result;
}

/** The value of a word that is a plain count, such as the operand of `break 2`. */
export function literalCount(word: Word): number | undefined {
  const count = parseCanonicalInteger(literalText(word) ?? '');
  return count !== undefined && count >= 0 ? count : undefined;
}
