/** What a layout costs, and the one number by which layouts are ranked. */
import type { Volume } from '../../runtime/ledger/traffic.ts';

export interface Cost extends Volume {
  /** The accesses that the parallel loops make, each counted once. */
  readonly work: number;
  /** The same, if in each loop all processors had as much to do as the busiest. */
  readonly span: number;
}

/** In bytes. */
export interface Prices {
  readonly message: number;
  /** For each access that a processor waits for another to make, or makes again. */
  readonly idle: number;
  /** Over how many runs of the cell the moving of live arrays is spread. */
  readonly repeats: number;
}

export const USUAL_PRICES: Prices = { message: 32, idle: 1, repeats: Infinity };

export const NOTHING: Cost = { messages: 0, bytes: 0, work: 0, span: 0 };

export function added(a: Cost, b: Cost): Cost {
  return {
    messages: a.messages + b.messages,
    bytes: a.bytes + b.bytes,
    work: a.work + b.work,
    span: a.span + b.span,
  };
}

export function priceOf({ bytes, messages }: Volume, prices: Prices): number {
  return bytes + prices.message * messages;
}

/** For one run of the cell. */
export function scoreOf(cost: Cost, prices: Prices): number {
  return priceOf(cost, prices) + prices.idle * Math.max(0, cost.span - cost.work);
}

/** The busiest processor's work over an even share. */
export function imbalanceOf({ work, span }: Cost): number {
  return work > 0 ? span / work : 1;
}

/** Compares lists of numbers from the left, and takes a difference of rounding for none. */
export function compareRanks(a: readonly number[], b: readonly number[]): number {
  for (let k = 0; k < a.length; k++)
    if (Math.abs(a[k] - b[k]) > 1e-9 * Math.min(a[k], b[k])) return a[k] - b[k];
  return 0;
}
