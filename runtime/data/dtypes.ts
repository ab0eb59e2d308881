/** NumPy's numeric types, and the way from their bytes to the planes of an array. */
import { endianness } from 'node:os';
import { newPlane, type ElementType, type Plane, type PlaneType } from '../array/element.ts';
import { DataError, quoted } from './error.ts';

type Numbers = ArrayLike<number | bigint>;

export interface Dtype {
  /** Without the byte order: `f8`. */
  readonly code: string;
  readonly bytes: number;
  readonly isSwapped: boolean;
  /** The narrowest type of Spar's that holds its values. */
  readonly element: string;
}

export const NATIVE_ORDER = endianness() === 'LE' ? '<' : '>';

function halfFloats(buffer: ArrayBuffer, offset: number, count: number): Numbers {
  return Float32Array.from(new Uint16Array(buffer, offset, count), (bits) => {
    const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
    const finite = exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
    return (bits >> 15 ? -1 : 1) * (exponent < 31 ? finite : fraction ? NaN : Infinity);
  });
}

const EXTENDED_BIAS = 16383;

/** The 80 bits of x86, padded to `size` bytes, rounded to doubles. Other processors give the same name to another format. */
function extendedFloats(size: number) {
  return (buffer: ArrayBuffer, offset: number, count: number): Numbers => {
    const view = new DataView(buffer, offset);
    return Float64Array.from({ length: count }, (_, k) => {
      const [significand, top] = [view.getBigUint64(k * size, true), view.getUint16(k * size + 8, true)];
      const exponent = top & 0x7fff;
      const quadExponent = view.getUint16((k + 1) * size - 2, true) & 0x7fff;
      const isNear = (bits: number) => Math.abs(bits - EXTENDED_BIAS) < 1100 || bits === 0x7fff;
      const isValid = significand >> 63n === BigInt(exponent !== 0);
      if (!isValid || (size === 16 && isNear(quadExponent) && !isNear(exponent)))
        throw new DataError("its long doubles are not x86's: save them as float64");
      if (exponent === 0x7fff)
        return significand << 1n === 1n << 64n ? (top >> 15 ? -Infinity : Infinity) : NaN;
      // In two steps, since the whole power may be out of range where the result is not.
      const power = Math.max(-2000, Math.min(2000, exponent - EXTENDED_BIAS - 63));
      return (top >> 15 ? -1 : 1) * Number(significand) * 2 ** (power >> 1) * 2 ** (power - (power >> 1));
    });
  };
}

type Decoder = (buffer: ArrayBuffer, offset: number, count: number) => Numbers;

const viewing =
  (Type: new (buffer: ArrayBuffer, offset: number, count: number) => Numbers): Decoder =>
  (buffer, offset, count) =>
    new Type(buffer, offset, count);

/** A complex type is a pair of the float that has half its size. */
const SCALARS: Readonly<Record<string, readonly [element: PlaneType, decode: Decoder]>> = {
  b1: ['boolean', (...where) => new Uint8Array(...where).map((byte) => Number(byte !== 0))],
  i1: ['byte', viewing(Int8Array)],
  u1: ['short', viewing(Uint8Array)],
  i2: ['short', viewing(Int16Array)],
  u2: ['int', viewing(Uint16Array)],
  i4: ['int', viewing(Int32Array)],
  u4: ['long', viewing(Uint32Array)],
  i8: ['long', viewing(BigInt64Array)],
  u8: ['long', viewing(BigUint64Array)],
  f2: ['float', halfFloats],
  f4: ['float', viewing(Float32Array)],
  f8: ['double', viewing(Float64Array)],
  f12: ['double', extendedFloats(12)],
  f16: ['double', extendedFloats(16)],
};

const CODES: Readonly<Record<string, string>> = {
  ...{ boolean: 'b1', byte: 'i1', short: 'i2', char: 'u2', int: 'i4', long: 'i8' },
  ...{ float: 'f4', double: 'f8', complex: 'c16' },
};

const OTHERS: Readonly<Record<string, string>> = {
  O: 'pickled Python objects, which are never loaded',
  ...{ S: 'strings', U: 'strings', V: 'raw records', M: 'dates', m: 'time spans' },
};

const isComplex = ({ code }: Pick<Dtype, 'code'>) => code.startsWith('c');
const scalarOf = (dtype: Pick<Dtype, 'code' | 'bytes'>) =>
  isComplex(dtype) ? `f${dtype.bytes / 2}` : dtype.code;

