import { Fault } from '../fault.ts';
import { intersectRegions, wholeRegion } from '../layout/region.ts';
import { Tile } from '../layout/tile.ts';
import { planCopy, runCopy } from './copy.ts';
import { expectFilling, newPlanes } from './element.ts';
import { checkedLength, type SparArray } from './spar-array.ts';

function moveInto(array: SparArray, shape: readonly number[], room: number): void {
  const planes = newPlanes(array.element, room);
  expectFilling(array.element, Math.min(room, array.length));
  const [source, target] = [new Tile(wholeRegion(array.shape)), new Tile(wholeRegion(shape))];
  const common = intersectRegions(source.region, target.region);
  if (common) runCopy(planCopy(common, source, target), array.planes, planes);
  array.adopt(shape, planes);
}

/** Resizes an unplaced array, keeping each element at its index. */
export function resizeUnplaced(array: SparArray, shape: readonly number[]): void {
  const length = checkedLength(shape);
  const keepsRows = shape.every((extent, d) => d === 0 || extent === array.shape[d]);
  if (!keepsRows) return moveInto(array, shape, Math.max(length, array.room));
  if (length > array.room) {
    // Room to spare makes growing by one row at a time linear overall.
    return moveInto(array, shape, Math.min(2 ** 31 - 1, Math.max(length, Math.floor(array.room * 1.5))));
  }
  for (const [k, type] of array.element.planes.entries()) {
    array.planes[k].fill(type === 'ref' ? null : type === 'long' ? 0n : 0, length, array.length);
  }
  array.adopt(shape, array.planes);
}

/** Never drops an element, so room 0 makes the room fit. A placed array always has just the room it needs. */
export function setRoom(array: SparArray, room: number): void {
  if (room < 0) throw new Fault('NegativeArraySizeException', `${room}`);
  const wanted = Math.max(checkedLength([room]), array.length);
  if (!array.distribution && !array.view && wanted !== array.room) moveInto(array, array.shape, wanted);
}
