// The DtDts commands.
import { O_CREAT, O_TRUNC, O_WRONLY } from '../../../native/posix/constants.ts';
import { fail } from '../../../vm/errors.ts';
import { openNow, statPath } from '../../../vm/io/open.ts';
import type { Task } from '../../../vm/tasks/task.ts';
import { command, type DesktopCommand, NO, parseTrueOrFalse } from '../command.ts';
import { databaseOf, environmentOf, forgetDatabases } from './database.ts';
import { expand } from './records.ts';
import { attributeNames, attributeValue, FOLDER_TYPE_FILE, storedType, typeOfFile } from './typing.ts';

function setDataType(task: Task, [, folder, type, override]: string[]): string {
  const path = `${folder}/${FOLDER_TYPE_FILE}`;
  if (parseTrueOrFalse(override) || !statPath(task, path)) {
    if (task.options.restricted) fail(`${path}: restricted`);
    const file = folder === '' ? -1 : openNow(task, path, O_WRONLY | O_CREAT | O_TRUNC);
    if (typeof file === 'number') return '';
    task.machine.io.write(task, file, `DIR_INFO\n{\n\tDATA_ATTRIBUTES_NAME\t${type}\n}\n`);
    file.release();
  }
  return storedType(task, folder) ?? '';
}

function findAttribute(task: Task, [, name, wanted]: string[]): string {
  const found = [...databaseOf(task).types].filter(([, fields]) => {
    const value = fields.get(name);
    return value !== undefined && expand(value, environmentOf(task)) === wanted;
  });
  return found.map(([type]) => type).join(' ');
}

export const TYPE_COMMANDS: DesktopCommand[] = [
  {
    ...command('DtDbLoad', '', 'make the next query read the types and actions again', (task) => {
      forgetDatabases(task);
      return 0;
    }),
    alias: 'DtDtsLoadDataTypes',
  },
  command('DtDtsFileToDataType', 'var file', "get a file's type", (task, [, file]) => typeOfFile(task, file)),
  command('DtDtsFileToAttributeValue', 'var file name', "get an attribute of a file's type", (task, [, file, name]) =>
    attributeValue(task, typeOfFile(task, file), name, file),
  ),
  command(
    'DtDtsFileToAttributeList',
    'var file',
    "get the names of the attributes of a file's type",
    (task, [, file]) => attributeNames(task, typeOfFile(task, file)).join(' '),
  ),
  command('DtDtsDataTypeToAttributeValue', 'var type name [file]', 'get an attribute of a type', (task, args) =>
    attributeValue(task, args[1], args[2], args[3]),
  ),
  command('DtDtsDataTypeToAttributeList', 'var type [file]', "get the names of a type's attributes", (task, [, type]) =>
    attributeNames(task, type).join(' '),
  ),
  command('DtDtsDataTypeNames', 'var', 'get the types that .dt files define', (task) =>
    [...databaseOf(task).types.keys()].join(' '),
  ),
  command('DtDtsFindAttribute', 'var name value', 'get those of them whose attribute has a value', findAttribute),
  command('DtDtsSetDataType', 'var folder type override', 'give a folder a type, and get the one it has', setDataType),
  command('DtDtsDataTypeIsAction', 'type', 'test whether a type stands for an action', (task, [type]) =>
    databaseOf(task).types.get(type)?.has('IS_ACTION') ? 0 : NO,
  ),
];
