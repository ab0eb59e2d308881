/**
 * The operations on `long` that generated code does not spell out. It holds a `long` as two `int`s, since V8
 * allocates a bigint for each value that a loop or a call carries. A function that gives a `long` returns its low
 * half, and leaves the high half in `intResults[1]`.
 */
import { divisionByZero } from './arithmetic.ts';
import { intResults } from './routine.ts';

const TWO_32 = 2 ** 32;
/** A `long` whose high half is smaller than this in magnitude is exact as a double, with a bit to spare. */
const EXACT_HIGH = 2 ** 20;

// The halves are in memory as every platform of Node orders them but s390x and AIX: low first.
export const wide = new BigInt64Array(2);
export const halves = new Int32Array(wide.buffer);

export function joinLong(low: number, high: number): bigint {
  halves[0] = low;
  halves[1] = high;
  return wide[0];
}

export function splitLong(value: bigint): number {
  wide[0] = value;
  intResults[1] = halves[1];
  return halves[0];
}

/** The high half of the unsigned product. The rounding error of the double product is far below one half. */
export function multiplyHigh(left: number, right: number): number {
  return (((left >>> 0) * (right >>> 0) - (Math.imul(left, right) >>> 0)) * (1 / TWO_32) + 0.5) | 0;
}

function splitExact(value: number): number {
  intResults[1] = Math.floor(value * (1 / TWO_32));
  return value | 0;
}

function isExact(high: number): boolean {
  return high > -EXACT_HIGH && high < EXACT_HIGH;
}

function divideWide(low: number, high: number, byLow: number, byHigh: number, remainder: boolean): number {
  if ((byLow | byHigh) === 0) divisionByZero();
  halves[0] = low;
  halves[1] = high;
  halves[2] = byLow;
  halves[3] = byHigh;
  wide[0] = remainder ? wide[0] % wide[1] : wide[0] / wide[1];
  intResults[1] = halves[1];
  return halves[0];
}

export function divideLong(low: number, high: number, byLow: number, byHigh: number): number {
  if (!isExact(high) || (byLow | byHigh) === 0) return divideWide(low, high, byLow, byHigh, false);
  return splitExact(Math.trunc((high * TWO_32 + (low >>> 0)) / (byHigh * TWO_32 + (byLow >>> 0))));
}

export function remainderLong(low: number, high: number, byLow: number, byHigh: number): number {
  if (!isExact(high) || (byLow | byHigh) === 0) return divideWide(low, high, byLow, byHigh, true);
  const [dividend, divisor] = [high * TWO_32 + (low >>> 0), byHigh * TWO_32 + (byLow >>> 0)];
  return splitExact(dividend - Math.trunc(dividend / divisor) * divisor);
}

/** `count` is between 0 and 63, here and below. */
export function shiftLongLeft(low: number, high: number, count: number): number {
  intResults[1] = count < 32 ? (high << count) | ((low >>> 1) >>> (31 - count)) : low << count;
  return count < 32 ? low << count : 0;
}

export function shiftLongRight(low: number, high: number, count: number): number {
  intResults[1] = high >> (count < 32 ? count : 31);
  return count < 32 ? (low >>> count) | ((high << 1) << (31 - count)) : high >> count;
}

export function shiftLongRightUnsigned(low: number, high: number, count: number): number {
  intResults[1] = count < 32 ? high >>> count : 0;
  return count < 32 ? (low >>> count) | ((high << 1) << (31 - count)) : (high >>> count) | 0;
}

export function doubleToLong(value: number): number {
  if (value > -(2 ** 63) && value < 2 ** 63) return splitExact(Math.trunc(value));
  intResults[1] = value > 0 ? 0x7fffffff : value < 0 ? -0x80000000 : 0;
  return value > 0 ? -1 : 0;
}

/** Rounding to a double first could land on a tie, so the bits that it would drop are kept as one sticky bit. */
export function longToFloat(low: number, high: number): number {
  const kept = isExact(high) || (low & 0xfff) === 0 ? low : (low & ~0xfff) | 0x800;
  return Math.fround(high * TWO_32 + (kept >>> 0));
}

export function longToText(low: number, high: number): string {
  return isExact(high) ? String(high * TWO_32 + (low >>> 0)) : String(joinLong(low, high));
}
