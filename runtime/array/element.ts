import { Fault } from '../fault.ts';
import { heap } from '../heap/guard.ts';

const PLANE_TYPES = {
  boolean: Uint8Array,
  byte: Int8Array,
  short: Int16Array,
  char: Uint16Array,
  int: Int32Array,
  long: BigInt64Array,
  float: Float32Array,
  double: Float64Array,
} as const;

export type PlaneType = keyof typeof PLANE_TYPES | 'ref';

/** An array keeps each scalar component of its elements in a plane of its own. */
export interface ElementType {
  readonly name: string;
  readonly planes: readonly PlaneType[];
}

/** A typed array, or a plain one for references. A boolean is held as 0 or 1, and a long as a bigint. */
export interface Plane {
  [offset: number]: unknown;
  readonly length: number;
  fill(value: unknown, start?: number, end?: number): unknown;
}

const REFERENCE_BYTES = 8;
/** V8 ends the whole process rather than make a longer plain array. */
const MOST_REFERENCES = 2 ** 27 - 3;

export function planeBytes(type: PlaneType): number {
  return type === 'ref' ? REFERENCE_BYTES : PLANE_TYPES[type].BYTES_PER_ELEMENT;
}

export function elementBytes({ planes }: ElementType): number {
  let bytes = 0;
  for (const type of planes) bytes += planeBytes(type);
  return bytes;
}

export function hasReferences({ planes }: ElementType): boolean {
  return planes.includes('ref');
}

/** The memory of a plane of numbers, or of any other typed array. */
export function bytesOf(plane: Plane | ArrayBufferView): Uint8Array {
  const { buffer, byteOffset, byteLength } = plane as ArrayBufferView;
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** V8 makes a longer array as a hash table, which is slow to fill and takes ten times the memory. */
const LONGEST_FLAT = 2 ** 25;

function nulls(length: number): unknown[] {
  if (length <= LONGEST_FLAT) return new Array<unknown>(length).fill(null);
  const piece = nulls(LONGEST_FLAT / 16);
  const pieces = Array.from({ length: Math.floor(length / piece.length) }, () => piece);
  return nulls(length % piece.length).concat(...pieces);
}

export function newPlane(type: PlaneType, length: number): Plane {
  if (type === 'ref' && length > MOST_REFERENCES) {
    const message = `a processor holds at most ${MOST_REFERENCES} elements of an array of objects, not ${length}`;
    throw new Fault('OutOfMemoryError', message);
  }
  heap.allocate(length * planeBytes(type), type === 'ref');
  try {
    return type === 'ref' ? nulls(length) : new PLANE_TYPES[type](length);
  } catch (error) {
    // Running out of stack is a RangeError too, and is not this function's to report.
    if (!(error instanceof RangeError) || error.message.includes('call stack')) throw error;
    throw new Fault(
      'OutOfMemoryError',
      `there is no room for ${length} more elements of ${planeBytes(type)} bytes`,
    );
  }
}

export function newPlanes(element: ElementType, length: number): Plane[] {
  return element.planes.map((type) => newPlane(type, length));
}

/** Throws if there is no room to write so many elements of new planes. Only references take memory before that. */
export function expectFilling(element: ElementType, elements: number): void {
  if (!hasReferences(element)) heap.fill(elements * elementBytes(element));
}
