import { isIndexed } from '../layout/axis.ts';
import type { Layout, Part } from '../layout/layout.ts';
import type { Placement } from '../layout/placement.ts';
import type { ProcessorSet } from '../layout/processors.ts';
import { intersectRegions, wholeRegion } from '../layout/region.ts';
import type { Tile } from '../layout/tile.ts';
import { planCopy, runCopy } from './copy.ts';
import { newPlanes, type ElementType, type Plane } from './element.ts';
import { Geometry } from './geometry.ts';
import { canSpread, newRoomyPlane, spread } from './spread.ts';

/** Shadows that add no more than this to a store need no second copy of it. */
const SPARE_FRACTION = 1 / 15;
const SMALLEST_ROOMY = 1024;

function roomForShadows({ axes }: Layout, { size }: Tile): number {
  const hasBorders = axes.some((axis) => isIndexed(axis) && axis.kind !== 'cyclic' && axis.extent > 1);
  return hasBorders && size >= SMALLEST_ROOMY ? Math.floor(size * SPARE_FRACTION) : 0;
}

/** The local stores of a placed array. Replicas are identical, so those in one process share a store. */
export class Distribution {
  geometry: Geometry;
  private readonly stores: (Plane[] | undefined)[];

  constructor(
    readonly element: ElementType,
    /** Only one that comes to the same layout may take its place. */
    public placement: Placement,
    readonly processors: ProcessorSet,
    layout: Layout,
  ) {
    this.geometry = new Geometry(layout);
    this.stores = new Array<undefined>(layout.processors).fill(undefined);
    for (const { owner } of layout.partsOf(wholeRegion(layout.shape))) {
      const tile = this.geometry.tileOf(owner)!;
      const spare = roomForShadows(layout, tile);
      this.setStore(
        owner,
        element.planes.map((type) => newRoomyPlane(type, tile.size, spare)),
      );
    }
  }

  get layout(): Layout {
    return this.geometry.layout;
  }

  /** The processor must hold something. */
  storeOf(processor: number): Plane[] {
    return this.stores[processor]!;
  }

  /** Gives each part wider shadow edges. If that is cut short, nothing has changed. */
  widen(geometry: Geometry, poll: () => void): void {
    const parts = this.layout.partsOf(wholeRegion(this.layout.shape));
    const fits = ({ owner }: Part) =>
      this.storeOf(owner).every((plane) => canSpread(plane, geometry.tileOf(owner)!.size));
    if (parts.every(fits)) this.spreadInPlace(parts, geometry);
    else this.moveToNewStores(parts, geometry, poll);
    this.geometry = geometry;
  }

  /** Takes over the elements that both have. */
  fillFrom(source: Distribution, poll: () => void): void {
    const common = intersectRegions(wholeRegion(this.layout.shape), wholeRegion(source.layout.shape));
    for (const { owner: receiver, region: needed } of common ? this.layout.partsOf(common) : []) {
      for (const { owner, region } of source.layout.partsOf(needed)) {
        poll();
        const plan = planCopy(region, source.geometry.tileOf(owner)!, this.geometry.tileOf(receiver)!);
        runCopy(plan, source.storeOf(owner), this.storeOf(receiver));
      }
    }
  }

  private spreadInPlace(parts: readonly Part[], geometry: Geometry): void {
    for (const { owner, region } of parts) {
      const [narrow, wide] = [this.geometry.tileOf(owner)!, geometry.tileOf(owner)!];
      this.setStore(
        owner,
        this.storeOf(owner).map((plane) => spread(plane, region, narrow, wide)),
      );
    }
  }

  private moveToNewStores(parts: readonly Part[], geometry: Geometry, poll: () => void): void {
    const stores = parts.map(({ owner }) => newPlanes(this.element, geometry.tileOf(owner)!.size));
    for (const [k, { owner, region }] of parts.entries()) {
      poll();
      runCopy(
        planCopy(region, this.geometry.tileOf(owner)!, geometry.tileOf(owner)!),
        this.storeOf(owner),
        stores[k],
      );
    }
    parts.forEach(({ owner }, k) => this.setStore(owner, stores[k]));
  }

  private setStore(owner: number, store: Plane[]): void {
    for (const holder of this.layout.replicasOf(owner)) this.stores[holder] = store;
  }
}
