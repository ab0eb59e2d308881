import type { NativeMethods } from '../../core/natives.ts';
import type { Runtime } from '../../core/runtime.ts';
import { Seeds } from '../seeds.ts';

export function seedNatives({ host: { seeds = new Seeds() } }: Runtime): NativeMethods {
  return {
    freshSeed: () => BigInt.asIntN(64, seeds.fresh()),
    noteSeed: (seed: bigint) => seeds.note(seed),
  };
}
