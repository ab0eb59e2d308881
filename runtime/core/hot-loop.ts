/**
 * Moves a running sequential loop out of JavaScript: to WebAssembly if it computes with `long`s and fits there, and
 * otherwise to C. Neither throws the program's exceptions. They take back what they did, and JavaScript repeats it.
 */
import type { PlaneType } from '../array/element.ts';
import type { SparArray } from '../array/spar-array.ts';
import type { Machine } from '../machine.ts';
import { AT, LANES } from '../layout/progress-lanes.ts';
import { ProgressBoard } from '../progress/board.ts';
import type { Cell } from './cells.ts';
import { ensureHeadroom } from './routine.ts';
import type { ScalarMemory } from './scalar-memory.ts';

/** A global, or else the position of a local among those that the loop is given. */
export interface Slot {
  readonly type: PlaneType;
  readonly holder: Cell | number;
}

/** The rest of a loop, at the start of an iteration. */
export class Offer {
  constructor(
    /** The operations since the loop began. Copying its data must cost less. */
    readonly work: number,
    private readonly locals: unknown[],
    private readonly watched?: { readonly board: ProgressBoard; readonly counter: number },
  ) {}

  /** The value, and the high half if it is a `long`. */
  read({ holder }: Slot): [unknown, unknown] {
    return typeof holder === 'number'
      ? [this.locals[holder], this.locals[holder + 1]]
      : [holder.value, holder.valueH];
  }

  write({ type, holder }: Slot, value: unknown, high: number): void {
    if (typeof holder === 'number')
      this.locals.splice(holder, type === 'long' ? 2 : 1, value, ...(type === 'long' ? [high] : []));
    else Object.assign(holder, { value }, type === 'long' && { valueH: high });
  }

  /** Tells how far a watched loop has got, from memory that has its slots. */
  postProgress(slots: readonly Slot[], memory: ScalarMemory, addressOf: (slot: number) => number): void {
    if (!this.watched) return;
    const { board, counter } = this.watched;
    const slot = slots.findIndex(({ holder }) => holder === counter);
    const { type } = slots[slot] ?? {};
    board.fields[LANES.inOrder + AT] = !type
      ? NaN
      : type === 'long'
        ? memory.getWide(addressOf(slot))
        : Number(memory.get(addressOf(slot), type));
  }
}

/** JavaScript goes on, and may offer the loop again. */
export const DECLINED = -1;
/** JavaScript goes on, for good. */
export const ABANDONED = -2;
/** The loop's data is too large for this engine, or not worth copying yet. */
export const TOO_LARGE = -3;

export interface Engine {
  /** False once a later cell has changed what the loop calls. */
  isCurrent(): boolean;
  /** Gives one of the above, 0 for the loop's end, or the number of an exit. */
  run(offer: Offer): number;
}

/** Each gives nothing if the loop has what it cannot do. */
export interface Compilers {
  readonly wasm: () => Engine | undefined;
  readonly c: () => Engine | undefined;
}

/** Whether a write to the array must be noticed, since something is kept for as long as it does not change. */
export function isWatched(array: SparArray): boolean {
  return array.writable !== array.readable;
}

// All in operations, of which JavaScript does about one in a nanosecond.
/** Compiling to WebAssembly takes a few milliseconds. */
const WORTH_WASM = 8_000;
/** A loop is built as C once one run of it has done so much, or all its runs together ten times that. */
const WORTH_BUILDING = 2e7;
/** A call into C costs more than one into WebAssembly. */
const FIRST_OFFERS = { wasm: 2048, c: 32_768 };
/** Offers come ever less often, but at least so. */
const MOST_BETWEEN_OFFERS = 1e7;

export class HotLoop {
  /** False once it is known that the loop stays in JavaScript. */
  isOpen = true;
  /** A run is first offered when it has made so many operations. */
  firstOffer = FIRST_OFFERS.wasm;
  private totalWork = 0;
  private kernelsRun = 0;
  /** Null if that compiler has refused. */
  private readonly engines: Partial<Record<keyof Compilers, Engine | null>> = {};

  constructor(
    private readonly machine: Machine,
    private readonly compilers: Compilers,
  ) {}

  /** How many more operations a run that has made so many is to make before its next offer. */
  pause(work: number): number {
    return this.isOpen ? Math.min(work, MOST_BETWEEN_OFFERS) : Infinity;
  }

  /**
   * Offers the rest of the loop, and gives a negative number if JavaScript is to go on. `locals` are updated in any
   * case. A loop that is watched goes on posting its counter, which is at `counter` among them, if anywhere.
   */
  run(work: number, locals: unknown[], isWatched = false, counter = -1): number {
    const { elements, settings, host, loops } = this.machine;
    this.totalWork += Math.min(work / 2, MOST_BETWEEN_OFFERS);
    if (elements.seesAllStores) return DECLINED;
    const watched = isWatched ? { board: ProgressBoard.beside(host.stop), counter } : undefined;
    const offer = new Offer(work, locals, watched);
    const isHeavy = work >= WORTH_BUILDING || this.totalWork >= 10 * WORTH_BUILDING;
    const isHot = this.totalWork >= WORTH_WASM;
    let status = settings.backend === 'native' ? this.attempt('c', offer) : ABANDONED;
    if (status === ABANDONED) status = isHot ? this.attempt('wasm', offer) : DECLINED;
    // A loop around kernels is better left to drive them.
    const drivesKernels = this.kernelsRun !== (this.kernelsRun = loops.native + loops.js);
    // Once it has been built, it serves lighter runs too.
    if (status < DECLINED && settings.backend === 'auto' && !drivesKernels && (isHeavy || this.engines.c))
      status = this.attempt('c', offer);
    this.isOpen = this.engines.wasm !== null || this.engines.c !== null;
    if (this.engines.wasm === null) this.firstOffer = this.isOpen ? FIRST_OFFERS.c : 2 ** 30 - 1;
    return status;
  }

  private attempt(kind: keyof Compilers, offer: Offer): number {
    if (this.engines[kind] !== null && !this.engines[kind]?.isCurrent()) {
      ensureHeadroom();
      this.engines[kind] = this.compilers[kind]() ?? null;
    }
    const status = this.engines[kind]?.run(offer) ?? ABANDONED;
    if (status === ABANDONED) this.engines[kind] = null;
    return status;
  }
}
