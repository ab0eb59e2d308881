import type { Combiner, CopyPlan } from '../array/copy.ts';
import type { Plane } from '../array/element.ts';
import type { CopyOptions } from '../native/copier.ts';

/** One end of a transfer. Only a processor that lives in this process may be asked for its planes. */
export interface Endpoint {
  readonly processor: number;
}

/** Elements that go from one buffer to another, on one processor or between two. */
export interface Transfer<End extends Endpoint> {
  readonly from: End;
  readonly to: End;
  readonly plan: CopyPlan;
  /** The planes to copy, if not all. */
  readonly planes?: readonly number[];
  readonly combine?: Combiner;
}

/** Carries values between processors. Nothing else lets one processor see another's buffers. */
export interface Transport {
  /** Whether a processor's stores and work are in this process. */
  hosts(processor: number): boolean;
  /** Makes the transfers in their order, unless the options say that it does not matter. */
  deliver<End extends Endpoint>(
    transfers: readonly Transfer<End>[],
    planesOf: (end: End) => readonly Plane[],
    options?: CopyOptions,
  ): void;
}
