/** Moves a running loop from JavaScript to WebAssembly, on copies of its data. See compiler/emit/wasm/module.ts. */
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
import { AT, LANES, ProgressBoard } from '../progress/board.ts';
import type { Cell } from './cells.ts';
import { isStackOverflow } from './exceptions.ts';
import { ensureHeadroom } from './routine.ts';

// Node has it unless it was started without a JIT, but its types come only with those of the browser.
declare const WebAssembly:
  | {
      Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer };
      Module: new (bytes: Uint8Array) => object;
      Instance: new (module: object, imports: object) => { exports: { run(): number } };
      RuntimeError: ErrorConstructor;
    }
  | undefined;

/** A global, or else the position of a local among those that the loop is given. */
export interface Slot {
  readonly type: PlaneType;
  readonly holder: Cell | number;
}

export interface CompiledLoop {
  readonly bytes: Uint8Array;
  readonly slots: readonly Slot[];
  readonly storedTypes: ReadonlySet<PlaneType>;
  isCurrent(): boolean;
}

/** What `HotLoop.run` gives if JavaScript is to go on. Otherwise it is 0 for the loop's end, or the number of an exit. */
const DECLINED = -1;

/** Compiling takes a few milliseconds, so a loop must have been offered this often. */
const OFFERS_BEFORE_COMPILING = 8;
/** The bytes that may be copied for each time that a running loop has been offered. */
const BYTES_PER_OFFER = 1 << 14;
const PAGE = 1 << 16;
/** It never grows: that would detach a buffer, which makes V8 check for it at every access of any typed array. */
const CAPACITY = 1024 * PAGE;

class Memory {
  readonly words: Int32Array;
  private readonly bytes: Uint8Array;
  private readonly view: DataView;

  constructor(readonly imported: { buffer: ArrayBuffer }) {
    this.words = new Int32Array(imported.buffer);
    this.bytes = new Uint8Array(imported.buffer);
    this.view = new DataView(imported.buffer);
  }

  put(address: number, type: PlaneType, value: number, high: number): void {
    if (type === 'double') this.view.setFloat64(address, value, true);
    else if (type === 'float') this.view.setFloat32(address, value, true);
    else this.words.set([value, high], address / 4);
  }

  /** Of a `long`, the low half. */
  get(address: number, type: PlaneType): number | boolean {
    if (type === 'double') return this.view.getFloat64(address, true);
    if (type === 'float') return this.view.getFloat32(address, true);
    const word = this.words[address / 4];
    // A store of a narrow type leaves the rest of the word as it was.
    if (type === 'boolean') return (word & 255) !== 0;
    return type === 'byte' ? (word << 24) >> 24 : type === 'short' ? (word << 16) >> 16 : word;
  }

  count(address: number): number {
    return Number(this.view.getBigInt64(address, true));
  }

  putArray(address: number, array: SparArray): void {
    this.words.set([array.length, ...array.shape], address / 4);
    this.bytes.set(bytesOf(array), address + ARRAY_HEADER);
  }

  getArray(address: number, array: SparArray): void {
    const target = bytesOf(array);
    array.touch();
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

export class HotLoop {
  /** False once it is known that the loop stays in JavaScript. */
  isOpen = true;
  private offers = 0;
  private ready: { loop: CompiledLoop; memory: Memory; run(): number } | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    private readonly compile: () => CompiledLoop | undefined,
  ) {}

  /**
   * Offers the rest of the loop, for the `round`-th time since it began. `locals` are updated in place. A loop
   * that is watched goes on posting its counter, which is at `counter` among them, if anywhere.
   */
  run(round: number, locals: unknown[], isWatched = false, counter = -1): number {
    if (++this.offers < OFFERS_BEFORE_COMPILING || this.machine.elements.seesAllStores) return DECLINED;
    if (!this.ready?.loop.isCurrent()) this.prepare();
    if (!this.ready) return DECLINED;
    const { loop, memory, run } = this.ready;
    const halvesOf = ({ holder }: Slot) =>
      typeof holder === 'number' ? [locals[holder], locals[holder + 1]] : [holder.value, holder.valueH];
    const references = loop.slots.filter(({ type }) => type === 'ref').map((slot) => halvesOf(slot)[0]);
    const arrays = addressesOf(references, slotAddress(loop.slots.length), round * BYTES_PER_OFFER);
    if (!arrays) return DECLINED;

    for (const [array, address] of arrays) memory.putArray(address, array);
    loop.slots.forEach((slot, k) => {
      const [value, high] = halvesOf(slot);
      const word = slot.type === 'ref' ? arrays.get(value as SparArray)! : Number(value);
      memory.put(slotAddress(k), slot.type, word, slot.type === 'long' ? Number(high) : 0);
    });
    memory.put(OPERATIONS, 'long', 0, 0);
    try {
      let status;
      do {
        memory.words[HAS_POLLED / 4] = 0;
        if (isWatched) this.postProgress(counter);
      } while ((status = run()) === UNFINISHED);
      this.copyBack(arrays, locals);
      return status;
    } catch (thrown) {
      if (thrown instanceof Interruption) this.copyBack(arrays, locals);
      if (!(thrown instanceof WebAssembly!.RuntimeError) && !isStackOverflow(thrown)) throw thrown;
      this.isOpen = false;
      return DECLINED;
    }
  }

  private postProgress(counter: number): void {
    const { loop, memory } = this.ready!;
    const slot = loop.slots.findIndex(({ holder }) => holder === counter);
    let at = slot < 0 ? NaN : Number(memory.get(slotAddress(slot), loop.slots[slot].type));
    if (loop.slots[slot]?.type === 'long')
      at = (at >>> 0) + 2 ** 32 * memory.words[slotAddress(slot) / 4 + 1];
    ProgressBoard.beside(this.machine.host.stop).fields[LANES.inOrder + AT] = at;
  }

  private copyBack(arrays: ReadonlyMap<SparArray, number>, locals: unknown[]): void {
    const { loop, memory } = this.ready!;
    this.machine.ledger.sequentialOperations[0] += memory.count(OPERATIONS);
    for (const [array, address] of arrays) {
      if (loop.storedTypes.has(array.element.planes[0])) memory.getArray(address, array);
    }
    loop.slots.forEach(({ type, holder }, k) => {
      const word = memory.get(slotAddress(k), type);
      const value = type === 'ref' ? [...arrays].find(([, address]) => address === word)![0] : word;
      const halves = type === 'long' ? [value, memory.words[slotAddress(k) / 4 + 1]] : [value];
      if (typeof holder === 'number') locals.splice(holder, halves.length, ...halves);
      else Object.assign(holder, { value }, type === 'long' && { valueH: halves[1] });
    });
  }

  private prepare(): void {
    ensureHeadroom();
    const loop = this.compile();
    const memory = loop && obtainMemory();
    this.ready = undefined;
    this.isOpen = Boolean(memory);
    if (!loop || !memory) return;
    const host = Object.assign(Object.create(Math) as object, {
      memory: memory.imported,
      remainder: (dividend: number, divisor: number) => dividend % divisor,
      poll: () => {
        pollStop(this.machine.host.stop);
        memory.words[HAS_POLLED / 4] = 1;
      },
    });
    const { run } = new WebAssembly!.Instance(new WebAssembly!.Module(loop.bytes), { host }).exports;
    this.ready = { loop, memory, run };
  }
}
