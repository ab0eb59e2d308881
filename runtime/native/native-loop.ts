/** Runs a hot sequential loop as C, in place, a stretch at a time. See compiler/emit/c/hot-loop.ts. */
import { planeBytes } from '../array/element.ts';
import type { SparArray } from '../array/spar-array.ts';
import {
  ABANDONED,
  DECLINED,
  isWatched,
  TOO_LARGE,
  type Engine,
  type Offer,
  type Slot,
} from '../core/hot-loop.ts';
import { reasonForStop } from '../fault.ts';
import { sum } from '../layout/integer.ts';
import { FRAME, frameOffsets, UNFINISHED } from '../layout/loop-memory.ts';
import type { Machine } from '../machine.ts';
import type { HeapLayout, NativeSource } from '../schedule/plan.ts';
import { HeapImage, Reachable } from './heap-image.ts';
import type { NativeKernel } from './native-kernel.ts';
import { STOPPED } from './pool.ts';

export interface LoopSource {
  readonly source: NativeSource & { readonly heap: HeapLayout };
  readonly slots: readonly Slot[];
  isCurrent(): boolean;
}

// Costs are in operations.
const CALL_COST = 5_000;
const BYTES_SAVED_PER_OPERATION = 4;
/** A failure takes back one stretch. It has so many operations, or so many times the cost of preparing it. */
const [LEAST_STRETCH, STRETCH_PER_COST] = [1e8, 20];
/** The loop stays in JavaScript rather than double more memory than this. */
const MOST_SAVED_BYTES = 1 << 28;

/** What the loop may overwrite. */
function writablePlanes(reachable: Reachable): Uint8Array[] {
  const planesOf = ({ element, planes, length }: SparArray) =>
    element.planes.flatMap((type, k) => {
      if (type === 'ref' || !reachable.layout.storedTypes.includes(type)) return [];
      const { buffer, byteOffset } = planes[k] as unknown as Uint8Array;
      return [new Uint8Array(buffer, byteOffset, length * planeBytes(type))];
    });
  return reachable.arrays.filter((array) => reachable.mayAccess(array)).flatMap(planesOf);
}

export class NativeLoop implements Engine {
  private readonly offsets: readonly number[];
  /** No run that has done less is looked at, since an earlier one was found to have too much data. */
  private leastWork = 0;

  constructor(
    private readonly machine: Machine,
    private readonly loop: LoopSource,
  ) {
    this.offsets = frameOffsets(loop.slots, loop.source.heap);
  }

  isCurrent(): boolean {
    return this.loop.isCurrent();
  }

  run(offer: Offer): number {
    const { machine, loop } = this;
    const { heap } = loop.source;
    const isAsked = machine.settings.backend === 'native';
    if (offer.work < this.leastWork) return TOO_LARGE;
    for (let budget = isAsked ? Infinity : offer.work; ; budget = Infinity) {
      const roots = loop.slots.filter(({ type }) => type === 'ref').map((slot) => offer.read(slot)[0]);
      const reachable = new Reachable(heap, roots, [], budget);
      const isUnfit = (array: SparArray) =>
        !reachable.passesElements(array) ||
        (isWatched(array) && array.element.planes.some((type) => heap.storedTypes.includes(type)));
      if (reachable.arrays.some((array) => reachable.mayAccess(array) && isUnfit(array))) return DECLINED;
      const planes = writablePlanes(reachable);
      const bytes = sum(planes.map(({ length }) => length));
      const cost = CALL_COST + reachable.cost + bytes / BYTES_SAVED_PER_OPERATION;
      // It follows smaller data down again, in time.
      this.leastWork = cost > budget ? cost : this.leastWork / 2;
      if (cost > budget || bytes > MOST_SAVED_BYTES) return TOO_LARGE;

      const candidate = machine.runner.nativeTier.candidate(loop.source);
      const kernel = candidate.obtain(isAsked ? Infinity : 0);
      if (!kernel) return candidate.refusal ? ABANDONED : DECLINED;
      const status = this.stretch(
        kernel,
        offer,
        reachable,
        planes,
        Math.max(LEAST_STRETCH, STRETCH_PER_COST * cost),
      );
      if (status !== UNFINISHED) return status;
    }
  }

  private stretch(
    kernel: NativeKernel,
    offer: Offer,
    reachable: Reachable,
    planes: readonly Uint8Array[],
    operations: number,
  ): number {
    const [{ slots }, { offsets, machine }] = [this.loop, this];
    const image = new HeapImage(reachable, kernel.pool, offsets.at(-1)!);
    const { memory } = image;
    slots.forEach((slot, k) => {
      if (slot.type === 'ref') image.putReference(offsets[k], offer.read(slot)[0]);
      else memory.put(offsets[k], slot.type, ...offer.read(slot));
    });
    memory.putWide(FRAME.stretch, operations);
    offer.postProgress(slots, memory, (slot) => offsets[slot]);
    const saved = planes.map((plane) => plane.slice());

    const outcome = kernel.runOn(image.address, machine.host.stop);
    const values = slots.map(({ type }, k) =>
      type === 'ref' ? image.getReference(offsets[k]) : memory.get(offsets[k], type),
    );
    if ((outcome & ~STOPPED) !== 0 || values.includes(undefined)) {
      planes.forEach((plane, k) => plane.set(saved[k]));
      return ABANDONED;
    }
    image.writeBack();
    slots.forEach((slot, k) => offer.write(slot, values[k], memory.highHalf(offsets[k])));
    machine.ledger.sequentialOperations[0] += memory.getWide(FRAME.operations);
    if (outcome === STOPPED) throw reasonForStop(machine.host.stop);
    return memory.get(FRAME.status, 'int') as number;
  }
}
