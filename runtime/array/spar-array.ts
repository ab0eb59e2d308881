import { Fault } from '../fault.ts';
import { product, ravel } from '../layout/integer.ts';
import type { Distribution } from './distribution.ts';
import { newPlanes, type ElementType, type Plane } from './element.ts';
import type { Window } from './view.ts';

/** Java's limit, which also keeps every offset an `int`. */
const MAX_ELEMENTS = 2 ** 31 - 1;

const LAST_VERSION = 0x3fffffff;

let arraysMade = 0;

/** The `serial` that the next array will have. */
export function nextSerial(): number {
  return arraysMade;
}

/** Leaves the serials below `next` to arrays that come from another process. */
export function reserveSerials(next: number): void {
  arraysMade = Math.max(arraysMade, next);
}

/** The number of elements in an array of this shape. Throws if there can be no such array. */
export function checkedLength(shape: readonly number[]): number {
  let length = 1;
  for (const extent of shape) {
    if (extent < 0)
      throw new Fault(
        'NegativeArraySizeException',
        `${shape.length === 1 ? extent : `[${shape.join(', ')}]`}`,
      );
    length *= extent;
  }
  if (length <= MAX_ELEMENTS) return length;
  throw new Fault(
    'OutOfMemoryError',
    `an array has at most ${MAX_ELEMENTS} elements, not ${shape.join(' x ')}`,
  );
}

/**
 * An array of any rank. Unplaced, it is replicated, and its one store is `planes`, in row-major order.
 * Placed, its elements are in `distribution`.
 *
 * Generated code reaches an unplaced array inline, behind one test that is also the bounds check:
 *
 *     (i >>> 0) < a.readable && (j >>> 0) < a.n1 ? a.data[i * a.n1 + j] : elements.load(a, [i, j], 0, site)
 *
 * and likewise for a store, with `writable`. All else, errors included, is for `Machine.elements`.
 */
export class SparArray {
  /** The extent of dimension 0, or 0 while inline reads are not allowed. */
  readable = 0;
  /** The extent of dimension 0, or 0 while inline writes are not allowed. */
  writable = 0;
  /** The extents of dimensions 1 and 2, where there are such. */
  n1 = 0;
  n2 = 0;
  length = 0;
  /** `planes[0]`. It may be longer than `length`. */
  data!: Plane;
  planes!: readonly Plane[];
  shape!: readonly number[];
  distribution: Distribution | undefined = undefined;
  /** Changes with the first write after `watch`. */
  version = 0;
  redistributions = 0;
  /** Tells arrays apart without keeping them alive. */
  readonly serial: number = arraysMade++;
  /** The array's class, for the object model to set and read. */
  type: unknown = undefined;
  /** Only a view has it. */
  declare readonly view?: Window;

  constructor(
    readonly element: ElementType,
    shape: readonly number[],
    distribution?: Distribution,
  ) {
    this.adopt(shape, distribution ?? newPlanes(element, checkedLength(shape)));
  }

  /** What new storage has for each element. An array that only stands for another has no planes. */
  get stored(): ElementType {
    return this.element;
  }

  /** How many elements fit before `setSize` has to move them. */
  get room(): number {
    return this.distribution ? this.length : this.data.length;
  }

  /** Replaces the storage, so that every reference to the array sees the new one. */
  adopt(shape: readonly number[], storage: Distribution | readonly Plane[]): void {
    const placed = 'placement' in storage;
    this.distribution = placed ? storage : undefined;
    this.planes = placed ? newPlanes(this.element, 0) : storage;
    this.data = this.planes[0];
    this.shape = shape;
    this.length = product(shape) | 0;
    this.readable = this.writable = placed ? 0 : shape[0];
    this.n1 = shape.length > 1 ? shape[1] : 0;
    this.n2 = shape.length > 2 ? shape[2] : 0;
    this.version++;
  }

  /** The present version. Writes take the slow path until the next one, which changes it. */
  watch(): number {
    this.writable = 0;
    return this.version;
  }

  /** Whoever writes to `planes` or to a local store directly calls this first. */
  touch(): void {
    this.version = (this.version + 1) & LAST_VERSION;
    this.writable = this.readable;
    this.distribution?.shared?.forget();
  }

  checkIndex(index: readonly number[]): void {
    const { shape } = this;
    for (let d = 0; d < shape.length; d++) {
      if (index[d] >>> 0 < shape[d]) continue;
      const message =
        shape.length === 1
          ? `Index ${index[0]} out of bounds for length ${shape[0]}`
          : `Index [${index.join(', ')}] out of bounds for shape [${shape.join(', ')}]`;
      throw new Fault('ArrayIndexOutOfBoundsException', message);
    }
  }

  /** Reads from the owner's store, without checks and without counting traffic. All ranks must read together. */
  peek(index: readonly number[], plane: number): unknown {
    const { distribution } = this;
    if (!distribution) return this.planes[plane][this.linear(index)];
    const owner = distribution.layout.ownerOf(index);
    return distribution.read(owner, distribution.tileOf(owner).offsetOf(index), plane);
  }

  /** Writes to the holders' store, without checks and without counting traffic. */
  poke(index: readonly number[], plane: number, value: unknown): void {
    const { distribution } = this;
    if (!distribution) {
      this.touch();
      this.planes[plane][this.linear(index)] = value;
      return;
    }
    const owner = distribution.layout.ownerOf(index);
    this.version = (this.version + 1) & LAST_VERSION;
    distribution.write(owner, distribution.tileOf(owner).offsetOf(index), plane, value);
  }

  /** The row-major position of an element. */
  linear(index: readonly number[]): number {
    return ravel(index, this.shape);
  }
}
