import { IndexSet } from './index-set.ts';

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
  return isEmptyRegion(inner) || outer.every((set, dimension) => set.contains(inner[dimension]));
}

/** Undefined when the two share no element. */
export function intersectRegions(a: Region, b: Region): Region | undefined {
  const common: IndexSet[] = [];
  for (const [dimension, set] of a.entries()) {
    common.push(set.intersect(b[dimension]));
    if (common[dimension].isEmpty) return undefined;
  }
  return common;
}

/** The elements of `a` that are not in `b`, as disjoint regions. */
export function subtractRegion(a: Region, b: Region): Region[] {
  const common = intersectRegions(a, b);
  if (!common) return [a];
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
  return others.reduce((rest, other) => rest.flatMap((part) => subtractRegion(part, other)), [region]);
}

/** The smallest region that contains them all. */
export function enclosingRegion(regions: readonly Region[]): Region {
  return regions.reduce((a, b) => a.map((set, dimension) => set.union(b[dimension])));
}
