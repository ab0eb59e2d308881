import { lastAtMost } from './integer.ts';
import { combineStretches, Stretch, type Membership, type Run } from './stretch.ts';

/**
 * A set of integers, held as a few periodic stretches. What a processor owns along one dimension, which
 * iterations it runs and what it must fetch are all such sets, and their algebra never visits the members:
 * its cost depends on the block sizes and strides, and not on the length of an array.
 */
export class IndexSet {
  static readonly EMPTY = new IndexSet([]);

  /** Ascending and disjoint. */
  readonly stretches: readonly Stretch[];
  readonly size: number;
  private readonly membersBefore: number[] = [];
  private cachedKey: string | undefined;

  private constructor(stretches: readonly Stretch[]) {
    const joined: Stretch[] = [];
    for (const stretch of stretches) {
      const last = joined.at(-1);
      if (last?.isInterval && stretch.isInterval && last.high === stretch.low) {
        joined[joined.length - 1] = Stretch.interval(last.low, stretch.high);
      } else joined.push(stretch);
    }
    let size = 0;
    for (const stretch of joined) {
      this.membersBefore.push(size);
      size += stretch.size;
    }
    this.stretches = joined;
    this.size = size;
  }

  /** `low:high`, without `high`. */
  static interval(low: number, high: number): IndexSet {
    return low < high ? new IndexSet([Stretch.interval(low, high)]) : IndexSet.EMPTY;
  }

  static point(x: number): IndexSet {
    return IndexSet.interval(x, x + 1);
  }

  /** Runs of `length` members, which start at `low` and every `period` after it, up to `high`. */
  static periodic(low: number, high: number, period: number, length: number): IndexSet {
    return new IndexSet(Stretch.of(low, high, period, [{ start: 0, end: length }]));
  }

  /** The runs ascend and do not touch. */
  static ofRuns(runs: readonly Run[]): IndexSet {
    if (runs.length === 0) return IndexSet.EMPTY;
    const [low, high] = [runs[0].start, runs.at(-1)!.end];
    const pattern = runs.map(({ start, end }) => ({ start: start - low, end: end - low }));
    return new IndexSet(Stretch.of(low, high, high - low, pattern));
  }

  get isEmpty(): boolean {
    return this.size === 0;
  }

  /** The least member; 0 for the empty set. */
  get low(): number {
    return this.stretches[0]?.low ?? 0;
  }

  /** One more than the greatest member; 0 for the empty set. */
  get high(): number {
    return this.stretches.at(-1)?.high ?? 0;
  }

  get isInterval(): boolean {
    return this.size === this.high - this.low;
  }

  /** Sets with one key are equal, though equal sets may have different keys. */
  get key(): string {
    this.cachedKey ??= this.stretches
      .map(({ low, high, period, pattern }) => [
        low,
        high,
        period,
        ...pattern.flatMap((r) => [r.start, r.end]),
      ])
      .join(';');
    return this.cachedKey;
  }

  /** How many members precede `x`, which is its address in compact storage; -1 if `x` is no member. */
  rank(x: number): number {
    const k = this.stretches.length === 1 ? 0 : this.positionOf(x);
    const stretch = this.stretches[k];
    if (k < 0 || x < stretch.low || x >= stretch.high) return -1;
    const within = stretch.rank(x);
    return within < 0 ? -1 : this.membersBefore[k] + within;
  }

  has(x: number): boolean {
    if (this.stretches.length !== 1) return this.rank(x) >= 0;
    const only = this.stretches[0];
    return x >= only.low && x < only.high && (only.isInterval || only.rank(x) >= 0);
  }

  /** The member that `rank` others precede. */
  at(rank: number): number {
    const k = lastAtMost(this.stretches.length, (stretch) => this.membersBefore[stretch], rank);
    return this.stretches[k].at(rank - this.membersBefore[k]);
  }

  /** The stretch whose bounds enclose `x`, member or not. */
  stretchAround(x: number): Stretch | undefined {
    const stretch = this.stretches[this.positionOf(x)];
    return stretch && x < stretch.high ? stretch : undefined;
  }

