/**
 * Keeps ranks in step without a message.
 *
 * All ranks pass the same communications and stopping points in the same order, and number them. To stop a cell, its
 * ranks are held, the furthest number is found, and each runs on to the first stopping point after that. The count is
 * in shared memory, since the thread that hears of Stop is not the one that runs the cell.
 */
import { Interruption, STOP_REQUESTED } from '../fault.ts';

const [ABANDON, COUNT, LIMIT, IS_LIMITED, IS_WAITING] = [0, 1, 2, 3, 4];
/** The least that MPI promises. */
const LARGEST_TAG = 32767;
const [FREE, HELD, LIMITED] = [0, 1, 2];

/** Counts wrap around, but ranks are never half the range apart. */
export function isAfter(count: number, other: number): boolean {
  return ((count - other) | 0) > 0;
}

export function newStepWords(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(5 * Int32Array.BYTES_PER_ELEMENT));
}

/** How far a rank got in one call. */
export interface Progress {
  /** The number of the last step that it finished. */
  readonly steps: number;
  /** It gave up a step, or its variables may differ from those of the others. */
  readonly isAdrift: boolean;
  readonly hasStoppedTogether: boolean;
}

/** The side of the thread that runs cells. */
export class Steps {
  private count = 0;
  private isUnfinished = false;
  private hasStoppedTogether = false;
  private isAdrift = false;

  constructor(
    /** The first is the flag that ends the shim's waits. */
    readonly words: Int32Array,
    private readonly stop: Int32Array,
  ) {}

  reset(): void {
    this.count = 0;
    this.isUnfinished = this.hasStoppedTogether = this.isAdrift = false;
  }

  /** For the messages of the present step, so that none can be taken for that of another. */
  get tag(): number {
    return this.count & LARGEST_TAG;
  }

  get progress(): Progress {
    return {
      steps: (this.count - Number(this.isUnfinished)) | 0,
      isAdrift: this.isAdrift || this.isUnfinished,
      hasStoppedTogether: this.hasStoppedTogether,
    };
  }

  /** A step in which the rank communicates, or would if it had anything to send. */
  take<Result>(communicate: () => Result): Result {
    if (this.isUnfinished || this.words[ABANDON] !== 0) this.leaveAlone();
    this.advance();
    this.isUnfinished = true;
    const result = communicate();
    this.isUnfinished = false;
    return result;
  }

  /** A step at which all ranks' variables are equal, and no message is under way. */
  stoppingPoint(): void {
    const { words } = this;
    this.advance();
    if (Atomics.load(words, IS_LIMITED) === FREE) return;
    this.waiting(() => Atomics.wait(words, IS_LIMITED, HELD));
    if (isAfter(this.count, words[LIMIT]) && !this.hasStoppedTogether) this.stopTogether();
  }

  waiting<Result>(wait: () => Result): Result {
    this.words[IS_WAITING] = 1;
    try {
      return wait();
    } finally {
      this.words[IS_WAITING] = 0;
    }
  }

  /** All ranks call this at the same step. One may have a `reason` of its own. */
  stopTogether(leavesCopiesUnequal = false, reason = new Interruption()): never {
    this.hasStoppedTogether = true;
    this.isAdrift ||= leavesCopiesUnequal;
    this.stop[0] = STOP_REQUESTED;
    throw reason;
  }

  /** Something has happened here that need not have happened on the other ranks. */
  drift(): void {
    this.isAdrift = true;
  }

  leaveAlone(): never {
    this.stopTogether(true);
  }

  private advance(): void {
    Atomics.store(this.words, COUNT, (this.count = (this.count + 1) | 0));
  }
}

/** The side of the thread that hears from the kernel. */
export class StepControl {
  constructor(readonly words = newStepWords()) {}

  get count(): number {
    return Atomics.load(this.words, COUNT);
  }

  get isWaiting(): boolean {
    return Atomics.load(this.words, IS_WAITING) !== 0;
  }

  /** Between calls. */
  reset(): void {
    this.words.fill(0);
  }

  /** The rank passes no stopping point beyond the count that this gives, until it has a limit. */
  hold(): number {
    Atomics.compareExchange(this.words, IS_LIMITED, FREE, HELD);
    return this.count;
  }

  limit(count: number): void {
    Atomics.store(this.words, LIMIT, count);
    Atomics.store(this.words, IS_LIMITED, LIMITED);
    Atomics.notify(this.words, IS_LIMITED);
  }

  /** Ends any wait for other ranks. */
  abandon(): void {
    Atomics.store(this.words, ABANDON, 1);
    if (Atomics.load(this.words, IS_LIMITED) === HELD) this.limit(this.count);
  }
}
