import type { IndexSet } from '../layout/index-set.ts';
import { combinations, product, unravel } from '../layout/integer.ts';
import { affinePieces } from '../layout/pieces.ts';
import type { Region } from '../layout/region.ts';
import type { Tile } from '../layout/tile.ts';
import type { Plane } from './element.ts';

interface Level {
  readonly count: number;
  readonly from: number;
  readonly to: number;
}

/** Nested loops, outermost first, with their strides in the two buffers. */
export interface StridedCopy {
  readonly from: number;
  readonly to: number;
  readonly levels: readonly Level[];
}

/** The offsets at which a set of elements lies in two buffers. */
export type CopyPlan =
  | { readonly kind: 'strided'; readonly copies: readonly StridedCopy[] }
  | { readonly kind: 'listed'; readonly from: Int32Array; readonly to: Int32Array };

/** Gives the value to store, from the one that is there and the one that arrives. */
export type Combiner = (present: never, arriving: never) => unknown;

/** Below this length a loop beats the call that copies a block of memory. */
const BLOCK_COPY_LENGTH = 48;

/** Joins levels that continue one another, so that the innermost is as long as it can be. */
export function joinLevels(levels: readonly Level[]): Level[] {
  const joined: Level[] = [];
  for (const level of levels) {
    if (level.count <= 1) continue;
    const { count, from, to } = level;
    const outer = joined.at(-1);
    if (outer?.from === from * count && outer.to === to * count)
      joined[joined.length - 1] = { count: count * outer.count, from, to };
    else joined.push(level);
  }
  return joined.length ? joined : [{ count: 1, from: 1, to: 1 }];
}

/** The region lies inside both tiles. */
export function planCopy(region: Region, source: Tile, target: Tile): CopyPlan {
  const address = (set: IndexSet) => ({ set, scale: 1, offset: 0 });
  const pieces = region.map((set, d) =>
    affinePieces(set, [address(source.region[d]), address(target.region[d])]),
  );
  const copies = combinations(pieces).map((box) => {
    let from = 0;
    let to = 0;
    const levels: Level[] = [];
    for (let d = 0; d < box.length; d++) {
      const { repeats, count, streams } = box[d];
      const read = streams[1];
      const written = streams[2];
      from += read.base * source.strides[d];
      to += written.base * target.strides[d];
      levels.push(
        { count: repeats, from: read.jump * source.strides[d], to: written.jump * target.strides[d] },
        { count, from: read.stride * source.strides[d], to: written.stride * target.strides[d] },
      );
    }
    return { from, to, levels: joinLevels(levels) };
  });
  return { kind: 'strided', copies };
}

/** Like `planCopy`, for elements that are listed by their row-major positions in an array of this shape. */
export function planListedCopy(
  positions: Int32Array,
  shape: readonly number[],
  source: Tile,
  target: Tile,
): CopyPlan {
  const index = shape.map(() => 0);
  const offsetsIn = (tile: Tile) =>
    positions.map((position) => tile.offsetOf(unravel(position, shape, index)));
  return { kind: 'listed', from: offsetsIn(source), to: offsetsIn(target) };
}

/** How many transfers a copy takes, if each can gather equal runs at a fixed distance from its source. */
export function stridedTransfers(plan: CopyPlan): number {
  if (plan.kind === 'listed') return plan.from.filter((offset, k) => offset !== plan.from[k - 1] + 1).length;
  return plan.copies.reduce((sum, { levels }) => {
    const outer = levels.slice(0, levels.at(-1)!.from === 1 ? -2 : -1);
    return sum + product(outer.map(({ count }) => count));
  }, 0);
}

// Doubles have a loop of their own, which stays monomorphic whatever else is copied.
function copyDoubles(
  source: Float64Array,
  from: number,
  target: Float64Array,
  to: number,
  level: Level,
): void {
  for (let k = level.count; k > 0; k--, from += level.from, to += level.to) target[to] = source[from];
}

function copyLine(
  source: Plane,
  from: number,
  target: Plane,
  to: number,
  level: Level,
  combine?: Combiner,
): void {
  const { count } = level;
  if (combine) {
    for (let k = 0; k < count; k++, from += level.from, to += level.to) {
      target[to] = combine(target[to] as never, source[from] as never);
    }
  } else if (level.from === 1 && level.to === 1 && count >= BLOCK_COPY_LENGTH && !Array.isArray(source)) {
    copyPlane(source, from, target, to, count);
  } else if (source instanceof Float64Array) {
    copyDoubles(source, from, target as Float64Array, to, level);
  } else {
    for (let k = 0; k < count; k++, from += level.from, to += level.to) target[to] = source[from];
  }
}

function copyStrided(
  source: Plane,
  target: Plane,
  { from, to, levels }: StridedCopy,
  combine?: Combiner,
): void {
  const descend = (depth: number, fromAt: number, toAt: number): void => {
    const level = levels[depth];
    if (depth === levels.length - 1) return copyLine(source, fromAt, target, toAt, level, combine);
    for (let k = 0; k < level.count; k++) descend(depth + 1, fromAt + k * level.from, toAt + k * level.to);
  };
  descend(0, from, to);
}

export function runCopy(
  plan: CopyPlan,
  sources: readonly Plane[],
  targets: readonly Plane[],
  combine?: Combiner,
): void {
  for (let plane = 0; plane < sources.length; plane++) {
    const [source, target] = [sources[plane], targets[plane]];
    if (plan.kind === 'strided') {
      for (const copy of plan.copies) copyStrided(source, target, copy, combine);
      continue;
    }
    const { from, to } = plan;
    for (let k = 0; k < from.length; k++) {
      target[to[k]] = combine ? combine(target[to[k]] as never, source[from[k]] as never) : source[from[k]];
    }
  }
}

/** Copies consecutive elements. The two stretches may overlap. */
export function copyPlane(source: Plane, from: number, target: Plane, to: number, count: number): void {
  if (count >= BLOCK_COPY_LENGTH && !Array.isArray(source)) {
    (target as Uint8Array).set((source as Uint8Array).subarray(from, from + count), to);
  } else if (to > from) for (let k = count - 1; k >= 0; k--) target[to + k] = source[from + k];
  else for (let k = 0; k < count; k++) target[to + k] = source[from + k];
}
