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
