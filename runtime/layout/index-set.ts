import { ceilDiv, lastAtMost } from './integer.ts';
import { combineStretches, Stretch, type Membership, type Run } from './stretch.ts';

/**
 * A set of integers, held as a few periodic stretches. What a processor owns along one dimension, which
 * iterations it runs and what it must fetch are all such sets, and their algebra never visits the members:
 * its cost depends on the block sizes and strides, and not on the length of an array.
 */
export class IndexSet {
  static readonly EMPTY = new IndexSet(0, 0, 0, 0, []);

  private cachedKey: string | undefined = undefined;
  private membersBefore: number[] | undefined = undefined;

  private constructor(
    /** The least member; 0 for the empty set. */
    readonly low: number,
    /** One more than the greatest member; 0 for the empty set. */
    readonly high: number,
    readonly size: number,
    /** The distance between the members of a progression, and otherwise 0. Most sets are one, and need no stretches. */
    readonly step: number,
    private listed: readonly Stretch[] | undefined,
  ) {}

  /** `size` members, the first at `low`. `step` is positive. */
  static progression(low: number, step: number, size: number): IndexSet {
    if (size <= 0) return IndexSet.EMPTY;
    return new IndexSet(low, low + step * (size - 1) + 1, size, size === 1 ? 1 : step, undefined);
  }

  /** `low:high`, without `high`. */
  static interval(low: number, high: number): IndexSet {
    return IndexSet.progression(low, 1, high - low);
  }

  static point(x: number): IndexSet {
    return IndexSet.progression(x, 1, 1);
  }

  /** Runs of `length` members, which start at `low` and every `period` after it, up to `high`. */
  static periodic(low: number, high: number, period: number, length: number): IndexSet {
    if (length === 1) return IndexSet.progression(low, period, ceilDiv(high - low, period));
    return IndexSet.of(Stretch.of(low, high, period, [{ start: 0, end: length }]));
  }

  private static of(stretches: readonly Stretch[]): IndexSet {
    const joined: Stretch[] = [];
    let size = 0;
    for (const stretch of stretches) {
      const last = joined.at(-1);
      if (last?.isInterval && stretch.isInterval && last.high === stretch.low) {
        joined[joined.length - 1] = Stretch.interval(last.low, stretch.high);
      } else joined.push(stretch);
      size += stretch.size;
    }
    if (size === 0) return IndexSet.EMPTY;
    const [first] = joined;
    if (joined.length === 1 && first.isProgression)
      return IndexSet.progression(first.low, first.period, size);
    return new IndexSet(first.low, joined.at(-1)!.high, size, 0, joined);
  }

  /** The runs ascend and do not touch. */
  static ofRuns(runs: readonly Run[]): IndexSet {
    if (runs.length === 0) return IndexSet.EMPTY;
    const [low, high] = [runs[0].start, runs.at(-1)!.end];
    const pattern = runs.map(({ start, end }) => ({ start: start - low, end: end - low }));
    return IndexSet.of(Stretch.of(low, high, high - low, pattern));
  }

  get isEmpty(): boolean {
    return this.size === 0;
  }

  /** Ascending and disjoint. */
  get stretches(): readonly Stretch[] {
    return (this.listed ??= [Stretch.progression(this.low, this.high, this.step)]);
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
    if (x < this.low || x >= this.high) return -1;
    if (this.step === 1) return x - this.low;
    if (this.step > 0) return (x - this.low) % this.step === 0 ? (x - this.low) / this.step : -1;
    const k = this.stretches.length === 1 ? 0 : this.positionOf(x);
    const stretch = this.stretches[k];
    const within = x < stretch.high ? stretch.rank(x) : -1;
    return within < 0 ? -1 : this.countBefore(k) + within;
  }

  has(x: number): boolean {
    return this.rank(x) >= 0;
  }

  /** The member that `rank` others precede. */
  at(rank: number): number {
    if (this.step > 0) return this.low + rank * this.step;
    const k = lastAtMost(this.stretches.length, (stretch) => this.countBefore(stretch), rank);
    return this.stretches[k].at(rank - this.countBefore(k));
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
    const { step } = this;
    if (step === 0) return this.mapStretches(1, (stretch) => stretch.clip(low, high));
    const first = low <= this.low ? this.low : this.low + ceilDiv(low - this.low, step) * step;
    return IndexSet.progression(first, step, ceilDiv(Math.min(high, this.high) - first, step));
  }

