/** What an inspector collects about one access on one worker. */
import { IndexSet } from '../layout/index-set.ts';
import { ravel } from '../layout/integer.ts';
import type { Layout, Part } from '../layout/layout.ts';
import { intersectRegions, type Region } from '../layout/region.ts';
import type { Access } from './nest.ts';
import { boundsOf, type Reach, type Share } from './reach.ts';

/** Row-major positions, which are sorted and made distinct whenever they outgrow their room. */
class Positions {
  times = 0;
  private list = new Int32Array(16);
  private length = 0;

  add(position: number): void {
    this.times++;
    if (this.length === this.list.length) this.compact();
    this.list[this.length++] = position;
  }

  distinct(): Int32Array {
    const sorted = this.list.subarray(0, this.length).sort();
    let kept = 0;
    for (let k = 0; k < sorted.length; k++)
      if (k === 0 || sorted[k] !== sorted[k - 1]) sorted[kept++] = sorted[k];
    return sorted.slice(0, (this.length = kept));
  }

  private compact(): void {
    const distinct = this.distinct();
    this.list = new Int32Array(16 + 4 * distinct.length);
    this.list.set(distinct);
  }
}

export class Touches {
  private readonly layout: Layout;
  private readonly byOwner = new Map<number, Positions>();
  private readonly lowest: number[];
  private readonly highest: number[];
  /** The worker's own part, if the elements in it need no listing: copying too many of those does no harm. */
  private readonly unlisted: Region | undefined;
  private timesUnlisted = 0;

  constructor(
    private readonly access: Access,
    private readonly worker: Part,
    work: Layout,
    listsAll = false,
  ) {
    this.layout = access.operand.geometry.layout;
    this.lowest = [...this.layout.shape];
    this.highest = this.layout.shape.map(() => 0);
    this.unlisted =
      listsAll || access.reference.writes || work.copies > 1 ? undefined : this.layout.regionOf(worker.owner);
  }

  add(index: readonly number[]): void {
    const { layout, lowest, highest, unlisted } = this;
    let isOwn = unlisted !== undefined;
    for (let d = 0; d < lowest.length; d++) {
      if (index[d] < lowest[d]) lowest[d] = index[d];
      if (index[d] > highest[d]) highest[d] = index[d];
      isOwn &&= unlisted![d].has(index[d]);
    }
    if (isOwn) return void this.timesUnlisted++;
    const owner = layout.ownerOf(index);
    let positions = this.byOwner.get(owner);
    if (!positions) this.byOwner.set(owner, (positions = new Positions()));
    positions.add(ravel(index, layout.shape));
  }

  reach(): Reach {
    const { access, worker, unlisted, timesUnlisted } = this;
    const bounds = boundsOf(access, worker.region)!.map((set, d) =>
      access.subscripts[d].kind === 'affine' ? set : IndexSet.interval(this.lowest[d], this.highest[d] + 1),
    );
    const shares = Array.from(this.byOwner, ([owner, positions]): Share => ({
      owner,
      elements: positions.distinct(),
      times: positions.times,
    }));
    if (timesUnlisted > 0) {
      shares.push({
        owner: this.layout.ownerFor(worker.owner),
        elements: intersectRegions(bounds, unlisted!)!,
        times: timesUnlisted,
      });
    }
    return { bounds, shares: shares.sort((a, b) => a.owner - b.owner) };
  }
}
