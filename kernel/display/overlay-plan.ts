/** Decides which cells of a template are drawn, and finds the elements that lie on them. */
import type { Subscripts } from '../../runtime/layout/alignment.ts';
import { upTo } from '../../runtime/layout/integer.ts';
import type { Layout } from '../../runtime/layout/layout.ts';
import { Runs } from './runs.ts';

/** An array, and the cell that each of its elements lies on. */
export interface Lying {
  readonly shape: readonly number[];
  readonly cells: Subscripts;
}

/** The first and last index of a template's dimension that the array reaches. Undefined if it is replicated there. */
export function endsOf({ shape, cells }: Lying, dimension: number): [number, number] | undefined {
  const term = cells[dimension];
  return term === 'all' ? undefined : [term.offset, term.offset + term.scale * (shape[term.dimension] - 1)];
}

/** The array's index along one dimension of the template: null for a cell that it misses, undefined for any index. */
export function indexAt({ shape, cells }: Lying, dimension: number, cell: number): number | null | undefined {
  const term = cells[dimension];
  if (term === 'all') return undefined;
  if (term.scale === 0) return cell === term.offset ? undefined : null;
  const index = (cell - term.offset) / term.scale + 0;
  return Number.isInteger(index) && index >= 0 && index < shape[term.dimension] ? index : null;
}

export function covers(array: Lying, cell: readonly number[]): boolean {
  const found: number[] = [];
  return array.cells.every((term, d) => {
    const index = indexAt(array, d, cell[d]);
    if (typeof index !== 'number' || term === 'all') return index === undefined;
    return (found[term.dimension] ??= index) === index;
  });
}

/**
 * The indices to draw along a dimension, in order, with null for each stretch that is left out. Of a long one, those
 * around the places where an array or the template ends come first, and then those where the owner changes.
 */
export function windowsOf(root: Layout, dimension: number, arrays: readonly Lying[], most: number) {
  const extent = root.shape[dimension];
  if (extent <= most) return upTo(extent);
  const ends = [0, extent - 1, ...arrays.flatMap((array) => endsOf(array, dimension) ?? [])];
  const runs = new Runs(root, dimension).first(most / 4 + 1);
  const edges = runs.length > most / 4 ? [] : runs.slice(1).map(({ start }) => start);
  const around = (distance: number) => ends.flatMap((end) => [[end + distance], [end - distance]]);
  const wishes = [
    ...upTo(2).flatMap(around),
    ...edges.map((edge) => [edge - 1, edge]),
    ...upTo(most).flatMap(around),
  ];
  let drawn: (number | null)[] = [];
  for (const wish of wishes) {
    const wanted = [...drawn, ...wish].filter((at): at is number => at !== null && at >= 0 && at < extent);
    const sorted = [...new Set(wanted)].sort((a, b) => a - b);
    const next = sorted.flatMap((at, k) => {
      const skipped = k === 0 ? 0 : at - sorted[k - 1] - 1;
      return skipped === 0 ? [at] : [skipped === 1 ? at - 1 : null, at];
    });
    if (next.length <= most) drawn = next;
  }
  return drawn;
}
