/** Which iterations may meet at an element. Aliases are known by now, so the test sees arrays, not names. */
import { upTo } from '../layout/integer.ts';
import { intersectRegions, wholeRegion } from '../layout/region.ts';
import { byOperand, footprint, Obstacle, type Access, type Nest, type Operand } from './nest.ts';
import type { Combine } from './plan.ts';

/** Iterations that differ in these indices may meet at an element that one of them writes. */
export interface Conflict {
  readonly ranges: ReadonlySet<number>;
  readonly between: readonly [Access, Access];
  /** Set if all accesses of the array accumulate in this way, so that partial results can be combined. */
  readonly combine: Combine | undefined;
  /** Whether only the elements that are really reached can tell. */
  readonly isUncertain: boolean;
}

export interface Dependences {
  readonly conflicts: ReadonlyMap<Operand, Conflict>;
  /** The stores, and the loads that may see what they store. */
  readonly entangled: ReadonlySet<Access>;
  /** The loads of a `forall` that another iteration's store may change, which therefore read a copy. */
  readonly copied: ReadonlySet<Access>;
}

function mayOverlap(nest: Nest, a: Access, b: Access): boolean {
  const all = wholeRegion(nest.counts);
  const [first, second] = [footprint(a, all), footprint(b, all)];
  return Boolean(first && second && intersectRegions(first, second));
}

/** The indices in which two iterations may differ, when the two accesses reach one element. */
function carryingRanges(nest: Nest, a: Access, b: Access): number[] {
  const agrees = (range: number) =>
    a.subscripts.some((first, d) => {
      const second = b.subscripts[d];
      if (first.kind !== 'affine' || second.kind !== 'affine' || first.scale === 0) return false;
      const isSame = first.scale === second.scale && first.offset === second.offset;
      return isSame && first.dimension === range && second.dimension === range;
    });
  return upTo(nest.counts.length).filter((range) => nest.counts[range] > 1 && !agrees(range));
}

function commonCombine(accesses: readonly Access[]): Combine | undefined {
  const { combine } = accesses[0].reference;
  return accesses.every(({ reference }) => reference.combine === combine) ? combine : undefined;
}

/** Throws an `Obstacle`. */
export function findDependences(nest: Nest): Dependences {
  const { snapshot, independent } = nest.plan;
  const conflicts = new Map<Operand, Conflict>();
  const [entangled, copied] = [new Set<Access>(), new Set<Access>()];
  for (const [operand, accesses] of byOperand(nest.accesses)) {
    const combine = commonCombine(accesses);
    for (const store of accesses.filter(({ reference }) => reference.writes)) {
      entangled.add(store);
      for (const other of accesses.filter((access) => mayOverlap(nest, store, access))) {
        const { hoisted, writes } = other.reference;
        const ranges = carryingRanges(nest, store, other);
        const readsCopy = snapshot && !writes && (hoisted || ranges.length > 0);
        if ((hoisted && !snapshot) || (readsCopy && other.afterStore)) {
          throw new Obstacle('$0 may change what $1 reads', snapshot || independent, [store.id, other.id]);
        }
        (readsCopy ? copied : entangled).add(other);
        if (readsCopy || ranges.length === 0 || (independent && !combine)) continue;
        const known = conflicts.get(operand);
        conflicts.set(operand, {
          ranges: new Set([...(known?.ranges ?? []), ...ranges]),
          between: known?.between ?? [store, other],
          combine,
          isUncertain: (known?.isUncertain ?? false) || !store.isExact || !other.isExact || store !== other,
        });
      }
    }
  }
  for (const access of copied) entangled.delete(access);
  return { conflicts, entangled, copied };
}
