/** WebAssembly's binary format, as far as it is used here. */
import type { ArithmeticOperator, ComparisonOperator, ScalarType } from '../../ir/ir.ts';

export type Bytes = number[];
export type ValueType = 'i32' | 'i64' | 'f32' | 'f64';

export const TYPE_CODES = { i32: 0x7f, i64: 0x7e, f32: 0x7d, f64: 0x7c, none: 0x40 } as const;

export const OP = {
  unreachable: 0x00,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  return: 0x0f,
  call: 0x10,
  drop: 0x1a,
  select: 0x1b,
  get: 0x20,
  set: 0x21,
  tee: 0x22,
  isZero: 0x45,
  belowUnsigned: 0x49,
} as const;

type ByType<Key extends string> = Readonly<Record<ValueType, Partial<Record<Key, number>>>>;

// prettier-ignore
export const OPERATORS: ByType<ArithmeticOperator | ComparisonOperator> = {
  i32: {
    '==': 0x46, '!=': 0x47, '<': 0x48, '>': 0x4a, '<=': 0x4c, '>=': 0x4e, '+': 0x6a, '-': 0x6b, '*': 0x6c,
    '/': 0x6d, '%': 0x6f, '&': 0x71, '|': 0x72, '^': 0x73, '<<': 0x74, '>>': 0x75, '>>>': 0x76,
  },
  i64: {
    '==': 0x51, '!=': 0x52, '<': 0x53, '>': 0x55, '<=': 0x57, '>=': 0x59, '+': 0x7c, '-': 0x7d, '*': 0x7e,
    '/': 0x7f, '%': 0x81, '&': 0x83, '|': 0x84, '^': 0x85, '<<': 0x86, '>>': 0x87, '>>>': 0x88,
  },
  f32: { '==': 0x5b, '!=': 0x5c, '<': 0x5d, '>': 0x5e, '<=': 0x5f, '>=': 0x60, '+': 0x92, '-': 0x93, '*': 0x94, '/': 0x95 },
  f64: { '==': 0x61, '!=': 0x62, '<': 0x63, '>': 0x64, '<=': 0x65, '>=': 0x66, '+': 0xa0, '-': 0xa1, '*': 0xa2, '/': 0xa3 },
};

/** By the names of `Math`, which they match in every case. */
export const REAL_FUNCTIONS: Readonly<Record<'f32' | 'f64', Partial<Record<string, number>>>> = {
  f32: { abs: 0x8b, negate: 0x8c, min: 0x96, max: 0x97 },
  f64: { abs: 0x99, negate: 0x9a, ceil: 0x9b, floor: 0x9c, rint: 0x9e, sqrt: 0x9f, min: 0xa4, max: 0xa5 },
};

/** From one type to another. The saturating ones are those of Java. */
export const CONVERSIONS: Readonly<Record<ValueType, Record<ValueType, Bytes>>> = {
  i32: { i32: [], i64: [0xac], f32: [0xb2], f64: [0xb7] },
  i64: { i32: [0xa7], i64: [], f32: [0xb4], f64: [0xb9] },
  f32: { i32: [0xfc, 0], i64: [0xfc, 4], f32: [], f64: [0xbb] },
  f64: { i32: [0xfc, 2], i64: [0xfc, 6], f32: [0xb6], f64: [] },
};

interface Storage {
  readonly type: ValueType;
  /** The base 2 logarithm of its size in bytes. */
  readonly shift: number;
  readonly load: number;
  readonly store: number;
  /** What makes an `i32` fit. */
  readonly narrow?: Bytes;
}

/** A reference is the address of an array. */
export const STORAGE: Readonly<Record<ScalarType, Storage>> = {
  boolean: { type: 'i32', shift: 0, load: 0x2d, store: 0x3a },
  byte: { type: 'i32', shift: 0, load: 0x2c, store: 0x3a, narrow: [0xc0] },
  short: { type: 'i32', shift: 1, load: 0x2e, store: 0x3b, narrow: [0xc1] },
  char: { type: 'i32', shift: 1, load: 0x2f, store: 0x3b, narrow: [...constant('i32', 0xffff), 0x71] },
  int: { type: 'i32', shift: 2, load: 0x28, store: 0x36 },
  ref: { type: 'i32', shift: 2, load: 0x28, store: 0x36 },
  long: { type: 'i64', shift: 3, load: 0x29, store: 0x37 },
  float: { type: 'f32', shift: 2, load: 0x2a, store: 0x38 },
  double: { type: 'f64', shift: 3, load: 0x2b, store: 0x39 },
};

export function unsigned(value: number): Bytes {
  return value < 128 ? [value] : [(value & 127) | 128, ...unsigned(value >>> 7)];
}

function signed(value: bigint): Bytes {
  const bits = Number(value & 127n);
  return value >= -64n && value < 64n ? [bits] : [bits | 128, ...signed(value >> 7n)];
}

export function constant(type: ValueType, value: number | bigint): Bytes {
  if (type === 'i32' || type === 'i64') return [type === 'i32' ? 0x41 : 0x42, ...signed(BigInt(value))];
  const { buffer } = (type === 'f32' ? Float32Array : Float64Array).of(Number(value));
  return [type === 'f32' ? 0x43 : 0x44, ...new Uint8Array(buffer)];
}

/** A load or a store, at `offset` from the address on the stack. */
export function access(type: ScalarType, direction: 'load' | 'store', offset: number): Bytes {
  return [STORAGE[type][direction], STORAGE[type].shift, ...unsigned(offset)];
}

export interface Signature {
  readonly parameters: readonly ValueType[];
  readonly results: readonly ValueType[];
}

export interface WasmFunction extends Signature {
  /** Without the parameters. */
  readonly locals: readonly ValueType[];
  readonly code: Bytes;
}

const sized = (bytes: Bytes): Bytes => [...unsigned(bytes.length), ...bytes];
const vector = (items: readonly Bytes[]): Bytes => [...unsigned(items.length), ...items.flat()];
const section = (id: number, items: readonly Bytes[]): Bytes => [id, ...sized(vector(items))];
const name = (text: string): Bytes => sized(Array.from(text, (character) => character.charCodeAt(0)));
const types = (list: readonly ValueType[]): Bytes => sized(list.map((type) => TYPE_CODES[type]));

/** It imports `host.memory` and the named functions of `host`, and exports its own first function as `run`. */
export function encodeModule(
  imports: ReadonlyMap<string, Signature>,
  functions: readonly WasmFunction[],
): Uint8Array {
  const signatures = [...imports.values(), ...functions];
  const imported = [...imports.keys()].map((key, k) => [...name('host'), ...name(key), 0, ...unsigned(k)]);
  const bodyOf = ({ locals, code }: WasmFunction) =>
    sized([...vector(locals.map((type) => [1, TYPE_CODES[type]])), ...code, OP.end]);
  return Uint8Array.from([
    ...[0, ...name('asm').slice(1), 1, 0, 0, 0],
    ...section(
      1,
      signatures.map(({ parameters, results }) => [0x60, ...types(parameters), ...types(results)]),
    ),
    ...section(2, [...imported, [...name('host'), ...name('memory'), 2, 0, 1]]),
    ...section(
      3,
      functions.map((_, k) => unsigned(imports.size + k)),
    ),
    ...section(7, [[...name('run'), 0, ...unsigned(imports.size)]]),
    ...section(10, functions.map(bodyOf)),
  ]);
}
