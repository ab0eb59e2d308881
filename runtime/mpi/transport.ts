import type { Plane } from '../array/element.ts';
import { Copier, type CopyOptions } from '../native/copier.ts';
import type { Settings } from '../settings.ts';
import type { Endpoint, Transfer, Transport } from '../transport/transport.ts';
import { Exchange, Staging } from './exchange.ts';
import { Hosting } from './hosting.ts';
import type { World } from './world.ts';

function roundsOf<End extends Endpoint>(transfers: readonly Transfer<End>[]): Transfer<End>[][] {
  const rounds: Transfer<End>[][] = [];
  for (const transfer of transfers) {
    if (transfer.startsRound || rounds.length === 0) rounds.push([]);
    rounds.at(-1)!.push(transfer);
  }
  return rounds;
}

/** What all transports of a rank share. */
export class Network {
  readonly hosting: Hosting;
  /** Counts the deliveries, any of which may have changed a shadow. */
  deliveries = 0;
  private staging: Staging;
  private exchanges = new WeakMap<object, Exchange<Endpoint>[]>();

  constructor(readonly world: World) {
    this.hosting = new Hosting(world.rank, world.size);
    this.staging = new Staging(world.size);
  }

  /** Leaves the buffers of abandoned messages to them. */
  renew(): void {
    this.staging = new Staging(this.world.size);
    this.exchanges = new WeakMap();
  }

  /** One for each round. They are kept with the list. */
  exchangesOf<End extends Endpoint>(
    transfers: readonly Transfer<End>[],
    planesOf: (end: End) => readonly Plane[],
  ): Exchange<End>[] {
    let exchanges = this.exchanges.get(transfers) as Exchange<End>[] | undefined;
    if (!exchanges?.every((exchange) => exchange.suits(planesOf))) {
      exchanges = roundsOf(transfers).map(
        (round) => new Exchange(round, planesOf, this.hosting, this.staging),
      );
      this.exchanges.set(transfers, exchanges as unknown as Exchange<Endpoint>[]);
    }
    return exchanges;
  }
}

/** Each buffer is on the ranks of its processors. Every rank is given all transfers, and makes those that are its own. */
export class MpiTransport implements Transport {
  private readonly copier: Copier;

  constructor(
    private readonly network: Network,
    settings: Pick<Settings, 'backend'>,
  ) {
    // Stop cuts no exchange short, since other ranks would wait for the rest.
    this.copier = new Copier(new Int32Array(new SharedArrayBuffer(4)), settings);
  }

  hosts(end: Endpoint): boolean {
    return this.network.hosting.isHere(end);
  }

  deliver<End extends Endpoint>(
    transfers: readonly Transfer<End>[],
    planesOf: (end: End) => readonly Plane[],
    options?: CopyOptions,
  ): void {
    if (transfers.length === 0) return;
    const { network, copier } = this;
    const run = () => {
      for (const exchange of network.exchangesOf(transfers, planesOf))
        exchange.run(planesOf, network.world, copier, options);
    };
    // That is no step: whether a loop on unplaced arrays gets here at all may depend on the rank's tier.
    if (transfers.every(({ from }) => from.among!.isEverywhere)) return run();
    network.deliveries++;
    network.world.steps.take(run);
  }
}
