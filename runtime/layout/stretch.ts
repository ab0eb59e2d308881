import { ceilDiv, floorDiv, gcd, lastAtMost, lcm } from './integer.ts';

/** The integers from `start` up to, but not including, `end`. */
export interface Run {
  readonly start: number;
  readonly end: number;
}

const ONE_MEMBER: readonly Run[] = [{ start: 0, end: 1 }];
// A few long runs are cheaper to stride through as intervals than as a pattern.
const FEW_RUNS = 8;
const LONG_RUN = 64;

/** Appends a run that starts at or after the end of the last one, joining the two if they touch. */
export function appendRun(runs: Run[], start: number, end: number): void {
  if (start >= end) return;
  const last = runs.at(-1);
  if (last?.end === start) runs[runs.length - 1] = { start: last.start, end };
  else runs.push({ start, end });
}

/**
 * The integers x in `low:high` for which `(x - low) mod period` lies in one of the runs of `pattern`.
 * `low` and `high - 1` are both members. An interval has period 1.
 */
export class Stretch {
  readonly size: number;
  private readonly perPeriod: number;
  private readonly membersBefore: number[] = [];

  private constructor(
    readonly low: number,
    readonly high: number,
    readonly period: number,
    readonly pattern: readonly Run[],
  ) {
    let members = 0;
    for (const { start, end } of pattern) {
      this.membersBefore.push(members);
      members += end - start;
    }
    this.perPeriod = members;
    this.size = this.rank(high - 1) + 1;
  }

  static interval(low: number, high: number): Stretch {
    return new Stretch(low, high, 1, ONE_MEMBER);
  }

  /** `low` and `high - 1` are a multiple of `step` apart. */
  static progression(low: number, high: number, step: number): Stretch {
    return new Stretch(low, high, step, ONE_MEMBER);
  }

  /** The members of `low:high` under a pattern that starts at `low`, in their simplest form. */
  static of(low: number, high: number, period: number, pattern: readonly Run[]): Stretch[] {
    if (pattern.length === 0 || low + pattern[0].start >= high) return [];
    if (pattern[0].end - pattern[0].start === period) return [Stretch.interval(low, high)];
    const first = low + pattern[0].start;
    if (pattern.length === 1 && pattern[0].end - pattern[0].start === 1) {
      const last = first + floorDiv(high - 1 - first, period) * period;
      return [
        last === first
          ? Stretch.interval(first, first + 1)
          : new Stretch(first, last + 1, period, ONE_MEMBER),
      ];
    }
    const firstPeriod = runsOf(low, period, pattern, first, Math.min(high, first + period));
    const end = runsOf(low, period, pattern, Math.max(first, high - period), high).at(-1)!.end;
    if (firstPeriod[0].end === end) return [Stretch.interval(first, end)];
    const runCount = firstPeriod.length * ceilDiv(end - first, period);
    if (runCount <= FEW_RUNS && firstPeriod.some((run) => run.end - run.start >= LONG_RUN)) {
      return runsOf(low, period, pattern, first, end).map((run) => Stretch.interval(run.start, run.end));
    }
    const runs = firstPeriod.map((run) => ({ start: run.start - first, end: run.end - first }));
    const spacing = evenSpacing(runs, end - first > period ? period : undefined);
    return [spacing ? new Stretch(first, end, spacing, [runs[0]]) : new Stretch(first, end, period, runs)];
  }

  get isInterval(): boolean {
    return this.period === 1;
  }

  get isProgression(): boolean {
    return this.perPeriod === 1;
  }

  /** How many members precede `x`, or -1 if `x` is no member. `x` lies in `low:high`. */
  rank(x: number): number {
    if (this.period === 1) return x - this.low;
    const round = floorDiv(x - this.low, this.period);
    const offset = x - this.low - round * this.period;
    const k = this.pattern.length === 1 ? 0 : this.runAtOrBefore(offset);
    const { start, end } = this.pattern[k];
    return offset < end ? round * this.perPeriod + this.membersBefore[k] + offset - start : -1;
  }

  /** The member that `rank` others precede. */
  at(rank: number): number {
    const within = rank % this.perPeriod;
    const k = lastAtMost(this.pattern.length, (run) => this.membersBefore[run], within);
    const offset = this.pattern[k].start + within - this.membersBefore[k];
    return this.low + floorDiv(rank, this.perPeriod) * this.period + offset;
  }

  /** The runs of members inside `from:to`, which lies inside `low:high`. */
  runs(from: number, to: number): Run[] {
    if (this.isInterval) return from < to ? [{ start: from, end: to }] : [];
    return runsOf(this.low, this.period, this.pattern, from, to);
  }

  /** The members inside `from:to`. */
  clip(from: number, to: number): Stretch[] {
    const [low, high] = [Math.max(from, this.low), Math.min(to, this.high)];
    if (low >= high) return [];
    if (this.isInterval) return [Stretch.interval(low, high)];
    const pattern = this.runs(low, Math.min(high, low + this.period));
    return Stretch.of(
      low,
      high,
      this.period,
      pattern.map(({ start, end }) => ({ start: start - low, end: end - low })),
    );
  }

