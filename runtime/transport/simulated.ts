import { runCopy } from '../array/copy.ts';
import type { Plane } from '../array/element.ts';
import { pollStop } from '../fault.ts';
import type { Endpoint, Transfer, Transport } from './transport.ts';

/** All processors live here, so a message is a copy from one store to another. */
export class SimulatedTransport implements Transport {
  constructor(private readonly stop: Int32Array) {}

  hosts(): boolean {
    return true;
  }

  deliver<End extends Endpoint>(
    transfers: readonly Transfer<End>[],
    planesOf: (end: End) => readonly Plane[],
  ): void {
    for (const { from, to, plan, planes, combine } of transfers) {
      pollStop(this.stop);
      const chosen = (all: readonly Plane[]) => (planes ? planes.map((plane) => all[plane]) : all);
      runCopy(plan, chosen(planesOf(from)), chosen(planesOf(to)), combine);
    }
  }
}
