import type { Traffic } from '../../runtime/ledger/traffic.ts';

export type Measure = 'bytes' | 'messages';

/** The most rows, and columns, that a matrix has. */
const MOST_BINS = 64;

/** Traffic summed over groups of consecutive processors. Up to 64 processors, each is a group of its own. */
export class MatrixBins {
  readonly processors: number;
  /** Processors in each group but perhaps the last. A power of two, as the strides of most patterns are. */
  readonly groupSize: number;
  readonly count: number;
  private readonly sums: Record<Measure, Float64Array>;

  constructor(traffic: Traffic, mostBins = MOST_BINS) {
    this.processors = traffic.processors;
    const shift = Math.max(0, Math.ceil(Math.log2(traffic.processors / mostBins)));
    this.groupSize = 2 ** shift;
    const count = (this.count = Math.ceil(traffic.processors / this.groupSize));
    const bytes = new Float64Array(count * count);
    const messages = new Float64Array(count * count);
    for (const pair of traffic.pairs) {
      const at = (pair.from >> shift) * count + (pair.to >> shift);
      bytes[at] += pair.bytes;
      messages[at] += pair.messages;
    }
    this.sums = { bytes, messages };
  }

  get groups(): number[] {
    return Array.from({ length: this.count }, (_, group) => group);
  }

  between(from: number, to: number, measure: Measure): number {
    return this.sums[measure][from * this.count + to];
  }

  sent(from: number, measure: Measure): number {
    return this.groups.reduce((sum, to) => sum + this.between(from, to, measure), 0);
  }

  received(to: number, measure: Measure): number {
    return this.groups.reduce((sum, from) => sum + this.between(from, to, measure), 0);
  }

  total(measure: Measure): number {
    return this.sums[measure].reduce((a, b) => a + b, 0);
  }

  largest(measure: Measure): number {
    return this.sums[measure].reduce((a, b) => Math.max(a, b), 0);
  }

  /** `P3`, or `P64–P127`. */
  name(group: number): string {
    const first = group * this.groupSize;
    const last = Math.min(this.processors, first + this.groupSize) - 1;
    return first === last ? `P${first}` : `P${first}–P${last}`;
  }
}
