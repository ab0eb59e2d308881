/** Java's arithmetic, where JavaScript's operators do not have it. */
import { Fault } from '../fault.ts';

export function divisionByZero(): never {
  throw new Fault('ArithmeticException', '/ by zero');
}

export function doubleToInt(value: number): number {
  return value >= 0x7fffffff ? 0x7fffffff : value <= -0x80000000 ? -0x80000000 : value | 0;
}

/** To the nearest integer, and to the even one at a tie. */
export function rint(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

/** As runtime/native/kernel.h has it, so that the tiers agree. V8's own cannot be called from C. */
export function hypot(x: number, y: number): number {
  const [a, b] = [Math.abs(x), Math.abs(y)];
  if (a === Infinity || b === Infinity) return Infinity;
  const larger = Math.max(a, b);
  if (larger === 0) return 0;
  const ratio = Math.min(a, b) / larger;
  return Math.sqrt(1 + ratio * ratio) * larger;
}