  /** A quick test that is sufficient for containment, if `other` lies within `low:high`. */
  hasEveryRunOf(other: Stretch): boolean {
    if (this.pattern.length > 1 || other.pattern.length > 1 || other.period % this.period !== 0) return false;
    return ((other.low - this.low) % this.period) + other.pattern[0].end <= this.pattern[0].end;
  }

  /** The members x, as `scale·x + offset`. `scale` is not 0. */
  image(scale: number, offset: number): Stretch[] {
    if (scale < 0) return this.negated().flatMap((stretch) => stretch.image(-scale, offset));
    if (scale === 1) return [new Stretch(this.low + offset, this.high + offset, this.period, this.pattern)];
    const pattern: Run[] = [];
    for (const { start, end } of this.pattern) {
      for (let x = start; x < end; x++) pattern.push({ start: x * scale, end: x * scale + 1 });
    }
    const [low, last] = [this.low * scale + offset, (this.high - 1) * scale + offset];
    return Stretch.of(low, last + 1, this.period * scale, pattern);
  }

  /** The t for which `scale·t + offset` is a member. `scale` is not 0. */
  preimage(scale: number, offset: number): Stretch[] {
    if (scale < 0) return this.negated().flatMap((stretch) => stretch.preimage(-scale, -offset));
    if (scale === 1) return this.image(1, -offset);
    const [low, high] = [ceilDiv(this.low - offset, scale), ceilDiv(this.high - offset, scale)];
    if (this.isInterval) return low < high ? [Stretch.interval(low, high)] : [];
    const period = Math.min(this.period / gcd(scale, this.period), high - low);
    const pattern: Run[] = [];
    for (let t = 0; t < period;) {
      const at = ((low + t) * scale + offset - this.low) % this.period;
      const k = this.runAtOrBefore(at);
      const inside = at < this.pattern[k].end;
      const boundary = inside ? this.pattern[k].end : (this.pattern[k + 1]?.start ?? this.period);
      const next = Math.min(period, t + ceilDiv(boundary - at, scale));
      if (inside) appendRun(pattern, t, next);
      t = next;
    }
    return Stretch.of(low, high, period, pattern);
  }

  private negated(): Stretch[] {
    const last = this.high - 1;
    const pattern = this.runs(Math.max(this.low, this.high - this.period), this.high)
      .map(({ start, end }) => ({ start: this.high - end, end: this.high - start }))
      .reverse();
    return Stretch.of(0 - last, 1 - this.low, this.period, pattern);
  }

  private runAtOrBefore(offset: number): number {
    return lastAtMost(this.pattern.length, (k) => this.pattern[k].start, offset);
  }
}

function runsOf(origin: number, period: number, pattern: readonly Run[], from: number, to: number): Run[] {
  const runs: Run[] = [];
  for (let base = origin + floorDiv(from - origin, period) * period; base < to; base += period) {
    for (const { start, end } of pattern)
      appendRun(runs, Math.max(from, base + start), Math.min(to, base + end));
  }
  return runs;
}

/** The distance between the runs, if one run repeated at that distance gives the same members. */
function evenSpacing(runs: readonly Run[], period: number | undefined): number | undefined {
  if (runs.length < 2) return undefined;
  const [spacing, length] = [runs[1].start, runs[0].end];
  if (period !== undefined && period !== spacing * runs.length) return undefined;
  const even = runs.every(({ start, end }, k) => start === k * spacing && end - start === length);
  return even ? spacing : undefined;
}

export type Membership = (inFirst: boolean, inSecond: boolean) => boolean;

/** Combines two stretches over `low:high`. Each covers that whole interval, or is absent. */
export function combineStretches(
  first: Stretch | undefined,
  second: Stretch | undefined,
  { start: low, end: high }: Run,
  keep: Membership,
): Stretch[] {
  const period = Math.min(lcm(first?.period ?? 1, second?.period ?? 1), high - low);
  const windowEnd = low + period;
  const [a, b] = [first?.runs(low, windowEnd) ?? [], second?.runs(low, windowEnd) ?? []];
  const pattern: Run[] = [];
  let [i, j] = [0, 0];
  for (let x = low; x < windowEnd;) {
    const [inA, inB] = [i < a.length && a[i].start <= x, j < b.length && b[j].start <= x];
    const nextA = inA ? a[i].end : (a[i]?.start ?? windowEnd);
    const nextB = inB ? b[j].end : (b[j]?.start ?? windowEnd);
    const next = Math.min(nextA, nextB);
    if (keep(inA, inB)) appendRun(pattern, x - low, next - low);
    if (inA && next === nextA) i++;
    if (inB && next === nextB) j++;
    x = next;
  }
  return Stretch.of(low, high, period, pattern);
}
