import type { PlaneType } from '../array/element.ts';
import { Interruption } from '../fault.ts';
import { sum } from '../layout/integer.ts';
import { ProgressBoard } from '../progress/board.ts';
import type { NativeSource } from '../schedule/plan.ts';
import { FAILED, STOPPED, type Pool } from './pool.ts';
import { AddressTables, Words, WORDS_PER_TASK } from './tables.ts';

/** The calls of a kernel for one processor. */
export interface Launch {
  /** Views of one block of memory, for all launches. */
  readonly descriptors: readonly Int32Array[];
}

/** One run of a stage's kernel. */
export interface Launches<L extends Launch> {
  /** The same list at every run. */
  readonly all: readonly L[];
  readonly bufferCount: number;
  /** Equal for two runs only if they have the same buffers. */
  readonly stamp: string;
  buffersOf(launch: L): readonly object[];
  /** For each launch. The kernel reads and then writes them. */
  readonly states: readonly unknown[][];
  /** Receives what the kernel has counted, for each launch where that is anything. */
  readonly operations: number[];
}

/** A table has the buffers, the state and the count of each launch, `stride` words apart, after the tasks that point to them. */
class StageTables {
  readonly tasks: number;
  readonly tables: AddressTables;

  constructor(
    launches: readonly Launch[],
    bufferCount: number,
    readonly stride: number,
    pool: Pool,
  ) {
    this.tasks = sum(launches.map(({ descriptors }) => descriptors.length));
    const first = launches[0].descriptors[0];
    const block = pool.addressOf(first) - BigInt(first.byteOffset);
    this.tables = new AddressTables(() => {
      const words = new Words(this.startOf(launches.length));
      const { addresses } = words;
      const base = pool.addressOf(addresses);
      let at = 0;
      launches.forEach(({ descriptors }, k) => {
        for (const { byteOffset } of descriptors) {
          addresses[at++] = base + BigInt(8 * this.startOf(k));
          addresses[at++] = block + BigInt(byteOffset);
          addresses[at++] = base + BigInt(8 * (this.startOf(k) + bufferCount));
        }
      });
      return words;
    });
  }

  startOf(launch: number): number {
    return WORDS_PER_TASK * this.tasks + launch * this.stride;
  }
}

export class NativeKernel {
  private readonly inputs: Words;
  private readonly stages = new WeakMap<readonly Launch[], StageTables>();

  constructor(
    private readonly pool: Pool,
    private readonly address: bigint,
    private readonly source: NativeSource,
  ) {
    this.inputs = new Words(source.inputs.length + source.borrowed.length + 1);
    source.borrowed.forEach(
      (name, k) => (this.inputs.addresses[source.inputs.length + k] = pool.borrow(name)),
    );
  }

  /** Says whether all iterations succeeded. */
  run<L extends Launch>(
    { all, bufferCount, stamp, buffersOf, states, operations }: Launches<L>,
    invariants: readonly unknown[],
    stateTypes: readonly PlaneType[],
    stop: Int32Array,
    threads: number,
  ): boolean {
    const { pool, inputs } = this;
    for (const [k, { slot, type }] of this.source.inputs.entries()) inputs.as(type)[k] = invariants[slot];
    if (all.length === 0) return true;
    inputs.addresses[inputs.addresses.length - 1] = pool.addressOf(ProgressBoard.beside(stop).shared);
    let stage = this.stages.get(all);
    if (!stage)
      this.stages.set(
        all,
        (stage = new StageTables(all, bufferCount, bufferCount + stateTypes.length + 1, pool)),
      );
    const table = stage.tables.get(stamp, ({ addresses }) =>
      all.forEach((launch, k) =>
        buffersOf(launch).forEach((buffer, b) => (addresses[stage.startOf(k) + b] = pool.addressOf(buffer))),
      ),
    );
    stateTypes.forEach((type, cell) =>
      states.forEach((state, k) => (table.as(type)[stage.startOf(k) + bufferCount + cell] = state[cell])),
    );
    const outcome = pool.run(this.address, table.addresses, stage.tasks, inputs.doubles, stop, threads);
    for (let k = 0; k < all.length && this.source.counts; k++) {
      const at = stage.startOf(k + 1) - 1;
      if (table.addresses[at] > 0n) operations[k] = Number(table.addresses[at]);
      table.addresses[at] = 0n;
    }
    if (outcome & STOPPED) throw new Interruption();
    stateTypes.forEach((type, cell) =>
      states.forEach((state, k) => (state[cell] = table.as(type)[stage.startOf(k) + bufferCount + cell])),
    );
    return (outcome & FAILED) === 0;
  }
}
