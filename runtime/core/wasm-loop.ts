/** Runs a hot loop as WebAssembly, on copies of its data. See compiler/emit/wasm/module.ts. */
import type { PlaneType } from '../array/element.ts';
import { SparArray } from '../array/spar-array.ts';
import { Interruption, pollStop } from '../fault.ts';
import {
  ARRAY_HEADER,
  HAS_POLLED,
  MOST_RANK,
  OPERATIONS,
  slotAddress,
  UNFINISHED,
} from '../layout/loop-memory.ts';
import type { Machine } from '../machine.ts';
import { hypot } from './arithmetic.ts';
import { isStackOverflow } from './exceptions.ts';
import { ABANDONED, DECLINED, isWatched, TOO_LARGE, type Engine, type Offer, type Slot } from './hot-loop.ts';
import { ScalarMemory } from './scalar-memory.ts';

// Node has it unless it was started without a JIT, but its types come only with those of the browser.
declare const WebAssembly:
  | {
      Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer };
      Module: new (bytes: Uint8Array) => object;
      Instance: new (module: object, imports: object) => { exports: { run(): number } };
      RuntimeError: ErrorConstructor;
    }
  | undefined;

export interface CompiledLoop {
  readonly bytes: Uint8Array;
  readonly slots: readonly Slot[];
  readonly storedTypes: ReadonlySet<PlaneType>;
  isCurrent(): boolean;
}

/** The bytes that may be copied for each operation that the running loop has made. */
const BYTES_PER_OPERATION = 8;
const PAGE = 1 << 16;
/** It never grows: that would detach a buffer, which makes V8 check for it at every access of any typed array. */
const CAPACITY = 1024 * PAGE;

class Memory extends ScalarMemory {
  constructor(readonly imported: { buffer: ArrayBuffer }) {
    super(imported.buffer);
  }

  putArray(address: number, array: SparArray): void {
    this.words.set([array.length, ...array.shape], address / 4);
    this.bytes.set(bytesOf(array), address + ARRAY_HEADER);
  }

  getArray(address: number, array: SparArray): void {
    const target = bytesOf(array);
    target.set(this.bytes.subarray(address + ARRAY_HEADER, address + ARRAY_HEADER + target.length));
  }
}

/** All loops share it, since none can start another. */
let sharedMemory: Memory | undefined;

function obtainMemory(): Memory | undefined {
  try {
    return (sharedMemory ??= new Memory(new WebAssembly!.Memory({ initial: CAPACITY / PAGE })));
  } catch {
    // There is no WebAssembly, or no address space for it.
    return undefined;
  }
}

function bytesOf({ data, length }: SparArray): Uint8Array {
  const { buffer, byteOffset, BYTES_PER_ELEMENT } = data as unknown as Int32Array;
  return new Uint8Array(buffer, byteOffset, length * BYTES_PER_ELEMENT);
}

function canCopy(value: unknown): value is SparArray {
  if (!(value instanceof SparArray) || value.distribution || value.shape.length > MOST_RANK) return false;
  return value.planes.length === 1 && ArrayBuffer.isView(value.data) && value.readable === value.shape[0];
}

/** Where each array goes, if they all can and take no more than `room`. */
function addressesOf(
  references: readonly unknown[],
  start: number,
  room: number,
): Map<SparArray, number> | undefined {
  const addresses = new Map<SparArray, number>();
  let end = start;
  for (const array of new Set(references)) {
    if (!canCopy(array)) return undefined;
    addresses.set(array, end);
    end += ARRAY_HEADER + 8 * Math.ceil(bytesOf(array).length / 8);
  }
  return end <= Math.min(CAPACITY, start + room) ? addresses : undefined;
}

export class WasmLoop implements Engine {
  private readonly resume: () => number;

  private constructor(
    private readonly machine: Machine,
    private readonly loop: CompiledLoop,
    private readonly memory: Memory,
  ) {
    const host = Object.assign(Object.create(Math) as object, {
      memory: memory.imported,
      hypot,
      remainder: (dividend: number, divisor: number) => dividend % divisor,
      poll: () => {
        pollStop(machine.host.stop);
        memory.words[HAS_POLLED / 4] = 1;
      },
    });
    this.resume = new WebAssembly!.Instance(new WebAssembly!.Module(loop.bytes), { host }).exports.run;
  }

  static of(machine: Machine, loop: CompiledLoop): WasmLoop | undefined {
    const memory = obtainMemory();
    return memory && new WasmLoop(machine, loop, memory);
  }

  isCurrent(): boolean {
    return this.loop.isCurrent();
  }

  run(offer: Offer): number {
    const { loop, memory } = this;
    const references = loop.slots.filter(({ type }) => type === 'ref').map((slot) => offer.read(slot)[0]);
    const arrays = addressesOf(references, slotAddress(loop.slots.length), offer.work * BYTES_PER_OPERATION);
    if (!arrays) return TOO_LARGE;
    if ([...arrays.keys()].some((array) => this.mayWrite(array) && isWatched(array))) return DECLINED;

    for (const [array, address] of arrays) memory.putArray(address, array);
    loop.slots.forEach((slot, k) => {
      const [value, high] = offer.read(slot);
      memory.put(
        slotAddress(k),
        slot.type,
        slot.type === 'ref' ? arrays.get(value as SparArray) : value,
        high,
      );
    });
    memory.putWide(OPERATIONS, 0);
    try {
      let status;
      do {
        memory.words[HAS_POLLED / 4] = 0;
        offer.postProgress(loop.slots, memory, slotAddress);
      } while ((status = this.resume()) === UNFINISHED);
      this.copyBack(arrays, offer);
      return status;
    } catch (thrown) {
      if (thrown instanceof Interruption) this.copyBack(arrays, offer);
      if (!(thrown instanceof WebAssembly!.RuntimeError) && !isStackOverflow(thrown)) throw thrown;
      return ABANDONED;
    }
  }

  private mayWrite({ element }: SparArray): boolean {
    return this.loop.storedTypes.has(element.planes[0]);
  }

  private copyBack(arrays: ReadonlyMap<SparArray, number>, offer: Offer): void {
    const { loop, memory } = this;
    this.machine.ledger.sequentialOperations[0] += memory.getWide(OPERATIONS);
    for (const [array, address] of arrays) if (this.mayWrite(array)) memory.getArray(address, array);
    loop.slots.forEach((slot, k) => {
      const word = memory.get(slotAddress(k), slot.type);
      const value = slot.type === 'ref' ? [...arrays].find(([, address]) => address === word)![0] : word;
      offer.write(slot, value, memory.highHalf(slotAddress(k)));
    });
  }
}
