import type { Layout, Part } from '../layout/layout.ts';
import { regionContains, type Region } from '../layout/region.ts';
import { countReads, footprint, type Access, type Nest } from './nest.ts';
import type { Selection } from './selection.ts';

/** The elements of one owner that a worker reaches, and how often it does. */
export interface Share {
  readonly owner: number;
  readonly elements: Selection;
  readonly times: number;
}

/** What one access reaches on one worker. */
export interface Reach {
  /** What its buffer must cover. */
  readonly bounds: Region;
  readonly shares: readonly Share[];
}

function withoutHoles({ subscripts }: Access, region: Region): Region {
  if (subscripts.every(({ kind }) => kind === 'affine')) return region;
  return region.map((set, d) => (subscripts[d].kind === 'affine' ? set : set.hull()));
}

/** The footprint, without holes where the kernel computes the subscript. */
export function boundsOf(access: Access, iterations: Region): Region | undefined {
  const region = footprint(access, iterations);
  return region && withoutHoles(access, region);
}

export function holds(layout: Layout, processor: number, region: Region): boolean {
  const held = layout.regionOf(processor);
  return held !== undefined && regionContains(held, region);
}

/** In closed form. For an access that is not exact, it is all that may be reached. */
export function affineReach(nest: Nest, access: Access, worker: Part): Reach | undefined {
  const elements = footprint(access, worker.region);
  if (!elements) return undefined;
  const { layout } = access.operand.geometry;
  const parts = holds(layout, worker.owner, elements)
    ? [{ owner: layout.ownerFor(worker.owner), region: elements }]
    : layout.partsOf(elements);
  const shares = parts.map(({ owner, region }) => ({
    owner,
    elements: region,
    times: countReads(nest, access, worker.region, region),
  }));
  return { bounds: withoutHoles(access, elements), shares };
}