  intersect(other: IndexSet): IndexSet {
    if (this === other || other.encloses(this)) return this;
    if (this.encloses(other)) return other;
    if (this.high <= other.low || other.high <= this.low) return IndexSet.EMPTY;
    if (this.isInterval) return other.clip(this.low, this.high);
    if (other.isInterval) return this.clip(other.low, other.high);
    if (this.step > 0 && this.step === other.step)
      return this.isInStepWith(other) ? this.clip(other.low, other.high) : IndexSet.EMPTY;
    return this.combine(other, (inThis, inOther) => inThis && inOther);
  }

  union(other: IndexSet): IndexSet {
    if (this === other || this.encloses(other)) return this;
    if (other.encloses(this)) return other;
    const { step } = this;
    if (this.isInStepWith(other) && this.low < other.high + step && other.low < this.high + step)
      return IndexSet.periodic(Math.min(this.low, other.low), Math.max(this.high, other.high), step, 1);
    return this.combine(other, (inThis, inOther) => inThis || inOther);
  }

  minus(other: IndexSet): IndexSet {
    if (this === other || other.encloses(this)) return IndexSet.EMPTY;
    if (this.high <= other.low || other.high <= this.low) return this;
    if (other.isInterval || this.isInStepWith(other)) {
      if (other.low <= this.low) return this.clip(other.high, this.high);
      if (other.high >= this.high) return this.clip(this.low, other.low);
    }
    return this.combine(other, (inThis, inOther) => inThis && !inOther);
  }

  contains(other: IndexSet): boolean {
    if (other.size > this.size || other.low < this.low || other.high > this.high) return other.isEmpty;
    if (other.size === 1) return this.has(other.low);
    if (this.step > 0 && other.step > 0) return this.encloses(other);
    return other.minus(this).isEmpty;
  }

  /** `scale·x + offset`, for each member x. */
  image(scale: number, offset: number): IndexSet {
    if (this.isEmpty || (scale === 1 && offset === 0)) return this;
    if (scale === 0) return IndexSet.point(offset);
    if (this.step > 0) {
      const least = scale * (scale > 0 ? this.low : this.high - 1) + offset;
      return IndexSet.progression(least + 0, Math.abs(scale) * this.step, this.size);
    }
    return this.mapStretches(scale, (stretch) => stretch.image(scale, offset));
  }

  /** The t in `0:count` for which `scale·t + offset` is a member. */
  preimage(scale: number, offset: number, count: number): IndexSet {
    if (scale === 0) return this.has(offset) ? IndexSet.interval(0, count) : IndexSet.EMPTY;
    if (scale === 1) return this.image(1, -offset).clip(0, count);
    return this.mapStretches(scale, (stretch) => stretch.preimage(scale, offset)).clip(0, count);
  }

  private mapStretches(direction: number, map: (stretch: Stretch) => Stretch[]): IndexSet {
    if (this.stretches.length === 1) return IndexSet.of(map(this.stretches[0]));
    return IndexSet.of((direction < 0 ? this.stretches.toReversed() : this.stretches).flatMap(map));
  }

  /** A quick test that is sufficient for containment. */
  private encloses(other: IndexSet): boolean {
    if (other.isEmpty || other.low < this.low || other.high > this.high) return other.isEmpty;
    if (this.step > 0 && other.step > 0)
      return this.has(other.low) && (other.size === 1 || other.step % this.step === 0);
    const areSimple = this.stretches.length === 1 && other.stretches.length === 1;
    return this.isInterval || (areSimple && this.stretches[0].hasEveryRunOf(other.stretches[0]));
  }

  /** Whether both are parts of one endless progression. */
  private isInStepWith(other: IndexSet): boolean {
    return this.step > 0 && this.step === other.step && (this.low - other.low) % this.step === 0;
  }

  /** The members in the stretches before this one. */
  private countBefore(position: number): number {
    if (!this.membersBefore) {
      let count = 0;
      this.membersBefore = this.stretches.map(({ size }) => (count += size) - size);
    }
    return this.membersBefore[position];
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
    return IndexSet.of(stretches);
  }
}
