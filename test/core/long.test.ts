import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as long from '../../runtime/core/long.ts';
import { intResults } from '../../runtime/core/routine.ts';

const halvesOf = (value: bigint) => [Number(BigInt.asIntN(32, value)), Number(value >> 32n)] as const;
const resultOf = (low: number) => (BigInt(intResults[1]) << 32n) + BigInt(low >>> 0);
const wrapped = (value: bigint) => BigInt.asIntN(64, value);

/** Of every magnitude, and often beside a power of two. */
const anyLong = fc
  .tuple(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.bigInt(0n, 63n), fc.bigInt(-2n, 2n), fc.nat(3))
  .map(([bits, shift, near, form]) =>
    wrapped([bits >> shift, bits >> shift, (1n << shift) + near, near - (1n << shift)][form]),
  );

const check = (property: Parameters<typeof fc.assert>[0]) =>
  fc.assert(property, { seed: 1, numRuns: 30_000 });

describe('pairs of ints agree with bigint', () => {
  it('in division, also of a dividend at or beside a multiple', () =>
    check(
      fc.property(anyLong, anyLong, fc.bigInt(-1n, 1n), (any, divisor, beside) => {
        fc.pre(divisor !== 0n);
        for (const dividend of [any, wrapped(any - (any % divisor) + beside)]) {
          const operands = [...halvesOf(dividend), ...halvesOf(divisor)] as const;
          expect(resultOf(long.divideLong(...operands))).toBe(wrapped(dividend / divisor));
          expect(resultOf(long.remainderLong(...operands))).toBe(dividend % divisor);
        }
      }),
    ));

  it('in shifts', () =>
    check(
      fc.property(anyLong, fc.nat(63), (value, count) => {
        const [operands, by] = [[...halvesOf(value), count] as const, BigInt(count)];
        expect(resultOf(long.shiftLongLeft(...operands))).toBe(wrapped(value << by));
        expect(resultOf(long.shiftLongRight(...operands))).toBe(value >> by);
        expect(resultOf(long.shiftLongRightUnsigned(...operands))).toBe(
          wrapped(BigInt.asUintN(64, value) >> by),
        );
      }),
    ));
});
