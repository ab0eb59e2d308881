/** What a cell did, in terms that no machine changes. A step that recurs is the same object. */
import type { DiskPhase } from '../disk/phase.ts';
import type { Site } from '../ledger/traffic.ts';
import type { ProcessorGroup } from './hosts.ts';

/** All wait for each other, and go on as these processors. */
export interface ProcessorsStep {
  readonly kind: 'processors';
  readonly groups: readonly ProcessorGroup[];
}

export interface Work {
  readonly kind: 'work';
  readonly site: Site;
  readonly processors: ArrayLike<number>;
  readonly operations: ArrayLike<number>;
}

/** Owner tests and inspector checks, in all. The processors share them evenly. */
export interface Checks {
  readonly kind: 'checks';
  readonly site: Site | undefined;
  readonly ownerTests: number;
  readonly inspectorChecks: number;
}

/** The numbers of one transfer: sender, receiver, messages and bytes. */
export const TRANSFER_LENGTH = 4;

/** Rounds of transfers. In a round, a processor makes its sends in order, and then receives what arrives first. */
export interface Exchange {
  readonly kind: 'exchange';
  readonly site: Site;
  readonly transfers: ArrayLike<number>;
  /** For each round, how many transfers there are up to its end. */
  readonly ends: ArrayLike<number>;
  /** A processor serves a later one only when it has done its own share of the work that follows. */
  readonly inTurn: boolean;
}

export interface Message {
  readonly kind: 'message';
  readonly site: Site;
  readonly from: number;
  readonly to: number;
  readonly bytes: number;
}

/** Elements that go to every processor, one after another, with the sequential operations between them. */
export interface Broadcasts {
  readonly kind: 'broadcasts';
  readonly site: Site;
  readonly bytes: number;
  readonly owners: ArrayLike<number>;
  readonly times: ArrayLike<number>;
  readonly operations: number;
  /** For a replicated array, by receiver, how far the holder that serves it is from the owner. */
  readonly offsets?: ArrayLike<number>;
}

export interface BarrierStep {
  readonly kind: 'barriers';
  readonly count: number;
}

export interface DiskStep extends DiskPhase {
  readonly kind: 'disk';
}

/** The clocks were read in the middle of the cell. That takes no time, but decides how sums are rounded. */
export interface Reading {
  readonly kind: 'reading';
}

/** A number stands for so many operations of sequential code, on every processor. */
export type Step =
  | number
  | ProcessorsStep
  | Work
  | Checks
  | Exchange
  | Message
  | Broadcasts
  | BarrierStep
  | DiskStep
  | Reading;

const OBJECT_WORDS = 10;

/** Roughly how many words of memory a step holds. */
export function sizeOf(step: Exclude<Step, number>): number {
  switch (step.kind) {
    case 'work':
      return 4 * OBJECT_WORDS + 2 * step.processors.length;
    case 'exchange':
      return 4 * OBJECT_WORDS + 2 * step.transfers.length;
    case 'broadcasts':
      return 3 * OBJECT_WORDS + 2 * step.owners.length;
    case 'disk':
      return OBJECT_WORDS * (2 + step.requests.length);
    default:
      return OBJECT_WORDS;
  }
}
