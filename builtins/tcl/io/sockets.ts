// The `socket` command.

import { O_RDWR } from '../../../native/posix/constants.ts';
import { posix } from '../../../native/posix/index.ts';
import { RealFile } from '../../../vm/io/files.ts';
import type { Steps } from '../../../vm/tasks/frame.ts';
import { raise } from '../../../vm/tcl/completion.ts';
import type { Interp } from '../../../vm/tcl/interp.ts';
import { list } from '../../../vm/tcl/list.ts';
import type { Scalar } from '../../../vm/value.ts';
import { eventsOf } from '../events.ts';
import { refuseIfRestricted } from '../restriction.ts';
import { choose, type Rows } from '../rows.ts';
import { Channel } from './channel.ts';
import { Channels, FileDriver } from './drivers.ts';
import { posixError } from './errors.ts';

const USAGE =
  'wrong # args: should be "socket ?-myaddr addr? ?-myport myport? ?-async? host port" or "socket -server command ?-myaddr addr? port"';

class SocketDriver extends FileDriver {
  options(): Record<string, Scalar> {
    const address = (option: string, peer: boolean): Record<string, Scalar> => {
      const found = posix().socketAddress(this.descriptor(false) ?? -1, peer);
      return typeof found === 'number' ? {} : { [option]: list([found[0], ...found]) };
    };
    return { '-connecting': 0, '-error': '', ...address('-peername', true), ...address('-sockname', false) };
  }

  override closeWrite(): void {
    posix().endOutput(this.descriptor(true) ?? -1);
    super.closeWrite();
  }
}

function socketChannel(interp: Interp, fd: number, connected: boolean): Channel {
  if (fd < 0) posixError("couldn't open socket", fd);
  const file = new RealFile(interp.machine.io, fd, O_RDWR);
  const channel = new Channel(`sock${fd}`, new SocketDriver(interp, file, file.retain()), connected, connected);
  channel.outputTranslation = 'crlf';
  interp.state(Channels).add(channel);
  return channel;
}

function serve(interp: Interp, script: Scalar, host: string, port: string): Scalar {
  const fd = posix().listen(host, port);
  const server = socketChannel(interp, fd, false);
  function* run(): Steps<void> {
    const client = posix().accept(fd);
    if (client < 0) return;
    const peer = posix().socketAddress(client, true);
    const words = [socketChannel(interp, client, true).name, ...(typeof peer === 'number' ? ['', 0] : peer)];
    yield interp.evaluate(`${script} ${list(words)}`, interp.globalLevel);
  }
  eventsOf(interp).watch(server, 'readable', { interp, run, script });
  return server.name;
}

function socket(interp: Interp, args: Scalar[]): Scalar {
  const options = new Map<string, Scalar>();
  while (`${args[0]}`[0] === '-') {
    const option = choose(args.shift() as Scalar, ['-async', '-myaddr', '-myport', '-server'], 'option', true);
    options.set(option, option === '-async' ? '' : (args.shift() ?? raise(`no argument given for ${option} option`)));
  }
  refuseIfRestricted(interp, 'socket');
  const script = options.get('-server');
  if (args.length !== (script === undefined ? 2 : 1)) raise(USAGE, 'TCL', 'WRONGARGS');
  if (script !== undefined) return serve(interp, script, `${options.get('-myaddr') ?? ''}`, `${args[0]}`);
  return socketChannel(interp, posix().connect(`${args[0]}`, `${args[1]}`), true).name;
}

export const socketRows: Rows = { socket: ['...', socket] };
