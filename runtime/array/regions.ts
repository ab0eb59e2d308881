/** Copies whole regions between arrays of any two layouts. None of it is counted as traffic. */
import { Layout } from '../layout/layout.ts';
import { isEmptyRegion, regionSize, wholeRegion, type Region } from '../layout/region.ts';
import { Tile } from '../layout/tile.ts';
import { cluster } from '../transport/cluster.ts';
import type { Transfer } from '../transport/transport.ts';
import { planCopy, runCopy } from './copy.ts';
import { newPlanes, type Plane } from './element.ts';
import type { SparArray } from './spar-array.ts';

/** Where the elements of an array are kept. */
export interface Holding {
  readonly layout: Layout;
  /** Its replicas are the processors whose process has the store of an owner. */
  readonly holders: Layout;
  tileOf(owner: number): Tile;
  storeOf(owner: number): readonly Plane[];
}

/** A region of an array of that shape, row-major in planes that every process has. */
export function plainHolding(
  shape: readonly number[],
  planes: readonly Plane[],
  region = wholeRegion(shape),
): Holding {
  const [layout, tile] = [Layout.replicated(shape, 1), new Tile(region)];
  return { layout, holders: layout, tileOf: () => tile, storeOf: () => planes };
}

/** It must not be a view. */
export function holdingOf({ distribution, shape, planes }: SparArray): Holding {
  return distribution ?? plainHolding(shape, planes);
}

/** The region lies in both. */
export function copyRegion(region: Region, source: Holding, target: Holding, poll = () => {}): void {
  const transfers: Transfer<{ processor: number; among: Layout; holding: Holding }>[] = [];
  const end = (holding: Holding, processor: number) => ({ processor, among: holding.holders, holding });
  for (const needed of target.layout.partsOf(region)) {
    for (const { owner, region: part } of source.layout.partsOf(needed.region)) {
      poll();
      const plan = planCopy(part, source.tileOf(owner), target.tileOf(needed.owner));
      if (cluster) transfers.push({ from: end(source, owner), to: end(target, needed.owner), plan });
      else runCopy(plan, source.storeOf(owner), target.storeOf(needed.owner));
    }
  }
  cluster?.transport.deliver(transfers, ({ holding, processor }) => holding.storeOf(processor));
}

/** The elements of a region in row-major order. Under MPI, every rank gets them. The array must not be a view. */
export function gatheredRegion(array: SparArray, region: Region): Plane[] {
  const planes = newPlanes(array.element, regionSize(region));
  if (!isEmptyRegion(region)) copyRegion(region, holdingOf(array), plainHolding(array.shape, planes, region));
  return planes;
}
