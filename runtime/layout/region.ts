import { IndexSet } from './index-set.ts';
import { flatMap } from './lists.ts';

/** A set of elements: the Cartesian product of one index set for each dimension. */
export type Region = readonly IndexSet[];

export function wholeRegion(shape: readonly number[]): Region {
  return shape.map((extent) => IndexSet.interval(0, extent));
}

export function regionSize(region: Region): number {
  let size = 1;
  for (const set of region) size *= set.size;
  return size;
}

export function isEmptyRegion(region: Region): boolean {
  return region.some((set) => set.isEmpty);
}

export function regionContains(outer: Region, inner: Region): boolean {
  for (let d = 0; d < outer.length; d++) if (!outer[d].contains(inner[d])) return isEmptyRegion(inner);
  return true;
}

/** Undefined when the two share no element. */
export function intersectRegions(a: Region, b: Region): Region | undefined {
  const common: IndexSet[] = [];
  for (let d = 0; d < a.length; d++) {
    common.push(a[d].intersect(b[d]));
    if (common[d].isEmpty) return undefined;
  }
  return common;
}

/** The elements of `a` that are not in `b`, as disjoint regions. */
export function subtractRegion(a: Region, b: Region): Region[] {
  const common = intersectRegions(a, b);
  if (!common) return [a];
  if (regionSize(common) === regionSize(a)) return [];
  return a
    .map((set, dimension) => [
      ...common.slice(0, dimension),
      set.minus(common[dimension]),
      ...a.slice(dimension + 1),
    ])
    .filter((rest) => !isEmptyRegion(rest));
}

/** The elements of `region` that are in none of `others`, as disjoint regions. */
export function subtractRegions(region: Region, others: readonly Region[]): Region[] {
  return others.reduce((rest, other) => flatMap(rest, (part) => subtractRegion(part, other)), [region]);
}

/** The smallest region that contains them all. */
export function enclosingRegion(regions: readonly Region[]): Region {
  return regions.reduce((a, b) => a.map((set, dimension) => set.union(b[dimension])));
}
