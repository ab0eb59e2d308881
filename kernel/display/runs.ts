/** Where the owner changes along one dimension of a layout, found without visiting the indices between. */
import { coordinateOf, type IndexedAxis } from '../../runtime/layout/axis.ts';
import { floorDiv, gcd, lcm, mod } from '../../runtime/layout/integer.ts';
import type { Layout } from '../../runtime/layout/layout.ts';
import type { Run } from '../../runtime/layout/stretch.ts';
import { cellsOfBlock } from '../../runtime/layout/uneven.ts';

type Direction = 1 | -1;

/** How many indices, from `index` on in one direction, lie at the same coordinate. May run past the array's end. */
function reach(axis: IndexedAxis, index: number, direction: Direction): number {
  const coordinate = coordinateOf(axis, index);
  if (axis.kind === 'table') {
    let length = 1;
    while (axis.coordinates[index + direction * length] === coordinate) length++;
    return length;
  }
  const cell = axis.scale * index + axis.offset;
  let step = axis.scale * direction;
  if (axis.kind === 'uneven') {
    const [start, end] = cellsOfBlock(axis.borders, coordinate);
    return Math.floor((step > 0 ? end - 1 - cell : cell - start) / Math.abs(step)) + 1;
  }
  const { size, extent } = axis;
  if (axis.kind === 'block') {
    if (coordinate === (step > 0 ? extent - 1 : 0)) return Infinity;
    return (
      floorDiv(step > 0 ? (coordinate + 1) * size - 1 - cell : cell - coordinate * size, Math.abs(step)) + 1
    );
  }
  // A step of at most half a cycle cannot leave a block and land in the next one of the same coordinate.
  const cycle = size * extent;
  step = mod(step, cycle);
  if (step === 0) return Infinity;
  const within = mod(cell, size);
  return 1 + (2 * step <= cycle ? floorDiv(size - 1 - within, step) : floorDiv(within, cycle - step));
}

/** The runs of a dimension: its longest ranges over which the owner does not change. */
export class Runs {
  readonly count: number;
  private readonly axes: readonly IndexedAxis[];

  /** A run also ends before each of the `cuts`. */
  constructor(
    layout: Layout,
    dimension: number,
    private readonly cuts: readonly number[] = [],
  ) {
    this.count = layout.shape[dimension];
    this.axes = layout.axesAlong(dimension);
  }

  first(most: number): Run[] {
    const runs: Run[] = [];
    for (let start = 0; start < this.count && runs.length < most; start = runs.at(-1)!.end) {
      runs.push({ start, end: Math.min(this.count, start + this.reach(start, 1)) });
    }
    return runs;
  }

  /** In ascending order. */
  last(most: number): Run[] {
    const runs: Run[] = [];
    for (let end = this.count; end > 0 && runs.length < most; end = runs[0].start) {
      runs.unshift({ start: Math.max(0, end - this.reach(end - 1, -1)), end });
    }
    return runs;
  }

  /** A distance after which the owners repeat, if the dimension is longer than it. */
  get period(): number | undefined {
    let period = 1;
    for (const axis of this.axes) {
      if (axis.kind !== 'cyclic') return undefined;
      const cycle = axis.size * axis.extent;
      period = lcm(period, cycle / gcd(axis.scale, cycle));
    }
    return period > 1 && period < this.count ? period : undefined;
  }

  private reach(index: number, direction: Direction): number {
    const toCuts = this.cuts.map((cut) => (direction > 0 ? cut - index : index - cut + 1));
    return Math.min(
      ...this.axes.map((axis) => reach(axis, index, direction)),
      ...toCuts.filter((length) => length > 0),
    );
  }
}
