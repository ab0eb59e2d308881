import type { Plane } from '../array/element.ts';
import { Copier, type CopyOptions } from '../native/copier.ts';
import type { Settings } from '../settings.ts';
import type { Endpoint, Transfer, Transport } from './transport.ts';

/** All processors live here, so a message is a copy from one store to another. */
export class SimulatedTransport implements Transport {
  private readonly copier: Copier;

  constructor(stop: Int32Array, settings: Settings) {
    this.copier = new Copier(stop, settings);
  }

  hosts(): boolean {
    return true;
  }

  deliver<End extends Endpoint>(
    transfers: readonly Transfer<End>[],
    planesOf: (end: End) => readonly Plane[],
    options?: CopyOptions,
  ): void {
    const ends = (transfer: Transfer<End>, end: 'from' | 'to') => {
      const all = planesOf(transfer[end]);
      return transfer.planes?.map((plane) => all[plane]) ?? all;
    };
    this.copier.run(transfers, ends, options);
  }
}
