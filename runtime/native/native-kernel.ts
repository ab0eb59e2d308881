import type { PlaneType } from '../array/element.ts';
import { Interruption } from '../fault.ts';
import type { NativeSource } from '../schedule/plan.ts';
import { FAILED, STOPPED, type Pool } from './pool.ts';

/** One call of a kernel. */
export interface Launch {
  readonly buffers: readonly object[];
  readonly descriptor: Int32Array;
  readonly state: unknown[];
}

const WORDS_PER_TASK = 3;

/** Memory that is reused from run to run, seen as `spar_value`s and as addresses. */
class Words {
  readonly doubles: Float64Array;
  readonly longs: BigInt64Array;
  readonly addresses: BigUint64Array;

  constructor(count: number) {
    const memory = new ArrayBuffer(8 * Math.max(1, count));
    this.doubles = new Float64Array(memory);
    this.longs = new BigInt64Array(memory);
    this.addresses = new BigUint64Array(memory);
  }

  as(type: PlaneType): { [at: number]: unknown } {
    return type === 'long' ? this.longs : this.doubles;
  }
}

export class NativeKernel {
  private readonly inputs: Words;
  private table = new Words(0);

  constructor(
    private readonly pool: Pool,
    private readonly address: bigint,
    private readonly source: NativeSource,
  ) {
    this.inputs = new Words(source.inputs.length + source.borrowed.length);
    source.borrowed.forEach(
      (name, k) => (this.inputs.addresses[source.inputs.length + k] = pool.borrow(name)),
    );
  }

  /** Says whether all iterations succeeded. */
  run(
    launches: readonly Launch[],
    invariants: readonly unknown[],
    stateTypes: readonly PlaneType[],
    stop: Int32Array,
    threads: number,
  ): boolean {
    const { pool, inputs } = this;
    for (const [k, { slot, type }] of this.source.inputs.entries()) inputs.as(type)[k] = invariants[slot];
    // The table lists the tasks, and then has the buffers and the state of each.
    const [first, bufferCount] = [WORDS_PER_TASK * launches.length, launches[0].buffers.length];
    const stride = bufferCount + stateTypes.length;
    if (this.table.doubles.length < first + stride * launches.length)
      this.table = new Words(first + stride * launches.length);
    const { table } = this;
    const base = pool.addressOf(table.addresses);
    for (const [k, { buffers, descriptor, state }] of launches.entries()) {
      const at = first + k * stride;
      table.addresses[WORDS_PER_TASK * k] = base + BigInt(8 * at);
      table.addresses[WORDS_PER_TASK * k + 1] = pool.addressOf(descriptor);
      table.addresses[WORDS_PER_TASK * k + 2] = base + BigInt(8 * (at + bufferCount));
      buffers.forEach((buffer, b) => (table.addresses[at + b] = pool.addressOf(buffer)));
      stateTypes.forEach((type, cell) => (table.as(type)[at + bufferCount + cell] = state[cell]));
    }
    const outcome = pool.run(this.address, table.addresses, launches.length, inputs.doubles, stop, threads);
    if (outcome & STOPPED) throw new Interruption();
    for (const [k, { state }] of launches.entries()) {
      stateTypes.forEach(
        (type, cell) => (state[cell] = table.as(type)[first + k * stride + bufferCount + cell]),
      );
    }
    return (outcome & FAILED) === 0;
  }
}
