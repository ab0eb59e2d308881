/** Sets of elements of one array: in closed form where subscripts are affine, and listed where they were inspected. */
import { planCopy, planListedCopy, type CopyPlan } from '../array/copy.ts';
import { unravel } from '../layout/integer.ts';
import { regionSize, subtractRegions, type Region } from '../layout/region.ts';
import type { Tile } from '../layout/tile.ts';

/** A list has ascending row-major positions. */
export type Selection = Region | Int32Array;

export function isListed(selection: Selection): selection is Int32Array {
  return selection instanceof Int32Array;
}

export function countElements(selections: readonly Selection[]): number {
  let count = 0;
  for (const selection of selections) count += isListed(selection) ? selection.length : regionSize(selection);
  return count;
}

function listOf(region: Region, shape: readonly number[]): Int32Array {
  const extend = (positions: number[], d: number) =>
    positions.flatMap((position) => Array.from(region[d], (index) => position * shape[d] + index));
  return Int32Array.from(shape.reduce((positions, _, d) => extend(positions, d), [0]));
}

function listWithout(list: Int32Array, other: Selection, shape: readonly number[]): Int32Array {
  if (!isListed(other)) {
    const index = shape.map(() => 0);
    return list.filter((position) => !unravel(position, shape, index).every((at, d) => other[d].has(at)));
  }
  let k = 0;
  return list.filter((position) => {
    while (k < other.length && other[k] < position) k++;
    return other[k] !== position;
  });
}

/** The elements of `selection` that are in none of `others`, as disjoint selections. */
export function without(
  selection: Selection,
  others: readonly Selection[],
  shape: readonly number[],
): Selection[] {
  if (!isListed(selection) && !others.some(isListed)) return subtractRegions(selection, others as Region[]);
  const all = isListed(selection) ? selection : listOf(selection, shape);
  const rest = others.reduce<Int32Array>((list, other) => listWithout(list, other, shape), all);
  return rest.length > 0 ? [rest] : [];
}

/** Collects selections under keys, and tells what each adds to the earlier ones of its key. */
export class Distinct {
  private readonly seen = new Map<number, Selection[]>();

  constructor(private readonly shape: readonly number[]) {}

  add(key: number, selection: Selection): Selection[] {
    const earlier = this.seen.get(key);
    if (!earlier) this.seen.set(key, [selection]);
    const fresh = earlier ? without(selection, earlier, this.shape) : [selection];
    earlier?.push(...fresh);
    return fresh;
  }
}

export function planSelection(
  selection: Selection,
  shape: readonly number[],
  from: Tile,
  to: Tile,
): CopyPlan {
  return isListed(selection) ? planListedCopy(selection, shape, from, to) : planCopy(selection, from, to);
}
