/** What narrows a placement: a subset of the processors, ghost cells that its blocks leave out of account, and slabs. */
import { product, rowMajorStrides } from './integer.ts';
import { PlacementError, squarestGrid, type Grid } from './processors.ts';

/** `low:high` on one axis of a grid. An end that is left out is the axis's own. */
export interface CoordinateRange<T = number> {
  readonly low?: T;
  readonly high?: T;
}

/** How many indices at each end of a dimension are ghost cells. */
export interface GhostWidth<T = number> {
  readonly before: T;
  readonly after: T;
}

/** How many of a processor's indices along a dimension a slab has. Without a width, it has all. */
export interface SlabWidth<T = number> {
  readonly width?: T;
}

/** `T` is a number, or whatever stands for one before the program runs. */
export interface Confines<T = number> {
  readonly subset?: readonly CoordinateRange<T>[];
  /** One for each dimension of the array. */
  readonly ghosts?: readonly GhostWidth<T>[];
  /** One for each dimension of an out-of-core array. */
  readonly slabs?: readonly SlabWidth<T>[];
}

export function mapConfines<T, U>(
  confines: Confines<T> | undefined,
  map: (value: T) => U,
): Confines<U> | undefined {
  const optional = (value: T | undefined) => (value === undefined ? undefined : map(value));
  return (
    confines && {
      subset: confines.subset?.map(({ low, high }) => ({ low: optional(low), high: optional(high) })),
      ghosts: confines.ghosts?.map(({ before, after }) => ({ before: map(before), after: map(after) })),
      slabs: confines.slabs?.map(({ width }) => ({ width: optional(width) })),
    }
  );
}

/** In the order in which `mapConfines` visits them. */
export function valuesIn<T>(confines: Confines<T> | undefined): T[] {
  const values: T[] = [];
  mapConfines(confines, (value) => values.push(value));
  return values;
}

/** Throws a `PlacementError` unless each range has processors, and all of them exist. */
export function checkSubset(subset: readonly CoordinateRange[], { shape }: Grid): void {
  for (const [k, { low = 0, high = shape[k] }] of subset.entries()) {
    const range = `the processor range ${low}:${subset[k].high ?? ''}`;
    if (low < 0 || low >= shape[k] || high > shape[k])
      throw new PlacementError(`${range} does not fit an axis of extent ${shape[k]}`);
    if (low >= high) throw new PlacementError(`${range} is empty`);
  }
}

/**
 * The part of a grid that a subset names. A range that does not fit keeps its length as far as it can, and slides
 * down. One range forms a grid of any `rank`, as all processors do.
 */
export function subgrid(whole: Grid, subset: readonly CoordinateRange[], rank: number): Grid {
  const weights = rowMajorStrides(whole.shape);
  let { first } = whole;
  const shape = whole.shape.map((extent, k) => {
    const { low = 0, high = extent } = subset[k];
    const count = Math.max(1, Math.min(extent, high - low));
    first += Math.min(low, extent - count) * weights[k];
    return count;
  });
  return shape.length > 1 ? { first, shape, weights } : { first, shape: squarestGrid(product(shape), rank)! };
}

/** Throws a `PlacementError` unless the ghost cells fit an array of this shape. */
export function checkGhosts(ghosts: readonly GhostWidth[], shape: readonly number[]): void {
  for (const [d, { before, after }] of ghosts.entries()) {
    if (before < 0 || after < 0)
      throw new PlacementError(`a ghost width cannot be negative, as ${Math.min(before, after)} is`);
    if (before + after > shape[d]) {
      throw new PlacementError(
        `${before} + ${after} ghost cells do not fit dimension ${d}, whose extent is ${shape[d]}`,
      );
    }
  }
}
