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

/** Both fit an `int` and are not negative, and the divisor is not 0. */
function areSmall(low: number, high: number, byLow: number, byHigh: number): boolean {
  return (high | byHigh | (low >> 31)) === 0 && byLow > 0;
}

export function divideLong(low: number, high: number, byLow: number, byHigh: number): number {
  if (areSmall(low, high, byLow, byHigh)) {
    intResults[1] = 0;
    return (low / byLow) | 0;
  }
  if (!isExact(high) || (byLow | byHigh) === 0) return divideWide(low, high, byLow, byHigh, false);
  return splitExact(Math.trunc((high * TWO_32 + (low >>> 0)) / (byHigh * TWO_32 + (byLow >>> 0))));
}

/** The usual case, a product modulo an `int`, is kept short so that V8 inlines it. */
export function remainderLong(low: number, high: number, byLow: number, byHigh: number): number {
  if (byHigh !== 0 || high < 0 || byLow <= 0 || high >= byLow)
    return remainderOfAny(low, high, byLow, byHigh);
  // The quotient is below 2^32. Its estimate is right or one too large, and the low halves tell which.
  const quotient = (high * TWO_32 + (low >>> 0)) * (1 / byLow) + 2 ** -16;
  const rest = (low - Math.imul(quotient, byLow)) | 0;
  intResults[1] = 0;
  return (rest + ((rest >> 31) & byLow)) | 0;
}

function remainderOfAny(low: number, high: number, byLow: number, byHigh: number): number {
  if (byHigh === 0 && high >= 0 && byLow > 0) return remainderLong(low, high % byLow, byLow, 0);
  if (!isExact(high) || (byLow | byHigh) === 0) return divideWide(low, high, byLow, byHigh, true);
  const dividend = high * TWO_32 + (low >>> 0);
  const divisor = byHigh * TWO_32 + (byLow >>> 0);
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
