/** Reads many elements at once, to show them. None of it is traffic. */
import { unravel } from '../layout/integer.ts';
import type { Region } from '../layout/region.ts';
import { wholeRegion } from '../layout/region.ts';
import { Tile } from '../layout/tile.ts';
import { planCopy, runCopy } from './copy.ts';
import { newPlanes, type Plane } from './element.ts';
import type { SparArray } from './spar-array.ts';

/** The elements of a region, from their owners, in row-major order and in new planes. */
export function readElements(array: SparArray, region: Region): Plane[] {
  const { distribution, shape } = array;
  const target = new Tile(region);
  const planes = newPlanes(array.element, target.size);
  if (target.size === 0) return planes;
  if (array.view) {
    const [sizes, index] = [region.map(({ size }) => size), shape.map(() => 0)];
    for (let position = 0; position < target.size; position++) {
      unravel(position, sizes, index);
      for (let d = 0; d < index.length; d++) index[d] = region[d].at(index[d]);
      for (let k = 0; k < planes.length; k++) planes[k][position] = array.peek(index, k);
    }
  } else if (distribution) {
    for (const { owner, region: part } of distribution.layout.partsOf(region))
      runCopy(
        planCopy(part, distribution.geometry.tileOf(owner)!, target),
        distribution.storeOf(owner),
        planes,
      );
  } else runCopy(planCopy(region, new Tile(wholeRegion(shape)), target), array.planes, planes);
  return planes;
}

/** Like `readElements`, but from one processor's store, whose shadow the region may reach into. The array is no view. */
export function readStore(array: SparArray, processor: number, region: Region): Plane[] {
  const { distribution } = array;
  if (!distribution) return readElements(array, region);
  const target = new Tile(region);
  const planes = newPlanes(array.element, target.size);
  runCopy(
    planCopy(region, distribution.geometry.tileOf(processor)!, target),
    distribution.storeOf(processor),
    planes,
  );
  return planes;
}
