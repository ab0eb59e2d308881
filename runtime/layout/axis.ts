import { IndexSet } from './index-set.ts';
import { floorDiv, gcd, lcm, mod, upTo } from './integer.ts';
import { appendRun, type Run } from './stretch.ts';
import { blockAmong, cellsOfBlock } from './uneven.ts';

/** Index i of `dimension` lies at cell `scale·i + offset`, and cells go to coordinates `size` at a time. */
export interface AffineAxis {
  readonly kind: 'block' | 'cyclic';
  readonly extent: number;
  readonly dimension: number;
  readonly scale: number;
  readonly offset: number;
  readonly size: number;
}

/** Index i of `dimension` lies at cell `scale·i + offset`, and coordinate c has the cells `borders[c]:borders[c+1]`. */
export interface UnevenAxis extends Omit<AffineAxis, 'kind' | 'size'> {
  readonly kind: 'uneven';
  readonly borders: readonly number[];
}

/** Index i of `dimension` lies at `coordinates[i]`. */
export interface TableAxis {
  readonly kind: 'table';
  readonly extent: number;
  readonly dimension: number;
  readonly coordinates: Int32Array;
}

export type ScaledAxis = AffineAxis | UnevenAxis;
export type IndexedAxis = ScaledAxis | TableAxis;

/** How an array uses one axis of a processor grid, which has `extent` coordinates. */
export type Axis =
  | IndexedAxis
  | { readonly kind: 'replicated'; readonly extent: number }
  | { readonly kind: 'pinned'; readonly extent: number; readonly coordinate: number };

export function isIndexed(axis: Axis): axis is IndexedAxis {
  return 'dimension' in axis;
}

/** Whether each coordinate has one range of the indices. */
export function isBlocked({ kind }: Axis): boolean {
  return kind === 'block' || kind === 'uneven';
}

export function coordinateOfCell(
  kind: AffineAxis['kind'],
  cell: number,
  size: number,
  extent: number,
): number {
  const block = floorDiv(cell, size);
  return kind === 'block' ? Math.max(0, Math.min(extent - 1, block)) : mod(block, extent);
}

export function coordinateOf(axis: IndexedAxis, index: number): number {
  if (axis.kind === 'table') return axis.coordinates[index];
  if (axis.kind === 'uneven') return blockAmong(axis.borders, axis.scale * index + axis.offset);
  return coordinateOfCell(axis.kind, axis.scale * index + axis.offset, axis.size, axis.extent);
}

const tableSets = new WeakMap<Int32Array, IndexSet[]>();

function setsOfTable({ coordinates, extent }: TableAxis): IndexSet[] {
  let sets = tableSets.get(coordinates);
  if (!sets) {
    const runs = upTo(extent).map((): Run[] => []);
    coordinates.forEach((coordinate, index) => appendRun(runs[coordinate], index, index + 1));
    sets = runs.map(IndexSet.ofRuns);
    tableSets.set(coordinates, sets);
  }
  return sets;
}

/** The indices in `0:count` that lie at a coordinate. */
export function indicesAt(axis: IndexedAxis, coordinate: number, count: number): IndexSet {
  if (axis.kind === 'table') return setsOfTable(axis)[coordinate];
  const { extent, scale, offset } = axis;
  const last = scale * (count - 1) + offset;
  const low = Math.min(offset, last);
  const high = Math.max(offset, last) + 1;
  if (axis.kind === 'uneven') {
    const [start, end] = cellsOfBlock(axis.borders, coordinate);
    return IndexSet.interval(Math.max(low, start), Math.min(high, end)).preimage(scale, offset, count);
  }
  const { kind, size } = axis;
  const cycle = size * extent;
  const cells =
    kind === 'block'
      ? IndexSet.interval(
          coordinate === 0 ? low : coordinate * size,
          coordinate === extent - 1 ? high : (coordinate + 1) * size,
        )
      : IndexSet.periodic((floorDiv(low, cycle) * extent + coordinate) * size, high, cycle, size);
  return cells.preimage(scale, offset, count);
}

/** Ascending coordinates, among them all at which a member of `indices` lies. */
export function coordinatesMeeting(axis: IndexedAxis, indices: IndexSet): number[] {
  if (indices.isEmpty) return [];
  if (axis.kind === 'table') return upTo(axis.extent);
  if (axis.kind === 'block' || axis.kind === 'uneven') {
    const one = coordinateOf(axis, indices.low);
    const other = coordinateOf(axis, indices.high - 1);
    if (indices.size < Math.abs(other - one)) {
      const met = new Set(Array.from(indices, (index) => coordinateOf(axis, index)));
      return [...met].sort((a, b) => a - b);
    }
    return upTo(Math.abs(other - one) + 1).map((k) => Math.min(one, other) + k);
  }
  if (indices.size === 1) return [coordinateOf(axis, indices.low)];
  if (indices.isInterval && Math.abs(axis.scale) === 1 && indices.size >= axis.size * axis.extent)
    return upTo(axis.extent);
  const cycle = axis.size * axis.extent;
  const hop = Math.max(1, floorDiv(axis.size, Math.abs(axis.scale)));
  const found = new Set<number>();
  for (const stretch of indices.stretches) {
    const period = lcm(stretch.period, cycle / gcd(axis.scale, cycle));
    for (const { start, end } of stretch.runs(stretch.low, Math.min(stretch.high, stretch.low + period))) {
      for (let index = start; index < end && found.size < axis.extent; index += hop) {
        found.add(coordinateOf(axis, index));
      }
      found.add(coordinateOf(axis, end - 1));
    }
  }
  return [...found].sort((a, b) => a - b);
}
