// Takes from this process the means by which a mutated script could start a program, change a file, send a signal or
// reach a network. What is not listed here is refused, so a new system call is too.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { constants } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { posix } from '../../native/posix/index.ts';
import { root } from '../../scripts/lib/project.js';

const { O_WRONLY, O_RDWR, O_CREAT, O_TRUNC } = fs.constants;
const REFUSED = -constants.errno.EACCES;

const HARMLESS_CALLS = new Set(
  `close dup pipe memoryFile read readReady peek write writeReady seek truncate getFlags setFlags isTerminal fstat homeOf
  errorText collate localeInfo characterWidth mathArity math pid getLimit getUmask times poll watch`.split(/\s+/),
);
const LOOKING_CALLS = new Set(['open', 'stat', 'access', 'readDirectory', 'readLink']);
const HARMLESS_IN_NODE = /^(read|l?stat|exists|access|realpath|close|fstat|[A-Z])/;

/** Scripts can read in `folder` and in the package's library, and write only to /dev/null. */
export function confine(folder) {
  const readable = [folder, join(root, 'lib')];
  const isReadable = (path) =>
    !path.includes('..') && (!isAbsolute(path) || readable.some((start) => `${path}/`.startsWith(`${start}/`)));
  const calls = posix();
  for (const [name, call] of Object.entries(calls)) {
    if (HARMLESS_CALLS.has(name)) continue;
    const writes = (flags) => name === 'open' && flags & (O_WRONLY | O_RDWR | O_CREAT | O_TRUNC);
    const allows = (_, path, flags) => path === '/dev/null' || (isReadable(path) && !writes(flags));
    calls[name] = (...args) => (LOOKING_CALLS.has(name) && allows(...args) ? call(...args) : REFUSED);
  }

  const refuse = () => {
    throw Object.assign(new Error('permission denied'), { code: 'EACCES', errno: REFUSED });
  };
  const { openSync } = fs;
  for (const name of Object.keys(fs)) if (/^\w+Sync$/.test(name) && !HARMLESS_IN_NODE.test(name)) fs[name] = refuse;
  // readFileSync goes through this one.
  fs.openSync = (path, flags = 'r') => (flags === 'r' ? openSync(path) : refuse());
  syncBuiltinESMExports();
  // No display and no bus.
  process.dlopen = refuse;
}