  *[Symbol.iterator](): Iterator<number> {
    for (const stretch of this.stretches) for (let k = 0; k < stretch.size; k++) yield stretch.at(k);
  }

  /** The smallest interval that contains the set. */
  hull(): IndexSet {
    return this.isInterval ? this : IndexSet.interval(this.low, this.high);
  }

  /** The members inside `low:high`. */
  clip(low: number, high: number): IndexSet {
    if (low <= this.low && this.high <= high) return this;
    if (this.isInterval) return IndexSet.interval(Math.max(low, this.low), Math.min(high, this.high));
    return this.mapStretches(1, (stretch) => stretch.clip(low, high));
  }

  intersect(other: IndexSet): IndexSet {
    if (this === other || other.encloses(this)) return this;
    if (this.encloses(other)) return other;
    if (this.high <= other.low || other.high <= this.low) return IndexSet.EMPTY;
    if (this.isInterval) return other.clip(this.low, this.high);
    if (other.isInterval) return this.clip(other.low, other.high);
    return this.combine(other, (inThis, inOther) => inThis && inOther);
  }

  union(other: IndexSet): IndexSet {
    if (this === other || this.encloses(other)) return this;
    return other.encloses(this) ? other : this.combine(other, (inThis, inOther) => inThis || inOther);
  }

  minus(other: IndexSet): IndexSet {
    if (this === other || other.encloses(this)) return IndexSet.EMPTY;
    if (this.high <= other.low || other.high <= this.low) return this;
    return this.combine(other, (inThis, inOther) => inThis && !inOther);
  }

  contains(other: IndexSet): boolean {
    if (other.size > this.size || other.low < this.low || other.high > this.high) return other.isEmpty;
    if (other.size === 1) return this.has(other.low);
    return other.minus(this).isEmpty;
  }

  /** `scale·x + offset`, for each member x. */
  image(scale: number, offset: number): IndexSet {
    if (this.isEmpty || (scale === 1 && offset === 0)) return this;
    if (scale === 0) return IndexSet.point(offset);
    return this.mapStretches(scale, (stretch) => stretch.image(scale, offset));
  }

  /** The t in `0:count` for which `scale·t + offset` is a member. */
  preimage(scale: number, offset: number, count: number): IndexSet {
    if (scale === 0) return this.has(offset) ? IndexSet.interval(0, count) : IndexSet.EMPTY;
    return this.mapStretches(scale, (stretch) => stretch.preimage(scale, offset)).clip(0, count);
  }

  private mapStretches(direction: number, map: (stretch: Stretch) => Stretch[]): IndexSet {
    if (this.stretches.length === 1) return new IndexSet(map(this.stretches[0]));
    return new IndexSet((direction < 0 ? this.stretches.toReversed() : this.stretches).flatMap(map));
  }

  /** A quick test that is sufficient for containment. */
  private encloses(other: IndexSet): boolean {
    if (other.isEmpty || other.low < this.low || other.high > this.high) return other.isEmpty;
    const areSimple = this.stretches.length === 1 && other.stretches.length === 1;
    return this.isInterval || (areSimple && this.stretches[0].hasEveryRunOf(other.stretches[0]));
  }

  private positionOf(x: number): number {
    return lastAtMost(this.stretches.length, (k) => this.stretches[k].low, x);
  }

  private combine(other: IndexSet, keep: Membership): IndexSet {
    const bounds = [...this.stretches, ...other.stretches].flatMap(({ low, high }) => [low, high]);
    bounds.sort((a, b) => a - b);
    const stretches: Stretch[] = [];
    for (let k = 1; k < bounds.length; k++) {
      const [start, end] = [bounds[k - 1], bounds[k]];
      if (start === end) continue;
      const [first, second] = [this.stretchAround(start), other.stretchAround(start)];
      if (!(first && second) && !keep(first !== undefined, second !== undefined)) continue;
      stretches.push(...combineStretches(first, second, { start, end }, keep));
    }
    return new IndexSet(stretches);
  }
}
