import type { PlaneType } from '../array/element.ts';
import { Interruption } from '../fault.ts';
import type { NativeSource } from '../schedule/plan.ts';
import { FAILED, STOPPED, type Pool } from './pool.ts';

/** The calls of a kernel for one processor. */
export interface Launch {
  readonly buffers: readonly object[];
  readonly descriptors: readonly Int32Array[];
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

/** The buffers and the state of each launch, `stride` words apart, and the tasks that point to them. */
interface Table {
  readonly operands: Words;
  readonly stride: number;
  readonly tasks: BigUint64Array;
}

function tableFor(launches: readonly Launch[], stateCount: number, pool: Pool): Table {
  const bufferCount = launches[0].buffers.length;
  const stride = bufferCount + stateCount;
  const operands = new Words(stride * launches.length);
  const addressAt = (word: number) => pool.addressOf(operands.addresses) + BigInt(8 * word);
  const tasks = launches.flatMap(({ descriptors }, k) =>
    descriptors.flatMap((descriptor) => [
      addressAt(k * stride),
      pool.addressOf(descriptor),
      addressAt(k * stride + bufferCount),
    ]),
  );
  return { operands, stride, tasks: BigUint64Array.from(tasks) };
}

export class NativeKernel {
  private readonly inputs: Words;
  /** For the launches of a stage, by the descriptors of the first. */
  private readonly tables = new WeakMap<Launch['descriptors'], Table>();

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
    const [
      {
        descriptors,
        buffers: { length: bufferCount },
      },
    ] = launches;
    if (!this.tables.has(descriptors))
      this.tables.set(descriptors, tableFor(launches, stateTypes.length, pool));
    const { operands, stride, tasks } = this.tables.get(descriptors)!;
    launches.forEach(({ buffers, state }, k) => {
      buffers.forEach((buffer, b) => (operands.addresses[k * stride + b] = pool.addressOf(buffer)));
      stateTypes.forEach((type, cell) => (operands.as(type)[k * stride + bufferCount + cell] = state[cell]));
    });
    const outcome = pool.run(
      this.address,
      tasks,
      tasks.length / WORDS_PER_TASK,
      inputs.doubles,
      stop,
      threads,
    );
    if (outcome & STOPPED) throw new Interruption();
    launches.forEach(({ state }, k) =>
      stateTypes.forEach((type, cell) => (state[cell] = operands.as(type)[k * stride + bufferCount + cell])),
    );
    return (outcome & FAILED) === 0;
  }
}
