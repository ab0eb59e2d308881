import { heap } from '../heap/guard.ts';
import { isBlocked } from '../layout/axis.ts';
import { Layout, type Part } from '../layout/layout.ts';
import type { Placement } from '../layout/placement.ts';
import type { ProcessorSet } from '../layout/processors.ts';
import { intersectRegions, regionSize, wholeRegion } from '../layout/region.ts';
import type { Tile } from '../layout/tile.ts';
import { cluster, type SharedElements } from '../transport/cluster.ts';
import { planCopy, runCopy } from './copy.ts';
import { expectFilling, hasReferences, newPlanes, type ElementType, type Plane } from './element.ts';
import { Geometry } from './geometry.ts';
import { copyRegion, type Holding } from './regions.ts';
import { canSpread, newRoomyPlane, spread } from './spread.ts';

/** Shadows that add no more than this to a store need no second copy of it. */
const SPARE_FRACTION = 1 / 15;
const SMALLEST_ROOMY = 1024;
/** Its region, its tile and its planes take at least as much as so many records. */
const RECORDS_PER_PART = 4;

function roomForShadows({ axes }: Layout, { size }: Tile): number {
  const hasBorders = axes.some((axis) => isBlocked(axis) && axis.extent > 1);
  return hasBorders && size >= SMALLEST_ROOMY ? Math.floor(size * SPARE_FRACTION) : 0;
}

/**
 * The local stores of a placed array. Replicas are identical, so those in one process share a store. A rank has only
 * those of its own processors, unless they hold references, which mean nothing in another process.
 */
export class Distribution implements Holding {
  geometry: Geometry;
  readonly holders: Layout;
  /** Present if there are stores that some rank lacks. */
  readonly shared: SharedElements | undefined;
  private readonly stores: (Plane[] | undefined)[];

  constructor(
    readonly element: ElementType,
    /** Only one that comes to the same layout may take its place. */
    public placement: Placement,
    readonly processors: ProcessorSet,
    layout: Layout,
  ) {
    heap.allocateRecords(
      RECORDS_PER_PART * Math.min(layout.processors / layout.copies, regionSize(wholeRegion(layout.shape))),
    );
    this.geometry = new Geometry(layout);
    this.stores = new Array<undefined>(layout.processors).fill(undefined);
    this.holders = cluster && hasReferences(element) ? Layout.replicated([], layout.processors) : layout;
    const isDivided = !this.holders.isEverywhere && element.planes.length > 0;
    this.shared = cluster && cluster.size > 1 && isDivided ? cluster.elementsOf(this) : undefined;
    for (const { owner } of this.partsHere()) {
      const tile = this.geometry.tileOf(owner)!;
      const spare = roomForShadows(layout, tile);
      heap.allocateRecords(RECORDS_PER_PART);
      this.setStore(
        owner,
        element.planes.map((type) => newRoomyPlane(type, tile.size, spare)),
      );
    }
  }

  get layout(): Layout {
    return this.geometry.layout;
  }

  /** Whether every process has all the stores. */
  get isWhole(): boolean {
    return !this.shared;
  }

  /** Whether this process has the processor's store. The processor must hold something, here and below. */
  isHere(processor: number): boolean {
    return !this.shared || cluster!.transport.hosts({ processor, among: this.holders });
  }

  tileOf(processor: number): Tile {
    return this.geometry.tileOf(processor)!;
  }

  storeOf(processor: number): Plane[] {
    const store = this.stores[processor];
    if (!store) throw new Error(`the store of processor ${processor} is not in this process`);
    return store;
  }

  /** One value of a store, wherever that is. All ranks must ask together. */
  read(processor: number, offset: number, plane: number): unknown {
    return this.shared ? this.shared.read(processor, offset, plane) : this.stores[processor]![plane][offset];
  }

  /** All ranks must write it together. */
  write(owner: number, offset: number, plane: number, value: unknown): void {
    const store = this.stores[owner];
    if (store) store[plane][offset] = value;
    this.shared?.written(owner, offset, plane, value);
  }

  /** The parts whose stores are in this process. */
  partsHere(): Part[] {
    const parts = this.layout.partsOf(wholeRegion(this.layout.shape));
    return this.shared ? parts.filter(({ owner }) => this.isHere(owner)) : parts;
  }

  /** Gives each part wider shadow edges. If that is cut short, nothing has changed. */
  widen(geometry: Geometry, poll: () => void): void {
    const parts = this.partsHere();
    const fits = ({ owner }: Part) =>
      this.storeOf(owner).every((plane) => canSpread(plane, geometry.tileOf(owner)!.size));
    if (parts.every(fits)) this.spreadInPlace(parts, geometry);
    else this.moveToNewStores(parts, geometry, poll);
    this.geometry = geometry;
    this.shared?.forget();
  }

  /** Takes over the elements that both have. */
  fillFrom(source: Distribution, poll: () => void): void {
    const common = intersectRegions(wholeRegion(this.layout.shape), wholeRegion(source.layout.shape));
    if (common) this.expectFilling(regionSize(common));
    if (common && this.element.planes.length > 0) copyRegion(common, source, this, poll);
  }

  /** Throws if there is no room to write so many elements of the array for the first time. */
  expectFilling(elements: number): void {
    expectFilling(this.element, this.shared ? elements / cluster!.size : elements);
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
    this.expectFilling(regionSize(wholeRegion(this.layout.shape)));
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
