// Math.random alone would give the same numbers in every child of a fork.
import { posix } from '../../native/posix/index.ts';

/** A number below 2 ** 31 that no other process is likely to draw. Not for secrets. */
export function freshSeed(): number {
  return ((Math.random() * 2 ** 31) ^ Math.imul(posix().pid(), 0x9e3779b1)) & 0x7fffffff;
}
