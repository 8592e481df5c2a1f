// What the .dt files define. The class takes text and needs no shell; `databaseOf` finds the files.
import { posix } from '../../../native/posix/index.ts';
import { ScriptError } from '../../../vm/errors.ts';
import { warn } from '../../../vm/messages.ts';
import { quotePattern } from '../../../vm/pattern/index.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { compareBytes } from '../../../vm/text/bytes.ts';
import { type Action, compileAction } from '../actions/definition.ts';
import { perShell } from '../command.ts';
import { dataFolders, exported, fillTemplate, home, isLocalHost, readTextFile } from '../system.ts';
import { type Criterion, compareRanks, compileCriterion } from './criteria.ts';
import { MimeDatabase } from './mime.ts';
import { type DtRecord, dropped, type Environment, type Problem, parseRecords } from './records.ts';

export class Database {
  readonly types = new Map<string, ReadonlyMap<string, string>>();
  /** These two are in order of rank, once `finish` has been called. */
  readonly actions = new Map<string, Action[]>();
  readonly criteria: Criterion[] = [];
  /** The first record of an identity wins. */
  private readonly identities = new Set<string>();

  constructor(private readonly environment: Environment) {}

  /** Takes in the good records of a file, and tells of the others. */
  add(text: string): Problem[] {
    const { records, problems } = parseRecords(text);
    for (const record of records) {
      try {
        this.addRecord(record);
      } catch (thrown) {
        if (!(thrown instanceof ScriptError)) throw thrown;
        problems.push(dropped(record, thrown.message));
      }
    }
    return problems.sort((left, right) => left.line - right.line);
  }

  private isFirst(identity: string): boolean {
    return !this.identities.has(identity) && Boolean(this.identities.add(identity));
  }

  private addRecord(record: DtRecord): void {
    const { kind, name, fields } = record;
    if (kind === 'DATA_ATTRIBUTES') {
      if (!this.types.has(name)) this.types.set(name, new Map([['DATA_HOST', ''], ...fields]));
    } else if (kind === 'DATA_CRITERIA') {
      const criterion = compileCriterion(record, this.environment);
      if (this.isFirst(`${kind} ${name}`)) this.criteria.push(criterion);
    } else {
      const action = compileAction(record, this.environment);
      if (!this.actions.has(name)) this.actions.set(name, []);
      if (this.isFirst(`${kind} ${name} ${action.signature}`)) this.actions.get(name)?.push(action);
    }
  }

  finish(): this {
    for (const [name, actions] of this.actions) {
      actions.sort(compareRanks);
      if (!this.types.has(name)) this.addTypeOfAction(name, actions.at(-1) as Action);
    }
    this.criteria.sort(compareRanks);
    return this;
  }

  private addTypeOfAction(name: string, action: Action): void {
    const own = [...action.fields].filter(([field]) => ['LABEL', 'ICON', 'DESCRIPTION'].includes(field));
    const marks = { IS_ACTION: 'True', IS_SYNTHETIC: 'True', IS_TEXT: 'False', DATA_HOST: '', ICON: 'Dtactn' };
    this.types.set(name, new Map([...Object.entries({ ACTIONS: name, COPY_TO_ACTION: name, ...marks }), ...own]));
    const fields = new Map(
      Object.entries({ DATA_ATTRIBUTES_NAME: name, NAME_PATTERN: quotePattern(name), MODE: 'fx' }),
    );
    this.criteria.push(compileCriterion({ kind: 'DATA_CRITERIA', name, line: 0, fields }, this.environment));
  }
}

export function environmentOf(task: Task): Environment {
  return (name) => exported(task, name);
}

function searchFolders(task: Task): string[] {
  const given = exported(task, 'DTDATABASESEARCHPATH');
  if (given) {
    const entries = given.split(',').map((entry) => /^(?:([^/:]*):)?(.*)$/s.exec(entry.trim()) as RegExpExecArray);
    return entries.flatMap(([, host = '', folder]) => (isLocalHost(host) ? fillTemplate(task, folder) : []));
  }
  const usual = [`${home(task)}/.dt/types`, '/etc/dt/appconfig/types', '/usr/dt/appconfig/types'];
  return usual.flatMap((folder) => [`${folder}/${fillTemplate(task, '%L')}`, folder]);
}

function load(task: Task): Database {
  const database = new Database(environmentOf(task));
  for (const folder of new Set(searchFolders(task))) {
    const names = posix().readDirectory(task.cwd, folder);
    if (typeof names === 'number') continue;
    for (const name of names.filter((one) => one.endsWith('.dt')).sort(compareBytes)) {
      const text = readTextFile(task, `${folder}/${name}`);
      if (text === undefined) warn(task, `${folder}/${name}: cannot be read`);
      for (const { line, message } of database.add(text ?? '')) warn(task, `${folder}/${name}:${line}: ${message}`);
    }
  }
  return database.finish();
}

const loadedBy = perShell((): { database?: Database; mime?: MimeDatabase } => ({}));

export function databaseOf(task: Task): Database {
  const loaded = loadedBy(task);
  loaded.database ??= load(task);
  return loaded.database;
}

export function mimeDatabaseOf(task: Task): MimeDatabase {
  const loaded = loadedBy(task);
  loaded.mime ??= new MimeDatabase(task, dataFolders(task));
  return loaded.mime;
}

export function forgetDatabases(task: Task): void {
  Object.assign(loadedBy(task), { database: undefined, mime: undefined });
}
