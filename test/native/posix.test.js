// The POSIX addon, loaded into an ordinary Node process as an embedded shell loads it.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { constants as fileConstants, readdirSync, symlinkSync } from 'node:fs';
import { constants as systemConstants, userInfo } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import t from 'tap';
import { packagePath, setPackageRoot } from '../../native/addon.ts';
import * as os from '../../native/posix/constants.ts';
import { posix } from '../../native/posix/index.ts';
import { decode } from '../../vm/text/bytes.ts';
import { packageUnderTest, withTemporaryFolder } from '../support/run.js';
import { seeded } from '../support/seeded.js';
import { readText, request, waitFor, writeText } from './fixtures/calls.js';

setPackageRoot(packageUnderTest);
const sys = posix();

function inFolder(use) {
  return withTemporaryFolder((path) => use(sys.open(os.AT_FDCWD, path, os.O_PATH, 0), path));
}

/** What a shell command prints when it is spawned with `changes`. */
function outputOf(script, changes = () => ({})) {
  const [reader, writer] = sys.pipe();
  waitFor(sys.spawn(request(['/bin/sh', '-c', script], { descriptors: [0, writer, 2], ...changes(writer) })));
  sys.close(writer);
  const text = readText(reader);
  sys.close(reader);
  return text;
}

t.test('constants agree with Node', async (t) => {
  const known = { ...fileConstants, ...systemConstants.errno, ...systemConstants.signals };
  t.has(known, Object.fromEntries(Object.entries(os).filter(([name]) => name in known)));
});

t.test('files and directories', (t) =>
  inFolder((directory, path) => {
    const fd = sys.open(directory, 'a\udcff', os.O_RDWR | os.O_CREAT, 0o600);
    t.equal(writeText(fd, 'héllo'), 6);
    t.equal(sys.seek(fd, -3, os.SEEK_END), 3);
    t.equal(readText(sys.dup(fd)), 'llo');
    t.equal(sys.truncate(fd, 2 ** 32), 0);
    t.has(sys.fstat(fd), { size: 2 ** 32, mode: os.S_IFREG | 0o600, uid: process.geteuid() });
    sys.setFlags(fd, os.O_APPEND);
    t.ok(sys.getFlags(fd) & os.O_APPEND);
    t.strictSame(sys.readDirectory(directory, '.'), ['a\udcff']);

    t.equal(sys.rename(directory, 'a\udcff', 'b'), 0);
    symlinkSync('b', join(path, 'link'));
    t.equal(sys.readLink(directory, 'link'), 'b');
    t.equal(sys.stat(directory, 'link', true).inode, sys.fstat(fd).inode);
    t.equal(sys.stat(directory, 'link', false).mode & os.S_IFMT, os.S_IFLNK);
    t.equal(sys.access(directory, 'b', os.X_OK), -os.EACCES);
    t.equal(sys.readDirectory(directory, 'b'), -os.ENOTDIR);
    t.equal(sys.unlink(directory, 'b\0.tmp'), -os.ENOENT, 'a name does not end at a NUL');
    t.equal(sys.unlink(directory, 'b'), 0);
    t.equal(sys.stat(directory, 'link', true), -os.ENOENT);
    t.strictSame([sys.close(fd), sys.close(fd)], [0, -os.EBADF]);
    t.equal(sys.errorText(os.ENOENT), 'No such file or directory');
    t.strictSame([sys.homeOf(userInfo().username), sys.homeOf('no such user')], [userInfo().homedir, undefined]);
  }),
);

t.test('text crosses both ways as vm/text/bytes.ts has it', (t) =>
  inFolder((directory, path) => {
    const edges = [0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5, 0xff];
    const { below, pick } = seeded(1);
    const samples = Array.from({ length: 200 }, () =>
      Buffer.from(Array.from({ length: 1 + below(400) }, () => pick(edges))),
    );
    const wrong = samples.filter((bytes, index) => {
      symlinkSync(bytes, join(path, String(index)));
      const text = decode(bytes);
      const echoed = outputOf('printf %s "$V"', () => ({ environment: [`V=${text}`] }));
      return sys.readLink(directory, String(index)) !== text || echoed !== text;
    });
    t.strictSame(wrong, []);
  }),
);

