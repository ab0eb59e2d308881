/** The standard streams, which lead to the host. */
import type { NativeMethods } from '../../core/natives.ts';
import type { Runtime } from '../../core/runtime.ts';
import { pollStop } from '../../fault.ts';
import { once } from '../../transport/once.ts';

export function printStreamNatives({ host }: Runtime): NativeMethods {
  const writeText = (descriptor: number, text: string) =>
    host.write(descriptor === 2 ? 'stderr' : 'stdout', text);
  // A character may arrive one byte at a time.
  const decoders: InstanceType<typeof TextDecoder>[] = [];
  return {
    writeText,
    writeByte(descriptor: number, value: number) {
      const text = (decoders[descriptor] ??= new TextDecoder()).decode(Uint8Array.of(value), {
        stream: true,
      });
      if (text) writeText(descriptor, text);
    },
  };
}

export function standardInputNatives({ host }: Runtime): NativeMethods {
  let pending = new Uint8Array();
  let position = 0;
  return {
    available: () => pending.length - position,
    read() {
      while (position === pending.length) {
        const text = once(() => host.readInput());
        pollStop(host.stop);
        if (text === undefined) return -1;
        [pending, position] = [new TextEncoder().encode(text), 0];
      }
      return pending[position++];
    },
  };
}
