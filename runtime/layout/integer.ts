import { flatMap } from './lists.ts';

// JavaScript's `%` truncates, but ownership is defined with floor division.

export function floorDiv(x: number, divisor: number): number {
  return Math.floor(x / divisor) + 0;
}

export function ceilDiv(x: number, divisor: number): number {
  // Adding 0 turns -0 into 0.
  return Math.ceil(x / divisor) + 0;
}

export function mod(x: number, divisor: number): number {
  const remainder = x % divisor;
  return remainder < 0 ? remainder + divisor : remainder + 0;
}

export function gcd(a: number, b: number): number {
  while (b !== 0) [a, b] = [b, a % b];
  return Math.abs(a);
}

export function lcm(a: number, b: number): number {
  return (a / gcd(a, b)) * b;
}

export function product(factors: readonly number[]): number {
  let result = 1;
  for (let k = 0; k < factors.length; k++) result *= factors[k];
  return result;
}

export function rowMajorStrides(shape: readonly number[]): number[] {
  const strides = shape.map(() => 1);
  for (let d = shape.length - 1; d > 0; d--) strides[d - 1] = strides[d] * shape[d];
  return strides;
}

/** Every way to pick one item from each list, with the last list varying fastest. */
export function combinations<T>(lists: readonly (readonly T[])[]): T[][] {
  if (lists.every((list) => list.length === 1)) return [lists.map((list) => list[0])];
  return lists.reduce<T[][]>(
    (rows, list) => flatMap(rows, (row) => list.map((item) => [...row, item])),
    [[]],
  );
}

export function upTo(count: number): number[] {
  const numbers: number[] = [];
  for (let k = 0; k < count; k++) numbers.push(k);
  return numbers;
}

/** The last position in `0:count` whose key is at most `x`, or -1. The keys ascend. */
export function lastAtMost(count: number, keyAt: (position: number) => number, x: number): number {
  let [low, high] = [-1, count - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (keyAt(middle) <= x) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Fills `index` with that of the element at a row-major position, and returns it. */
export function unravel(position: number, shape: readonly number[], index: number[]): number[] {
  for (let d = shape.length - 1; d > 0; d--) {
    index[d] = position % shape[d];
    position = (position - index[d]) / shape[d];
  }
  index[0] = position;
  return index;
}

/** The row-major position of an element. */
export function ravel(index: readonly number[], shape: readonly number[]): number {
  let position = 0;
  for (let d = 0; d < shape.length; d++) position = position * shape[d] + index[d];
  return position;
}

export function sum(terms: readonly number[]): number {
  return terms.reduce((total, term) => total + term, 0);
}
