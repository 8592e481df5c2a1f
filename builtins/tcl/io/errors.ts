// Failed system calls, as Tcl reports them.
import { getSystemErrorName } from 'node:util';
import { EINVAL } from '../../../native/posix/constants.ts';
import { posix } from '../../../native/posix/index.ts';
import { raise } from '../../../vm/tcl/completion.ts';

/** Where Tcl's words are not the C library's. */
const WORDING: Record<string, string> = {
  EBADF: 'bad file number',
  EEXIST: 'file already exists',
  EISDIR: 'illegal operation on a directory',
  EPERM: 'not owner',
  ESPIPE: 'invalid seek',
  EXDEV: 'cross-domain link',
  EBUSY: 'file busy',
  EIO: 'I/O error',
  ENOTTY: 'inappropriate device for ioctl',
  EHOSTUNREACH: 'host is unreachable',
};

/** `result` is a negated errno. */
function errorText(result: number): string {
  return (
    WORDING[getSystemErrorName(result)] ??
    posix()
      .errorText(-result)
      .replace(/^./, (first) => first.toLowerCase())
  );
}

export function posixError(context: string, result: number): never {
  const text = errorText(result);
  return raise(`${context}: ${text}`, 'POSIX', getSystemErrorName(result), text);
}

/** Runs a call of `node:fs`, and gives its result or raises its error. */
export function checked<Result>(context: string, call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    const { errno, code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    return posixError(context, errno !== undefined && errno < 0 ? errno : -EINVAL);
  }
}
