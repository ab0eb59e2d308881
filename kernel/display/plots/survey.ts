import type { Numbers } from '../../../runtime/drawing.ts';
import { formatCount } from '../format.ts';

/** The values that a scale has no place for. Only a logarithmic one has none for the last. */
export const ODDITIES = ['NaN', '+∞', '−∞', '≤ 0'] as const;
export const ORDINARY = -1;

/** A number to read: four digits, unless it is whole. */
export function brief(value: number): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e9) return String(value);
  const rounded = Number(value.toPrecision(4));
  const isPlain = Math.abs(value) >= 1e-3 && Math.abs(value) < 1e6;
  return isPlain ? String(rounded) : value.toExponential(3).replace(/\.?0*e\+?/, 'e');
}

/** The range of the ordinary values that it is shown, and the counts of the others. */
export class Survey {
  low = Infinity;
  high = -Infinity;
  count = 0;
  readonly odd = ODDITIES.map(() => 0);
  private readonly floor: number;

  constructor(isLogarithmic = false) {
    this.floor = isLogarithmic ? 0 : -Infinity;
  }

  static of(numbers: Numbers): Survey {
    const survey = new Survey();
    for (const slab of numbers.slabs()) for (let k = 0; k < slab.length; k++) survey.see(slab[k]);
    return survey;
  }

  isOrdinary(value: number): boolean {
    return value > this.floor && value < Infinity;
  }

  /** Gives the value's place among the oddities, or `ORDINARY`. */
  see(value: number): number {
    if (this.isOrdinary(value)) {
      if (value < this.low) this.low = value;
      if (value > this.high) this.high = value;
      this.count++;
      return ORDINARY;
    }
    const oddity = Number.isNaN(value) ? 0 : value === Infinity ? 1 : value === -Infinity ? 2 : 3;
    this.odd[oddity]++;
    return oddity;
  }

  /** Ends that differ, even if there is one value or none. */
  get extent(): [number, number] {
    const { low, high, floor } = this;
    if (this.count === 0) return floor === 0 ? [1, 10] : [0, 1];
    if (low < high) return [low, high];
    const margin = Math.abs(low) / 2 || 0.5;
    return [Math.max(-Number.MAX_VALUE, low - margin), Math.min(Number.MAX_VALUE, high + margin)];
  }

  get rangeText(): string {
    return this.count === 0 ? 'no finite values' : `from ${brief(this.low)} to ${brief(this.high)}`;
  }

  /** `NaN: 3`, for each oddity that was seen. */
  get oddTexts(): string[] {
    return ODDITIES.flatMap((name, k) => (this.odd[k] > 0 ? [`${name}: ${formatCount(this.odd[k])}`] : []));
  }

  /** With only the digits that a picture of the whole range can show. */
  rounded(value: number): number {
    if (Number.isSafeInteger(value)) return value;
    const [low, high] = this.extent;
    const shared = this.floor === 0 ? 0 : Math.log10(Math.max(-low, high) / (high - low));
    const rounded = Number(value.toPrecision(Math.min(17, 5 + Math.max(0, Math.ceil(shared)))));
    return Number.isFinite(rounded) ? rounded : value;
  }
}

/** From 0 at `low` to 1 at `high`. Halves keep the difference of two huge numbers finite. */
export function fractionOf(value: number, low: number, high: number): number {
  const width = high - low;
  return width < Infinity ? (value - low) / width : (value / 2 - low / 2) / (high / 2 - low / 2);
}

export function between(low: number, high: number, fraction: number): number {
  const width = high - low;
  return width < Infinity ? low + width * fraction : low * (1 - fraction) + high * fraction;
}

/** Shows the elements of two arrays of one shape, pair by pair. */
export function forEachPair(x: Numbers, y: Numbers, see: (x: number, y: number) => void): void {
  const others = y.slabs()[Symbol.iterator]();
  for (const xs of x.slabs()) {
    const ys = others.next().value as Float64Array;
    for (let k = 0; k < xs.length; k++) see(xs[k], ys[k]);
  }
}
