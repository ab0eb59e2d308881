import { cluster } from './cluster.ts';

/**
 * Reaches outside the program, to files, input or the clock. Under MPI only rank 0 does so, and all ranks get a copy
 * of its result or its error. The result must be plain data, and the action must not read a placed array.
 */
export function once<Result>(action: () => Result): Result {
  return cluster ? cluster.once(action) : action();
}
