// Adds the fields of a word to a list.
import { FieldBuilder, MAY_EXPAND } from '../expansion/fields.ts';
import { Separator, separators } from '../expansion/separators.ts';
import type { Task } from '../tasks/task.ts';
import { type Scalar, toText } from '../value.ts';
import { type Expansion, isList } from './parameters.ts';
import type { Services } from './types.ts';

/** Whether unquoted `text` is one field as it stands, as it nearly always is. */
function isOneField(task: Task, text: string): boolean {
  const table = separators(task);
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 128 || table.kindOf(code) !== Separator.None) return false;
  }
  return text !== '' && !MAY_EXPAND.test(text);
}

/** Each item of a list but the first starts a new field. */
function addAll(builder: FieldBuilder, value: Expansion, add: (text: string) => void): void {
  if (!isList(value)) {
    add(toText(value ?? ''));
    return;
  }
  value.forEach((item, index) => {
    if (index > 0) builder.end();
    add(toText(item));
  });
}

function addExpanded(_: Task, builder: FieldBuilder, value: Expansion): void {
  addAll(builder, value, (text) => builder.split(text));
}

export const fieldServices = {
  PushFields(task, fields: string[], value: Expansion): void {
    const text = isList(value) ? '' : toText(value ?? '');
    if (typeof value === 'number' ? !separators(task).splitsIntegers : isOneField(task, text)) {
      fields.push(text);
      return;
    }
    const builder = new FieldBuilder(task, fields);
    addExpanded(task, builder, value);
    builder.end();
  },

  PushAll(_, fields: string[], values: Scalar[]): void {
    for (const value of values) fields.push(toText(value));
  },

  BeginWord: (task, fields: string[]) => new FieldBuilder(task, fields),
  AddLiteral: (_, builder: FieldBuilder, text: string) => builder.add(text, 'script'),
  AddQuoted: (_, builder: FieldBuilder, value: Expansion) =>
    addAll(builder, value, (text) => builder.add(text, 'quoted')),
  AddExpanded: addExpanded,
  EndWord: (_, builder: FieldBuilder) => builder.end(),
} satisfies Services;