t.test('pipes never block and never get O_NONBLOCK', (t) =>
  inFolder((directory, path) => {
    execFileSync('mkfifo', [join(path, 'fifo')]);
    const named = [os.O_RDONLY | os.O_NONBLOCK, os.O_WRONLY].map((flags) => sys.open(directory, 'fifo', flags, 0));
    sys.setFlags(named[0], 0);
    for (const [reader, writer] of [sys.pipe(), named]) {
      t.strictSame([readText(reader, 'readReady'), readText(reader, 'peek')], [-os.EAGAIN, -os.EAGAIN]);
      writeText(writer, 'line\n');
      t.strictSame([readText(reader, 'peek'), readText(reader, 'readReady')], ['line\n', 'line\n']);
      const big = Buffer.alloc(1 << 22);
      const written = sys.writeReady(writer, big, 0, big.length);
      t.ok(written > 0 && written < big.length);
      t.equal(sys.writeReady(writer, big, 0, big.length), 0);
      t.equal((sys.getFlags(reader) | sys.getFlags(writer)) & os.O_NONBLOCK, 0);
      t.strictSame([readText(writer, 'readReady'), sys.writeReady(reader, big, 0, 1)], [-os.EBADF, -os.EBADF]);

      sys.close(reader);
      sys.handleSignal(os.SIGPIPE, 'catch');
      t.equal(sys.writeReady(writer, big, 0, 1), -os.EPIPE);
      t.equal(sys.caughtSignals()[os.SIGPIPE], 0);
      sys.handleSignal(os.SIGPIPE, 'ignore');
    }
    t.equal(readText(sys.memoryFile(), 'peek'), -os.EINVAL);
  }),
);

t.test('spawn makes the request real in the child alone', async (t) => {
  const directory = sys.open(os.AT_FDCWD, '/usr', os.O_PATH, 0);
  const settings = () => ({ directory, umask: 0o077, limits: [[os.RLIMIT_NOFILE, [50, 60]]] });
  t.equal(outputOf('pwd; umask; ulimit -Sn; ulimit -Hn', settings), '/usr\n0077\n50\n60\n');
  t.ok(sys.getLimit(os.RLIMIT_NOFILE)[0] > 60);
  const rotated = (writer) => ({ descriptors: [-1, writer, 0, 1, -1, 2] });
  t.equal(outputOf('ls /proc/$$/fd; :', rotated), '1\n2\n3\n5\n');
  t.equal(outputOf('[ /proc/$$/fd/5 -ef /proc/$PPID/fd/2 ] && echo same', rotated), 'same\n');
  const masks = outputOf('exec grep -E "Sig(Blk|Ign)" /proc/self/status', () => ({ ignoredSignals: [os.SIGHUP] }));
  t.match(masks, /SigBlk:\t0+\nSigIgn:\t\w*00001\n/);

  const before = readdirSync('/proc/self/fd').length;
  t.equal(sys.spawn(request(['/no/such/program'])), -os.ENOENT);
  t.equal(sys.spawn(request(['/usr'])), -os.EACCES);
  t.equal(sys.spawn(request(['/bin/true'], { descriptors: [999] })), -os.EBADF);
  t.equal(waitFor(sys.spawn(request(['/bin/sh', '-c', 'exit 3']))), 3 << 8);
  t.equal(readdirSync('/proc/self/fd').length, before);

  const pid = sys.spawn(request(['/bin/sleep', '30'], { group: 0 }));
  t.strictSame([sys.getGroup(pid), sys.reap(pid)], [pid, undefined]);
  sys.kill(-pid, os.SIGTERM);
  t.strictSame([waitFor(pid), sys.reap(pid)], [os.SIGTERM, -os.ECHILD]);
});

