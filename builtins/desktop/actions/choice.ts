// Finds what an action's name means for some files.
import { fail } from '../../../vm/errors.ts';
import { statPath } from '../../../vm/io/open.ts';
import type { Steps } from '../../../vm/tasks/frame.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { databaseOf, environmentOf, mimeDatabaseOf } from '../types/database.ts';
import { expand } from '../types/records.ts';
import { Subject } from '../types/subject.ts';
import { attributeValue, typeOfFile } from '../types/typing.ts';
import { findEntry, planOfEntry, planToOpen } from './entries.ts';
import { type Plan, planOf } from './plan.ts';

const MOST_MAPPINGS = 50;
const OPEN = 'Open';

export function describeAction(task: Task, name: string): { label: string; description: string } | undefined {
  const fields = databaseOf(task).actions.get(name)?.at(-1)?.fields;
  const text = (field: string): string => expand(fields?.get(field) ?? '', environmentOf(task));
  if (fields || name === OPEN) return { label: text('LABEL') || name, description: text('DESCRIPTION') };
  const entry = findEntry(task, name);
  return entry && { label: entry.get('Name') || name, description: entry.get('Comment') ?? '' };
}

/** `paths` are absolute. */
export function* choosePlan(task: Task, wanted: string, paths: readonly string[]): Steps<Plan> {
  const { actions } = databaseOf(task);
  const environment = environmentOf(task);
  const [first] = paths;
  const type = first && typeOfFile(task, first);
  const mode = first ? statPath(task, first)?.mode : undefined;
  const given = { count: paths.length, type, writable: mode === undefined || (mode & 0o222) !== 0 };
  let name = wanted;
  let label = '';
  for (let step = 0; step <= MOST_MAPPINGS; step++) {
    const action = actions.get(name)?.find(({ fits }) => fits(given));
    label ||= expand(action?.fields.get('LABEL') ?? '', environment);
    if (action?.type === 'MAP') {
      name = expand(action.fields.get('MAP_ACTION') as string, environment);
    } else if (action) {
      return planOf(action, label || name, environment);
    } else if (name === OPEN && type) {
      const declared = yield* attributeValue(task, type, 'MIME_TYPE');
      return planToOpen(task, [declared || mimeDatabaseOf(task).typeOf(new Subject(task, first))]);
    } else {
      if (actions.has(name) || name === OPEN)
        fail(`${name} is not defined for ${type ? `${first}, of type ${type}` : 'no files'}`);
      return planOfEntry(findEntry(task, name) ?? fail(`there is no action named ${name}`), name);
    }
  }
  return fail(`${wanted} is mapped more than ${MOST_MAPPINGS} times`);
}
