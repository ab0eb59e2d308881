/** Reads many elements at once, to show them. None of it is traffic. */
import { unravel } from '../layout/integer.ts';
import { Layout } from '../layout/layout.ts';
import { regionSize, type Region } from '../layout/region.ts';
import { Tile } from '../layout/tile.ts';
import { cluster } from '../transport/cluster.ts';
import { planCopy, runCopy } from './copy.ts';
import { newPlanes, type Plane } from './element.ts';
import { gatheredRegion } from './regions.ts';
import type { SparArray } from './spar-array.ts';

/** The elements of a region, from their owners, in row-major order and in new planes. */
export function readElements(array: SparArray, region: Region): Plane[] {
  if (!array.view) return gatheredRegion(array, region);
  const [sizes, index] = [region.map(({ size }) => size), array.shape.map(() => 0)];
  const planes = newPlanes(array.element, regionSize(region));
  for (let position = 0, size = regionSize(region); position < size; position++) {
    unravel(position, sizes, index);
    for (let d = 0; d < index.length; d++) index[d] = region[d].at(index[d]);
    for (let k = 0; k < planes.length; k++) planes[k][position] = array.peek(index, k);
  }
  return planes;
}

/** Like `readElements`, but from one processor's store, whose shadow the region may reach into. The array is no view. */
export function readStore(array: SparArray, processor: number, region: Region): Plane[] {
  const { distribution } = array;
  if (!distribution) return readElements(array, region);
  const planes = newPlanes(array.element, regionSize(region));
  const plan = planCopy(region, distribution.tileOf(processor), new Tile(region));
  if (distribution.isWhole) runCopy(plan, distribution.storeOf(processor), planes);
  else {
    const from = { processor, among: Layout.unreplicated(distribution.layout.processors) };
    const to = { processor: 0, among: Layout.replicated([], 1) };
    cluster!.transport.deliver([{ from, to, plan }], (end) =>
      end === from ? distribution.storeOf(processor) : planes,
    );
  }
  return planes;
}
