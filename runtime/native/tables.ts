/** Memory through which C is told what to do, and where. */
import type { PlaneType } from '../array/element.ts';

/** `struct task` has three pointers. */
export const WORDS_PER_TASK = 3;

/** A loop mostly alternates between a few sets of arrays. */
const MOST_TABLES = 4;

/** Seen as `spar_value`s and as addresses. */
export class Words {
  readonly doubles: Float64Array;
  readonly addresses: BigUint64Array;
  private longs: BigInt64Array | undefined;

  constructor(count: number) {
    const memory = new ArrayBuffer(8 * Math.max(1, count));
    this.doubles = new Float64Array(memory);
    this.addresses = new BigUint64Array(memory);
  }

  as(type: PlaneType): { [at: number]: unknown } {
    return type === 'long' ? (this.longs ??= new BigInt64Array(this.doubles.buffer)) : this.doubles;
  }
}

/**
 * Tables of addresses, each under a stamp that stands for the buffers that it points to. They keep no buffer
 * alive, so whoever gives a stamp must hold its buffers. Without a stamp, a table is filled afresh.
 */
export class AddressTables {
  private readonly kept: { stamp: string | undefined; readonly words: Words }[] = [];

  constructor(private readonly create: () => Words) {}

  get(stamp: string | undefined, fill: (words: Words) => void): Words {
    const { kept } = this;
    const known = kept.findIndex((each) => each.stamp === stamp);
    if (known >= 0 && stamp !== undefined) return kept[known].words;
    const isFull = known >= 0 || kept.length === MOST_TABLES;
    const { words } = isFull ? kept.splice(Math.max(0, known), 1)[0] : { words: this.create() };
    fill(words);
    kept.push({ stamp, words });
    return words;
  }
}
