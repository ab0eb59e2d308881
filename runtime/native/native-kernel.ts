import type { Plane, PlaneType } from '../array/element.ts';
import { reasonForStop } from '../fault.ts';
import { sum } from '../layout/integer.ts';
import { referenceBytes } from '../layout/loop-memory.ts';
import { ProgressBoard } from '../progress/board.ts';
import type { HeapLayout, NativeSource } from '../schedule/plan.ts';
import { HeapImage, Reachable } from './heap-image.ts';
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
  /** What passing objects to C may cost, in operations. */
  readonly budget: number;
}

/** JavaScript may still succeed after `declined`, when nothing has run, and after `exhausted`. */
export type Outcome = 'done' | 'failed' | 'declined' | 'exhausted';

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
  /** Keeps it from the garbage collector while C has its address. */
  image: HeapImage | undefined;
  private readonly stages = new WeakMap<readonly Launch[], StageTables>();

  constructor(
    readonly pool: Pool,
    private readonly address: bigint,
    private readonly source: NativeSource,
  ) {
    this.inputs = new Words(source.inputs.length + source.borrowed.length + 1);
    source.borrowed.forEach(
      (name, k) => (this.inputs.addresses[source.inputs.length + k] = pool.borrow(name)),
    );
  }

  /** For a sequential loop, whose frame is at this address. Gives the outcome that kernel.h lists. */
  runOn(frame: number, stop: Int32Array): number {
    return this.pool.run(
      this.address,
      BigUint64Array.of(0n, 0n, BigInt(frame)),
      1,
      this.inputs.doubles,
      stop,
      1,
    );
  }

  run<L extends Launch>(
    { all, bufferCount, stamp, buffersOf, states, operations, budget }: Launches<L>,
    invariants: readonly unknown[],
    stateTypes: readonly PlaneType[],
    stop: Int32Array,
    threads: number,
  ): Outcome {
    const { pool, inputs } = this;
    if (all.length === 0) return 'done';
    const isList = (buffer: object) => Array.isArray(buffer);
    const { heap } = this.source;
    const lists = heap ? [...new Set(all.flatMap((launch) => buffersOf(launch).filter(isList)))] : [];
    const image = heap && this.imageOf(heap, invariants, lists as Plane[], budget);
    if (image === null) return 'declined';
    for (const [k, { slot, type }] of this.source.inputs.entries())
      if (type !== 'ref') inputs.as(type)[k] = invariants[slot];
    const addressOf = (buffer: object) =>
      isList(buffer) ? BigInt(image!.addressOf(buffer)) : pool.addressOf(buffer);
    inputs.addresses[inputs.addresses.length - 1] = pool.addressOf(ProgressBoard.beside(stop).shared);
    let stage = this.stages.get(all);
    if (!stage)
      this.stages.set(
        all,
        (stage = new StageTables(all, bufferCount, bufferCount + stateTypes.length + 1, pool)),
      );
    const table = stage.tables.get(lists.length > 0 ? undefined : stamp, ({ addresses }) =>
      all.forEach((launch, k) =>
        buffersOf(launch).forEach((buffer, b) => (addresses[stage.startOf(k) + b] = addressOf(buffer))),
      ),
    );
    stateTypes.forEach((type, cell) =>
      states.forEach((state, k) => (table.as(type)[stage.startOf(k) + bufferCount + cell] = state[cell])),
    );
    const outcome = pool.run(this.address, table.addresses, stage.tasks, inputs.doubles, stop, threads);
    for (let k = 0; k < all.length && this.source.counts; k++) {
      const at = stage.startOf(k + 1) - 1;
      if (outcome === 0 && table.addresses[at] > 0n) operations[k] = Number(table.addresses[at]);
      table.addresses[at] = 0n;
    }
    this.image = undefined;
    if (outcome & STOPPED) throw reasonForStop(stop);
    if (outcome !== 0) return outcome === FAILED ? 'failed' : 'exhausted';
    stateTypes.forEach((type, cell) =>
      states.forEach((state, k) => (state[cell] = table.as(type)[stage.startOf(k) + bufferCount + cell])),
    );
    return 'done';
  }

  /** Passes the inputs that are references. Undefined if there are none, and null if that costs too much. */
  private imageOf(heap: HeapLayout, invariants: readonly unknown[], lists: readonly Plane[], budget: number) {
    const references = [...this.source.inputs.entries()].filter(([, { type }]) => type === 'ref');
    if (references.length + lists.length === 0) return undefined;
    const roots = references.map(([, { slot }]) => invariants[slot]);
    const reachable = new Reachable(heap, roots, lists, budget);
    if (reachable.cost > budget) return null;
    const stride = referenceBytes(heap);
    const image = (this.image = new HeapImage(reachable, this.pool, stride * roots.length));
    references.forEach(([k], position) => {
      image.putReference(stride * position, roots[position]);
      this.inputs.addresses[k] = BigInt(image.address + stride * position);
    });
    return image;
  }
}
