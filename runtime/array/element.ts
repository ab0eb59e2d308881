import { Fault } from '../fault.ts';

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

export function newPlane(type: PlaneType, length: number): Plane {
  try {
    return type === 'ref' ? new Array<unknown>(length).fill(null) : new PLANE_TYPES[type](length);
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