t.test('poll sees descriptors, and misses no signal', async (t) => {
  const [reader, writer] = sys.pipe();
  const watches = Int32Array.of(reader, os.POLLIN, -1, writer, os.POLLOUT, -1);
  t.equal(sys.poll(watches, 1, 0.5), 0);
  t.equal(sys.poll(watches, 2, -1), 1);
  t.strictSame([watches[2], watches[5]], [0, os.POLLOUT]);

  const caught = sys.caughtSignals();
  sys.handleSignal(os.SIGUSR2, 'catch');
  sys.kill(sys.pid(), os.SIGUSR2);
  t.equal(sys.poll(watches, 1, -1), 0, 'caught before the call');
  t.strictSame([caught[0], caught[os.SIGUSR2]], [1, 1]);
  caught.fill(0);
  const sender = sys.spawn(request(['/bin/sh', '-c', 'sleep 0.05; kill -USR2 $PPID']));
  t.strictSame([sys.poll(watches, 1, -1), caught[os.SIGUSR2]], [0, 1], 'caught during the call');
  waitFor(sender);
  t.equal(sys.handleSignal(os.SIGKILL, 'catch'), -os.EINVAL);
});

t.test('locales', async (t) => {
  t.strictSame(sys.localeInfo('C.UTF-8'), { utf8: true, thousandsSeparator: '' });
  t.strictSame([sys.localeInfo('C').utf8, sys.localeInfo('xx_XX')], [false, undefined]);
  t.strictSame([sys.collate('B', 'a', 'C'), sys.collate('é', 'z', 'xx_XX'), sys.collate('a', 'a', '')], [-1, 1, 0]);
  t.strictSame([0x61, 0x6f22, 0x301, 0x7].map(sys.characterWidth), [1, 2, 0, -1]);
});

t.test('misuse throws', async (t) => {
  const buffer = Buffer.alloc(8);
  const misuses = [
    () => sys.close(),
    () => sys.close(Number.NaN),
    () => sys.close(2 ** 32),
    () => sys.open(os.AT_FDCWD, 7, 0, 0),
    () => sys.read(0, 'text', 0, 1),
    () => sys.read(0, buffer, 4, 5),
    () => sys.write(1, buffer, -1, 1),
    () => sys.poll(buffer, 0, 0),
    () => sys.poll(new Int32Array(5), 2, 0),
    () => sys.poll(new Int32Array(3), 0, Number.NaN),
    () => sys.spawn(null),
    () => sys.spawn(request(['/bin/true', 1])),
    () => sys.spawn(request(['/bin/true'], { limits: [[0]] })),
    () => sys.reap(-1),
    () => sys.getLimit(999),
    () => sys.handleSignal(os.SIGHUP, 'other'),
    () => sys.setTerminalModes(0, {}),
    () => sys.fork(),
  ];
  for (const misuse of misuses) t.throws(misuse, String(misuse));
});

t.test('workers load it too', async (t) => {
  const source = `
    const { parentPort, workerData } = require('node:worker_threads');
    const addon = { exports: {} };
    process.dlopen(addon, workerData.path);
    const { spawn, caughtSignals, characterWidth } = addon.exports;
    parentPort.postMessage([spawn(workerData.request), caughtSignals().length, characterWidth(0x6f22)]);`;
  const workerData = { path: packagePath('build/Release/posix.node'), request: request(['/bin/sh', '-c', 'exit 5']) };
  for (let round = 0; round < 2; round++) {
    const [[pid, ...rest]] = await once(new Worker(source, { eval: true, workerData, execArgv: [] }), 'message');
    t.strictSame([waitFor(pid), ...rest], [5 << 8, os.NSIG, 2]);
  }
});
