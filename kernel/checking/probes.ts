/** What instrumented code tells the watcher about itself. Generated code names each by its number. */
import type { ScalarType, Variable } from '../../compiler/ir/ir.ts';
import type { Span } from '../../compiler/source.ts';
import type { Combine } from '../../runtime/schedule/plan.ts';

/** How an access takes part in a reduction. Those with one `combine` can be made in any order. */
export interface Folding {
  readonly combine: Combine;
  /** It belongs to a search with location, whose ties go by source order. */
  readonly locates?: boolean;
}

/** One access in the code, or one call into the library. */
export interface Probe {
  readonly id: number;
  /** Absent in the library, whose accesses are laid to the user's call. */
  readonly span: Span | undefined;
  readonly type: ScalarType;
  readonly writes: boolean;
  /** The plane of an element, the key of a field, or `SIZE`. Empty for a variable. */
  readonly key: number | string;
  readonly variable?: Variable;
  readonly folding?: Folding;
  /** For a local, how many of the innermost running loops share it between their iterations. */
  readonly reach?: number;
}

/** The key of an array's shape. */
export const SIZE = '$length';

export interface WatchedLoop {
  readonly span: Span;
  readonly kind: 'foreach' | 'forall' | 'each' | 'array statement';
  readonly indices: readonly string[];
  readonly independent: boolean;
  /** The variables that `dependsOn` names, if it is there. */
  readonly dependsOn?: readonly Variable[];
}

export class Probes {
  readonly accesses: Probe[] = [];
  readonly loops: WatchedLoop[] = [];

  add(probe: Omit<Probe, 'id'>): Probe {
    const { span, type, writes, key, variable, folding, reach } = probe;
    const added = { id: this.accesses.length, span, type, writes, key, variable, folding, reach };
    this.accesses.push(added);
    return added;
  }
}