/** From a description such as `<f8`. */
export function dtypeOf(description: string): Dtype {
  const [, order = '', kind = '', size = ''] = /^([<>|=]?)([a-zA-Z])(.*)$/.exec(description) ?? [];
  if (Object.hasOwn(OTHERS, kind)) throw new DataError(`it holds ${OTHERS[kind]}, and not numbers`);
  const dtype = { code: kind + size, bytes: Number(size) };
  if (!/^\d+$/.test(size) || !Object.hasOwn(SCALARS, scalarOf(dtype)))
    throw new DataError(`its type ${quoted(description)} is not a numeric one`);
  const isSwapped = (order === '<' || order === '>') && order !== NATIVE_ORDER;
  return { ...dtype, isSwapped, element: isComplex(dtype) ? 'complex' : SCALARS[dtype.code][0] };
}

/** The type in which an array's elements are saved. */
export function dtypeFor({ name }: ElementType): Dtype {
  if (Object.hasOwn(CODES, name)) return dtypeOf(CODES[name]);
  throw new DataError(`only arrays of numbers and booleans are kept in files, and this has ${name} elements`);
}

/** Whether the bytes are those of the array's only plane. */
export function isVerbatim(dtype: Dtype, element: ElementType): boolean {
  return !dtype.isSwapped && dtype.code === CODES[element.name] && !isComplex(dtype) && dtype.code !== 'b1';
}

function swap(bytes: Buffer, size: number): void {
  if (size === 2) bytes.swap16();
  else if (size === 4) bytes.swap32();
  else if (size === 8) bytes.swap64();
  else for (let at = 0; size > 1 && at < bytes.length; at += size) bytes.subarray(at, at + size).reverse();
}

/** Every `stride`th number from `first`. Only a fraction that becomes a `float` may be rounded. */
function converted(
  numbers: Numbers,
  first: number,
  stride: number,
  type: PlaneType,
  refuse: (k: number, value: number | bigint) => never,
  mayRound: boolean,
): Plane {
  const plane = newPlane(type, numbers.length / stride);
  for (let k = 0; k < plane.length; k++) {
    const value = numbers[first + k * stride];
    if (type !== 'long') plane[k] = Number(value);
    else if (typeof value === 'bigint' || Number.isInteger(value)) plane[k] = BigInt(value);
    else refuse(k, value);
    const kept = plane[k] as number | bigint;
    // Only the order of a number and a bigint can be tested exactly.
    const isSame =
      (kept <= value && kept >= value) || (mayRound && (value !== value || Number.isFinite(kept)));
    if (!isSame || (type === 'boolean' && kept > 1)) refuse(k, value);
  }
  return plane;
}

/**
 * The planes of the elements in `bytes`, which may be changed and kept. A value that the element type cannot hold is
 * an error, in which `nameOf` says which element that is.
 */
export function decode(
  bytes: Uint8Array,
  dtype: Dtype,
  element: ElementType,
  nameOf: (position: number) => string,
): Plane[] {
  const [stride, scalar] = [isComplex(dtype) ? 2 : 1, scalarOf(dtype)];
  const { buffer, byteOffset, length } = bytes as Uint8Array<ArrayBuffer>;
  if (dtype.isSwapped) swap(Buffer.from(buffer, byteOffset, length), dtype.bytes / stride);
  const numbers = SCALARS[scalar][1](buffer, byteOffset, (stride * length) / dtype.bytes);
  if (stride === 1 && dtype.code === CODES[element.name]) return [numbers as Plane];
  const refuse = (k: number, value: unknown): never => {
    throw new DataError(`${nameOf(k)} is ${value}, which no ${element.name} can hold`);
  };
  const planes = element.planes.map((type, part) => {
    const mayRound = scalar.startsWith('f') && (type === 'float' || type === 'double');
    return part < stride
      ? converted(numbers, part, stride, type, refuse, mayRound)
      : newPlane(type, numbers.length);
  });
  for (let k = 0; stride > planes.length && k < planes[0].length; k++)
    if (numbers[2 * k + 1] !== 0) refuse(k, 'complex');
  return planes;
}

/** The reverse of `decode`, for the type that `dtypeFor` gives. */
export function encode(planes: readonly Plane[]): ArrayBufferView {
  if (planes.length === 1) return planes[0] as Uint8Array;
  const pairs = new Float64Array(2 * planes[0].length);
  for (let k = 0; k < pairs.length; k++) pairs[k] = planes[k & 1][k >> 1] as number;
  return pairs;
}
