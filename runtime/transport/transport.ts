import type { Combiner, CopyPlan } from '../array/copy.ts';
import type { Plane } from '../array/element.ts';
import type { Layout } from '../layout/layout.ts';
import type { CopyOptions } from '../native/copier.ts';

/** One end of a transfer. Only a processor that lives in this process may be asked for its planes. */
export interface Endpoint {
  readonly processor: number;
  /** The buffer is that of all the processor's replicas in this layout. MPI needs to know. */
  readonly among?: Layout;
}

/** Elements that go from one buffer to another, on one processor or between two. */
export interface Transfer<End extends Endpoint> {
  readonly from: End;
  readonly to: End;
  readonly plan: CopyPlan;
  /** The planes to copy, if not all. */
  readonly planes?: readonly number[];
  readonly combine?: Combiner;
  /** It may read what earlier transfers of its list write. Between ranks, no other may. */
  readonly startsRound?: boolean;
  /** Its two ends are one buffer in a process that has both. */
  readonly isEcho?: boolean;
}

/** Carries values between processors. Nothing else lets one processor see another's buffers. */
export interface Transport {
  /** Whether a buffer is in this process. */
  hosts(end: Endpoint): boolean;
  /** Makes the transfers in their order, unless the options say that it does not matter. */
  deliver<End extends Endpoint>(
    transfers: readonly Transfer<End>[],
    planesOf: (end: End) => readonly Plane[],
    options?: CopyOptions,
  ): void;
}
