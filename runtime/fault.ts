import { heap } from './heap/guard.ts';
import { Interruption } from './interruption.ts';

export { HeapExhaustion, Interruption } from './interruption.ts';

/** A failure that the program sees as the Java exception of the given name. */
export class Fault extends Error {
  constructor(
    /** The simple name of a class in `java.lang`. */
    readonly exception: string,
    message: string,
  ) {
    super(message);
  }
}

/** The bits of the stop flag. C cannot check the heap and go on, so `POLL` in kernel.h heeds only the first two. */
export const [STOP_REQUESTED, HEAP_FULL, CHECK_HEAP] = [1, 2, 4];

export function isStopRequested(stop: Int32Array): boolean {
  return (Atomics.load(stop, 0) & STOP_REQUESTED) !== 0;
}

export function pollStop(stop: Int32Array): void {
  if (stop[0] !== 0) heedFlag(stop);
}

function heedFlag(stop: Int32Array): void {
  if (isStopRequested(stop)) throw new Interruption();
  try {
    heap.check();
  } finally {
    Atomics.and(stop, 0, STOP_REQUESTED);
  }
}

/** What to throw once C code has left because of the stop flag. */
export function reasonForStop(stop: Int32Array): Interruption {
  if (isStopRequested(stop)) return new Interruption();
  const exhaustion = heap.exhaustion();
  Atomics.and(stop, 0, STOP_REQUESTED);
  return exhaustion;
}
