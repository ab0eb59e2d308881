/** How the shares of an out-of-core array are cut into the pieces that are in memory at one time. */
import type { Distribution } from '../array/distribution.ts';
import type { SparArray } from '../array/spar-array.ts';
import type { SlabWidth } from '../layout/confines.ts';
import type { IndexSet } from '../layout/index-set.ts';
import { ceilDiv, floorDiv, product, ravel, unravel, upTo } from '../layout/integer.ts';
import type { Layout } from '../layout/layout.ts';
import type { Placement } from '../layout/placement.ts';
import type { Region } from '../layout/region.ts';
import { isListed, type Selection } from '../schedule/selection.ts';

function chunkOf(held: IndexSet, width: number, k: number): IndexSet {
  const end = (k + 1) * width;
  return held.clip(held.at(k * width), end < held.size ? held.at(end) : held.high);
}

/** A width counts the indices that a processor holds. The slabs of a share are numbered row-major. */
export class Slabs {
  /** Equal for equal cuts of one layout. */
  readonly key: string;
  readonly widths: readonly number[];

  constructor(
    readonly layout: Layout,
    private readonly written: readonly SlabWidth[],
  ) {
    this.widths = layout.shape.map((extent, d) => written[d].width ?? Math.max(1, extent));
    this.key = `${this.widths}`;
  }

  cuts(dimension: number): boolean {
    return this.written[dimension].width !== undefined;
  }

  /** How many slabs of its holders come before an index, along its dimension. */
  positionAlong(dimension: number, index: number): number {
    return floorDiv(this.heldWith(dimension, index).rank(index), this.widths[dimension]);
  }

  /** The indices along a dimension that share their holders and their slab with `index`. */
  around(dimension: number, index: number): IndexSet {
    return chunkOf(
      this.heldWith(dimension, index),
      this.widths[dimension],
      this.positionAlong(dimension, index),
    );
  }

  countOn(processor: number): number {
    return this.layout.regionOf(processor) ? product(this.countsOn(processor)) : 0;
  }

  /** The slab of a holder that an element is in. */
  numberOf(holder: number, index: readonly number[]): number {
    const share = this.layout.regionOf(holder)!;
    let number = 0;
    for (const [d, width] of this.widths.entries())
      number = number * ceilDiv(share[d].size, width) + floorDiv(share[d].rank(index[d]), width);
    return number;
  }

  regionOf(holder: number, number: number): Region {
    const position = unravel(number, this.countsOn(holder), [...this.widths]);
    return this.layout.regionOf(holder)!.map((held, d) => chunkOf(held, this.widths[d], position[d]));
  }

  /** The slabs of a holder that have some of these elements, all of which it holds. */
  meeting(holder: number, elements: Selection): number[] {
    if (isListed(elements)) {
      const [index, found] = [[...this.widths], new Set<number>()];
      for (const at of elements) found.add(this.numberOf(holder, unravel(at, this.layout.shape, index)));
      return [...found];
    }
    const counts = this.countsOn(holder);
    const positions = this.layout.regionOf(holder)!.reduce<number[][]>(
      (prefixes, held, d) => {
        const [first, last] = [elements[d].low, elements[d].high - 1].map((x) =>
          floorDiv(held.rank(x), this.widths[d]),
        );
        const met = upTo(last - first + 1)
          .map((k) => first + k)
          .filter((k) => !chunkOf(held, this.widths[d], k).intersect(elements[d]).isEmpty);
        return prefixes.flatMap((prefix) => met.map((k) => [...prefix, k]));
      },
      [[]],
    );
    return positions.map((position) => ravel(position, counts));
  }

  private heldWith(dimension: number, index: number): IndexSet {
    const point = this.widths.map((_, d) => (d === dimension ? index : 0));
    return this.layout.regionOf(this.layout.ownerOf(point))![dimension];
  }

  private countsOn(holder: number): number[] {
    return this.layout.regionOf(holder)!.map((held, d) => ceilDiv(held.size, this.widths[d]));
  }
}

const known = new WeakMap<Distribution, Slabs>();

/** Undefined for an array that is in memory whole. */
export function slabsOf({ distribution }: SparArray): Slabs | undefined {
  const widths = distribution?.placement.confines?.slabs;
  if (!widths) return undefined;
  if (!known.has(distribution)) known.set(distribution, new Slabs(distribution.layout, widths));
  return known.get(distribution);
}

/** An array keeps the slabs that it was made with, wherever it moves. */
export function withSlabsOf({ distribution }: SparArray, placement: Placement): Placement {
  const slabs = distribution?.placement.confines?.slabs;
  if (slabs === placement.confines?.slabs) return placement;
  return { ...placement, confines: { ...placement.confines, slabs } };
}
