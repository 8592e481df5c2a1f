// Compiles words to lists of fields. The general way is a builder; the usual shapes of word avoid it.
import type { Operand } from '../../emitter.ts';
import { literalText, type Part, type Text, type Word } from '../syntax/tree.ts';
import { generateDefault, generateExpansion, generateWord, listJoiner } from './expansions.ts';
import type { Unit } from './unit.ts';

const MAY_GLOB = /[*?({]|\[.*\]/s;

function givesList(part: Part): boolean {
  if (part.kind !== 'parameter') return false;
  return listJoiner(part) === '@' || (part.modifier?.kind === 'default' && part.modifier.word.some(givesList));
}

/** Whether the word is certain to make one field, with no splitting or globbing. */
export function isOneField(word: Word): boolean {
  const unquoted = word.map((part) => (part.kind === 'text' && !part.quoted ? part.text : '')).join('');
  const expands = (part: Part): boolean =>
    part.kind !== 'text' && 'quoted' in part && (!part.quoted || givesList(part));
  return !MAY_GLOB.test(unquoted) && !word.some(expands);
}

/** Whether the word is one unquoted expansion, whose value gives all its fields. */
export function isSplitWhole(word: Word): word is [Exclude<Part, Text>] {
  return isLoneExpansion(word) && 'quoted' in word[0] && !word[0].quoted;
}

function isLoneExpansion(word: Word): word is [Exclude<Part, Text>] {
  const [first] = word;
  return (
    word.length === 1 && first.kind !== 'text' && !(first.kind === 'parameter' && first.modifier?.kind === 'default')
  );
}

/** The text of a word that makes one field known at compile time. */
export function constantField(word: Word): string | undefined {
  return isOneField(word) ? literalText(word) : undefined;
}

export function generateFields(unit: Unit, words: readonly Word[], list = unit.out.value('NewList')): Operand {
  for (const word of words) unit.out.scoped(() => pushWord(unit, list, word));
  return list;
}

function pushWord(unit: Unit, list: Operand, word: Word): void {
  const { out } = unit;
  if (isOneField(word)) {
    out.emit('Push', list, generateWord(unit, word));
  } else if (isLoneExpansion(word)) {
    const [part] = word;
    out.effect('quoted' in part && part.quoted ? 'PushAll' : 'PushFields', list, generateExpansion(unit, part));
  } else {
    const builder = out.value('BeginWord', list);
    addParts(unit, builder, word, false);
    out.effect('EndWord', builder);
  }
}

/** `nested` marks the word of `${name:-word}`, whose unquoted text is split like any expansion. */
function addParts(unit: Unit, builder: Operand, word: Word, nested: boolean): void {
  const { out } = unit;
  for (const part of word) {
    const quoted = !('quoted' in part) || part.quoted;
    if (part.kind === 'text') {
      out.effect(quoted ? 'AddQuoted' : nested ? 'AddExpanded' : 'AddLiteral', builder, out.constant(part.text));
      continue;
    }
    const joins = quoted && part.kind === 'parameter' && listJoiner(part) === '*';
    const addValue = (value: Operand): void =>
      out.effect(
        quoted ? 'AddQuoted' : 'AddExpanded',
        builder,
        joins ? out.value('Join', value, out.constant('*')) : value,
      );
    if (part.kind === 'parameter' && part.modifier?.kind === 'default') {
      generateDefault(unit, part, part.modifier, {
        value: addValue,
        word: (inner) => {
          if (quoted && inner.length === 0) out.effect('AddQuoted', builder, out.constant(''));
          addParts(unit, builder, inner, true);
        },
      });
    } else {
      addValue(generateExpansion(unit, part));
    }
  }
}
