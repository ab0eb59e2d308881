import { SparArray } from '../../array/spar-array.ts';
import type { NativeMethods } from '../../core/natives.ts';
import type { Reference } from '../../core/objects.ts';
import type { Runtime } from '../../core/runtime.ts';
import { Fault } from '../../fault.ts';
import type { Layout } from '../../layout/layout.ts';

export function probeNatives({ machine }: Runtime): NativeMethods {
  function layoutOf(array: Reference): Layout {
    if (array === null) throw new Fault('NullPointerException', '');
    if (!(array instanceof SparArray))
      throw new Fault('IllegalArgumentException', 'only an array has a layout to probe');
    return machine.geometryOf(array).layout;
  }

  return {
    messages: () => BigInt(machine.ledger.current().messages),
    bytes: () => BigInt(machine.ledger.current().bytes),
    modelSeconds: () => machine.time.current().seconds,
    ownerAt(array: Reference, { data, length }: SparArray) {
      const layout = layoutOf(array);
      const { shape } = layout;
      const index = Array.from((data as Int32Array).subarray(0, length));
      const problem = `[${index.join(', ')}] is no index of an array of shape [${shape.join(', ')}]`;
      if (index.length !== shape.length) throw new Fault('IllegalArgumentException', problem);
      if (index.some((at, d) => at < 0 || at >= shape[d]))
        throw new Fault('ArrayIndexOutOfBoundsException', problem);
      return layout.holdersOf(index)[0];
    },
    elementsOn(array: Reference, processor: number) {
      const { count } = machine.processors;
      if (processor < 0 || processor >= count)
        throw new Fault('IllegalArgumentException', `processor ${processor} is outside 0:${count}`);
      return layoutOf(array).elementsOn(processor);
    },
  };
}
