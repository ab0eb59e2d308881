import { alignedWith, anchorsOf, type Anchor } from '../layout/alignment.ts';
import type { Placement } from '../layout/placement.ts';
import { PlacementError } from '../layout/processors.ts';
import { termsOf } from '../layout/view-layout.ts';
import type { Site } from '../ledger/traffic.ts';
import type { SparArray } from './spar-array.ts';
import type { Window } from './view.ts';

const UNPLACED: Placement = { target: '_all', axes: [], text: '_all' };

/**
 * What has become of the arrays that others are aligned with.
 *
 * An anchor has no list of its followers. That would keep them alive or, held weakly, make traffic depend on the
 * garbage collector. Instead each follower asks here whether its placement is out of date.
 */
export class Anchors {
  /** The range of the serials of all anchors. The changes of other arrays need no remembering. */
  private serials = { low: Infinity, high: -Infinity };
  private epoch = 0;
  private changed = new Map<number, Anchor>();
  private updated = new WeakMap<Placement, Placement>();

  get isInUse(): boolean {
    return this.serials.high >= 0;
  }

  /** As plain data. */
  get changes() {
    return { serials: this.serials, epoch: this.epoch, changed: this.changed };
  }

  copyFrom({ changes: { serials, epoch, changed } }: Pick<Anchors, 'changes'>): void {
    [this.serials, this.epoch, this.changed] = [serials, epoch, new Map(changed)];
  }

  /** Takes the axes of `placement` as subscripts of `array`. */
  align(array: SparArray | null, placement: Placement): Placement {
    if (!array) throw new PlacementError(`cannot align with ${placement.target}, which is null`);
    const { serial, shape, distribution } = array;
    const own = array.view
      ? this.ofView(array.view, placement.target)
      : this.current(distribution?.placement ?? UNPLACED);
    this.serials = { low: Math.min(this.serials.low, serial), high: Math.max(this.serials.high, serial) };
    return alignedWith(
      { serial, name: placement.target, shape, placement: own, epoch: this.epoch },
      placement,
    );
  }

  /** Notes an array's new shape or placement. What it returns takes that back. */
  change({ serial, shape }: SparArray, placement = UNPLACED, movedBy?: Site): () => void {
    if (serial < this.serials.low || serial > this.serials.high) return () => undefined;
    const { changed, updated } = this;
    const before = changed.get(serial);
    changed.set(serial, { serial, name: '', shape, placement, epoch: ++this.epoch, movedBy });
    this.updated = new WeakMap();
    return () => {
      if (before) changed.set(serial, before);
      else changed.delete(serial);
      this.updated = updated;
    };
  }

  resized(array: SparArray): void {
    this.change(array, array.distribution?.placement);
  }

  /** The names along which `placement` leads to `array`, if it does. */
  pathTo({ serial }: SparArray, placement: Placement): string[] | undefined {
    const anchors = anchorsOf(this.current(placement));
    const end = anchors.findIndex((anchor) => anchor.serial === serial);
    return end < 0 ? undefined : anchors.slice(0, end + 1).map(({ name }) => name);
  }

  /** The same object, unless an anchor along its chain has changed. */
  current(placement: Placement): Placement {
    if (!placement.alignment || this.changed.size === 0) return placement;
    return this.updated.get(placement) ?? this.update(placement);
  }

  /** A view is aligned with its base. */
  private ofView(view: Window, name: string): Placement {
    const { base, map } = view;
    view.check();
    if (!map.isAffine || base.shape.some((_, d) => map.dimensionsMoving(d).length > 1))
      throw new PlacementError(
        `cannot align with ${name}: only a view made by sections, reversals and transposes can be an anchor`,
      );
    const axes = termsOf(map).map((term) => ({ kind: 'local' as const, ...term }));
    return this.align(base, { target: `the base of ${name}`, axes, text: '' });
  }

  /** A loop that aligns each new array with the last makes a chain too long for recursion. */
  private update(placement: Placement): Placement {
    const chain: Placement[] = [];
    let end = placement;
    for (; end.alignment && !this.updated.has(end); end = this.latest(end.alignment.anchor).placement)
      chain.push(end);
    return chain.reduceRight(
      (further, link) => {
        const { anchor: old } = link.alignment!;
        let anchor = this.latest(old);
        if (further !== anchor.placement) {
          const movedBy = (anchor !== old && anchor.movedBy) || further.alignment?.anchor.movedBy;
          anchor = { ...anchor, placement: further, movedBy };
        }
        const result = anchor === old ? link : alignedWith({ ...anchor, name: old.name }, link);
        this.updated.set(link, result);
        return result;
      },
      this.updated.get(end) ?? end,
    );
  }

  private latest(anchor: Anchor): Anchor {
    const change = this.changed.get(anchor.serial);
    return change && change.epoch > anchor.epoch ? change : anchor;
  }
}
