/** What the readers make of a file. */
import type { Dtype } from './dtypes.ts';
import { DataError } from './error.ts';

interface Described {
  readonly dtype: Dtype;
  readonly shape: readonly number[];
  /** What a user should know about how the file was read. */
  readonly remark?: string;
}

export interface Dense extends Described {
  readonly kind: 'dense';
  /** Whether the first index varies fastest. */
  readonly isColumnMajor: boolean;
  /** Fills `bytes` from an offset in the payload. */
  read(bytes: Uint8Array, offset: number): void;
}

/** The elements that are not zero. */
export interface Sparse extends Described {
  readonly kind: 'sparse';
  /** Row-major, and distinct. */
  readonly positions: ArrayLike<number>;
  readonly values: Uint8Array;
}

export type Contents = Dense | Sparse;

export type Poll = () => void;

const MOST_ELEMENTS = 2 ** 31 - 1;

/** The number of elements. A header is not believed beyond what an array can hold. */
export function checkedCount(shape: readonly number[]): number {
  const count = shape.reduce((a, b) => a * b, 1);
  if (count <= MOST_ELEMENTS && shape.every((extent) => extent <= MOST_ELEMENTS)) return count;
  throw new DataError(`it claims ${shape.join(' x ')} elements, and an array has at most ${MOST_ELEMENTS}`);
}

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export function readerOf(payload: ArrayBufferView): Dense['read'] {
  return (bytes, offset) => bytes.set(bytesOf(payload).subarray(offset, offset + bytes.length));
}

/** Entries at one position are summed. `values` has one or, if they are complex, two numbers for each entry. */
export function sparseOf(
  described: Described,
  positions: ArrayLike<number>,
  values: Float64Array | BigInt64Array,
): Sparse {
  const width = values.length / Math.max(1, positions.length);
  const order = Int32Array.from({ length: positions.length }, (_, k) => k);
  order.sort((a, b) => positions[a] - positions[b] || a - b);
  const [distinct, sums] = [[] as number[], values.slice() as Float64Array];
  for (const entry of order) {
    const isRepeated = positions[entry] === distinct.at(-1);
    if (!isRepeated) distinct.push(positions[entry]);
    for (let part = 0; part < width; part++) {
      const [at, value] = [width * (distinct.length - 1) + part, values[width * entry + part] as number];
      sums[at] = isRepeated ? sums[at] + value : value;
    }
  }
  const kept = bytesOf(sums.subarray(0, width * distinct.length));
  return { ...described, kind: 'sparse', positions: distinct, values: kept };
}
