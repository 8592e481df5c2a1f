// Adds the fields of a word to a list.
import { checkWordCount, FieldBuilder } from '../expansion/fields.ts';
import { separators } from '../expansion/separators.ts';
import type { Task } from '../tasks/task.ts';
import { type Scalar, toText } from '../value.ts';
import { type Expansion, isList } from './parameters.ts';
import type { Services } from './types.ts';

/** Each item of a list but the first starts a new field. */
function addAll(builder: FieldBuilder, items: readonly Scalar[], add: (text: string) => void): void {
  items.forEach((item, index) => {
    if (index > 0) builder.end();
    add(toText(item));
  });
}

function addExpanded(_: Task, builder: FieldBuilder, value: Expansion): void {
  if (isList(value)) addAll(builder, value, builder.split.bind(builder));
  else builder.split(toText(value ?? ''));
}

export const fieldServices = {
  PushFields(task, fields: string[], value: Expansion): void {
    const text = isList(value) ? '' : toText(value ?? '');
    if (text !== '' && separators(task).leavesAlone(text)) {
      fields.push(text);
      return;
    }
    const builder = new FieldBuilder(task, fields);
    addExpanded(task, builder, value);
    builder.end();
  },

  PushAll(_, fields: string[], values: Scalar[]): void {
    checkWordCount(fields.length + values.length);
    for (const value of values) fields.push(toText(value));
  },

  BeginWord: (task, fields: string[]) => new FieldBuilder(task, fields),
  AddLiteral: (_, builder: FieldBuilder, text: string) => builder.add(text, 'script'),
  AddQuoted: (_, builder: FieldBuilder, value: Expansion) =>
    isList(value)
      ? addAll(builder, value, (text) => builder.add(text, 'quoted'))
      : builder.add(toText(value ?? ''), 'quoted'),
  AddExpanded: addExpanded,
  EndWord: (_, builder: FieldBuilder) => builder.end(),
} satisfies Services;
