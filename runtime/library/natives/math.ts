import { rint } from '../../core/arithmetic.ts';
import type { NativeMethods } from '../../core/natives.ts';

export function mathNatives(): NativeMethods {
  const { abs, min, max, floor, ceil, sqrt, cbrt, hypot, pow, exp, expm1, log, log10, log1p } = Math;
  const { sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh } = Math;
  return {
    ...{
      abs,
      min,
      max,
      floor,
      ceil,
      rint,
      signum: Math.sign,
      sqrt,
      cbrt,
      hypot,
      pow,
      exp,
      expm1,
      log,
      log10,
      log1p,
    },
    ...{ sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh },
    'abs(long)': (x: bigint) => BigInt.asIntN(64, x < 0n ? -x : x),
    'min(long,long)': (x: bigint, y: bigint) => (x < y ? x : y),
    'max(long,long)': (x: bigint, y: bigint) => (x > y ? x : y),
  };
}
