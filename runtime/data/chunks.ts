import { IndexSet } from '../layout/index-set.ts';
import { product, rowMajorStrides, unravel } from '../layout/integer.ts';
import type { Region } from '../layout/region.ts';

/** Elements that follow one another in a file, and form a box of the array. */
export interface Chunk {
  readonly region: Region;
  /** In elements. */
  readonly start: number;
  readonly count: number;
  /** How far apart neighbours along each dimension are in the file. */
  readonly strides: readonly number[];
}

/** All of an array in the order of its file, at most `most` elements at a time. */
export function* chunksOf(shape: readonly number[], isColumnMajor: boolean, most: number): Generator<Chunk> {
  const inOrder = <T>(items: readonly T[]) => (isColumnMajor ? items.toReversed() : items);
  const extents = inOrder(shape);
  const strides = rowMajorStrides(extents);
  const cut = strides.findIndex((stride) => stride <= most);
  for (let start = 0, total = product(shape); start < total;) {
    const index = unravel(start, extents, [...extents]);
    const length = Math.min(extents[cut] - index[cut], Math.floor(most / strides[cut]));
    const region = extents.map((extent, d) =>
      IndexSet.interval(index[d], index[d] + (d < cut ? 1 : d === cut ? length : extent)),
    );
    yield { region: inOrder(region), start, count: length * strides[cut], strides: inOrder(strides) };
    start += length * strides[cut];
  }
}
