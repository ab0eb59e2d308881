import type { Numbers } from '../../../runtime/drawing.ts';
import { ORDINARY, Survey } from './survey.ts';

/** Along each side of a matrix. A vector has more. */
const MOST_BINS = 128;

/** A matrix as the means of blocks of its elements. A vector is one row. */
export class Field {
  readonly shape: readonly [number, number];
  /** The rows and columns of elements in a block. Those of the last may be fewer. */
  readonly block: readonly [number, number];
  readonly bins: readonly [number, number];
  readonly survey: Survey;
  private readonly sums: Float64Array;
  private readonly counts: Float64Array;
  /** For a block with such a value, which one. One in a million elements must still be seen. */
  readonly oddities: Int8Array;
  private readonly weight: number;

  constructor(values: Numbers, isLogarithmic: boolean) {
    const [rows, columns] = (this.shape = [values.shape.at(-2) ?? 1, values.shape.at(-1)!]);
    const side = (extent: number, other: number) =>
      Math.max(1, Math.ceil(extent / (other <= 32 ? 3 * MOST_BINS : MOST_BINS)));
    const [tall, wide] = (this.block = [side(rows, columns), side(columns, rows)]);
    this.bins = [Math.ceil(rows / tall), Math.ceil(columns / wide)];
    const size = this.bins[0] * this.bins[1];
    this.survey = new Survey(isLogarithmic);
    [this.sums, this.counts] = [new Float64Array(size), new Float64Array(size)];
    this.oddities = new Int8Array(size).fill(ORDINARY);
    // A power of two rounds nothing, and keeps a sum of huge numbers finite.
    this.weight = 2 ** -Math.ceil(Math.log2(tall * wide));
    let position = 0;
    for (const slab of values.slabs()) {
      for (let at = 0; at < slab.length;) {
        const [row, column] = [Math.floor(position / columns), position % columns];
        const count = Math.min(columns - column, slab.length - at);
        this.addRow(slab, at, count, Math.floor(row / tall) * this.bins[1], column);
        at += count;
        position += count;
      }
    }
  }

  get isBinned(): boolean {
    return this.block[0] * this.block[1] > 1;
  }

  /** Of a block's ordinary values. */
  mean(bin: number): number {
    return this.sums[bin] / this.counts[bin] / this.weight;
  }

  private addRow(slab: Float64Array, start: number, count: number, firstBin: number, column: number): void {
    const { survey, weight, sums, counts } = this;
    const wide = this.block[1];
    let bin = firstBin + Math.floor(column / wide);
    for (let at = start, room = wide - (column % wide); at < start + count; bin++, room = wide) {
      let sum = 0;
      let seen = 0;
      for (const end = Math.min(start + count, at + room); at < end; at++) {
        const oddity = survey.see(slab[at]);
        if (oddity === ORDINARY) {
          sum += slab[at] * weight;
          seen++;
        } else if (this.oddities[bin] !== 0) this.oddities[bin] = oddity;
      }
      sums[bin] += sum;
      counts[bin] += seen;
    }
  }
}
