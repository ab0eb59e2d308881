import { Exit } from '../../core/exceptions.ts';
import type { NativeMethods } from '../../core/natives.ts';
import type { Reference } from '../../core/objects.ts';
import type { Runtime } from '../../core/runtime.ts';
import { once } from '../../transport/once.ts';
import { arraycopy } from './arraycopy.ts';

export function systemNatives(runtime: Runtime): NativeMethods {
  return {
    arraycopy: (source: Reference, from: number, target: Reference, to: number, count: number) =>
      arraycopy(runtime, source, from, target, to, count),
    exit(status: number) {
      throw new Exit(status);
    },
    currentTimeMillis: () => BigInt(once(Date.now)),
    nanoTime: () => once(process.hrtime.bigint),
    identityHashCode: (object: Reference) => (object === null ? 0 : runtime.identityHash(object)),
    console: (descriptor: number) =>
      Object.assign(runtime.allocate('java.io.PrintStream'), { $descriptor: descriptor }),
  };
}
