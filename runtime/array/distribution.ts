import type { Layout } from '../layout/layout.ts';
import type { Placement } from '../layout/placement.ts';
import type { ProcessorSet } from '../layout/processors.ts';
import { intersectRegions, wholeRegion } from '../layout/region.ts';
import { planCopy, runCopy } from './copy.ts';
import { newPlanes, type ElementType, type Plane } from './element.ts';
import { Geometry } from './geometry.ts';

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
      this.setStore(owner, newPlanes(element, this.geometry.tileOf(owner)!.size));
    }
  }

  get layout(): Layout {
    return this.geometry.layout;
  }

  /** The processor must hold something. */
  storeOf(processor: number): Plane[] {
    return this.stores[processor]!;
  }

  /** Moves each part into a store with wider shadow edges. If that is cut short, nothing has changed. */
  widen(geometry: Geometry, poll: () => void): void {
    const parts = this.layout.partsOf(wholeRegion(this.layout.shape));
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

  private setStore(owner: number, store: Plane[]): void {
    for (const holder of this.layout.replicasOf(owner)) this.stores[holder] = store;
  }
}
