/** Sets of indices and of processors, written compactly. */
import type { IndexSet } from '../../runtime/layout/index-set.ts';
import { lastAtMost } from '../../runtime/layout/integer.ts';
import type { Layout } from '../../runtime/layout/layout.ts';
import type { Region } from '../../runtime/layout/region.ts';
import type { Run } from '../../runtime/layout/stretch.ts';

const LEADING_RUNS = 3;

/** Along a run of consecutive members, a member less its rank is constant; from one run to the next it grows. */
function runAround(set: IndexSet, rank: number): Run {
  const lead = (k: number) => set.at(k) - k;
  const first = lastAtMost(set.size, lead, lead(rank) - 1) + 1;
  return { start: set.at(first), end: set.at(lastAtMost(set.size, lead, lead(rank))) + 1 };
}

const runText = ({ start, end }: Run) => (end - start === 1 ? `${start}` : `${start}:${end}`);

/** `3`, `0:8`, `1:100:4`, `{0:2, 8:10}`, or the first runs and the last: `{0:2, 8:10, 16:18, … every 8 …, 96:98}`. */
export function indexSetText(set: IndexSet, extent: number): string {
  if (set.isInterval) return runText({ start: set.low, end: set.high });
  const { period, pattern } = set.stretches[0];
  const periodic = set.stretches.length === 1 && period < set.high - set.low;
  if (set.stretches.length === 1 && pattern.length === 1 && pattern[0].end === 1) {
    return `${set.low}:${Math.min(extent, set.high - 1 + period)}:${period}`;
  }
  const runs: Run[] = [];
  let rank = 0;
  while (rank < set.size && runs.length <= LEADING_RUNS) {
    runs.push(runAround(set, rank));
    rank = set.rank(runs.at(-1)!.end - 1) + 1;
  }
  const texts = runs.map(runText);
  if (rank < set.size) {
    const repeats = periodic && runs[LEADING_RUNS].start >= set.low + period;
    texts.splice(
      LEADING_RUNS,
      1,
      repeats ? `… every ${period} …` : '…',
      runText(runAround(set, set.size - 1)),
    );
  }
  return `{${texts.join(', ')}}`;
}

export function regionText(region: Region, shape: readonly number[]): string {
  return `[${region.map((set, dimension) => indexSetText(set, shape[dimension])).join(', ')}]`;
}

/** The holders of a layout's elements. Each owner's replicas lie at the same distances from it. */
export class Holders {
  private readonly offsets: readonly number[];

  constructor(private readonly layout: Layout) {
    this.offsets = layout.replicasOf(0);
  }

  /** The first few, in ascending order. */
  some(owner: number, most: number): number[] {
    return this.offsets.slice(0, most).map((offset) => owner + offset);
  }

  /** `3`, `0,2`, `4–7`, `0,4,…,60` or `all`. */
  text(owner: number): string {
    const { offsets } = this;
    const last = owner + offsets.at(-1)!;
    if (offsets.length > 1 && this.layout.isEverywhere) return 'all';
    if (offsets.length > 2 && last - owner === offsets.length - 1) return `${owner}–${last}`;
    return (offsets.length <= 4 ? this.some(owner, 4) : [...this.some(owner, 2), '…', last]).join(',');
  }
}
