// ToolTalk's network names for files. They need no bus, and know only this host.
import type { Task } from '../../../vm/tasks/task.ts';
import { decode, encode } from '../../../vm/text/bytes.ts';
import { answer } from '../../motif/results.ts';
import { command, type DesktopCommand } from '../command.ts';
import { absolute, hostName, isLocalHost, realPath } from '../system.ts';
import type { Status } from './status.ts';

type Conversion = (task: Task, name: string) => [Status, string?];

const NETWORK_NAME = /^TTN0HOST=(\d+)-(\d+),RPATH=(\d+)-(\d+),LPATH=(\d+)-(\d+):(.*)$/s;

const toNetworkName: Conversion = (task, file) => {
  if (file === '') return ['TT_ERR_PATH'];
  const path = absolute(task, file);
  const parts = { HOST: hostName(), RPATH: realPath(path), LPATH: path };
  let end = 0;
  const places = Object.entries(parts).map(([label, text]) => {
    const start = end;
    end += encode(text).length;
    return `${label}=${start}-${end - 1}`;
  });
  return ['TT_OK', `TTN0${places.join(',')}:${Object.values(parts).join('')}`];
};

const fromNetworkName: Conversion = (_, name) => {
  const match = NETWORK_NAME.exec(name);
  const tail = encode(match?.[7] ?? '');
  if (!match || Number(match[6]) >= tail.length) return ['TT_ERR_NETFILE'];
  const part = (index: number): string => decode(tail.subarray(Number(match[index]), Number(match[index + 1]) + 1));
  return isLocalHost(part(1)) ? ['TT_OK', part(5)] : ['TT_ERR_DBAVAIL'];
};

function converter(name: string, operands: string, summary: string, convert: Conversion): DesktopCommand {
  return command(name, `nameVar statusVar ${operands}`, summary, (task, [nameVariable, statusVariable, ...rest]) => {
    const subject = rest.pop() as string;
    const [status, result = ''] = rest.every(isLocalHost) ? convert(task, subject) : ['TT_ERR_DBAVAIL'];
    answer(task, nameVariable, result);
    answer(task, statusVariable, status);
    return 0;
  });
}

export const NETFILE_COMMANDS = [
  converter('tt_file_netfile', 'file', "get a file's network name", toNetworkName),
  converter('tt_netfile_file', 'networkName', 'get the file of a network name', fromNetworkName),
  converter('tt_host_file_netfile', 'host file', 'get the network name of a file on a host', toNetworkName),
  converter('tt_host_netfile_file', 'host networkName', 'get the file of a network name on a host', fromNetworkName),
];
