/** Which ranks have which processors. */
import { upTo } from '../layout/integer.ts';
import type { Layout } from '../layout/layout.ts';
import type { Endpoint } from '../transport/transport.ts';

/** With more processors than ranks, each rank has a block of them. With fewer, the last ranks have none. */
export function rankOf(processor: number, processors: number, ranks: number): number {
  return processors <= ranks ? processor : Math.floor((processor * ranks) / processors);
}

/** The ranks that have a buffer, each with one of its processors that does. */
export type Hosts = ReadonlyMap<number, number>;

export class Hosting {
  private readonly known = new WeakMap<Layout, Map<number, Hosts>>();

  constructor(
    readonly rank: number,
    readonly ranks: number,
  ) {}

  /** What every processor has is on every rank, even one without processors, since all run sequential code. */
  hostsOf({ processor, among }: Endpoint): Hosts {
    const layout = among!;
    if (!this.known.has(layout)) this.known.set(layout, new Map());
    const [byOwner, owner] = [this.known.get(layout)!, layout.isEverywhere ? 0 : layout.ownerFor(processor)];
    let hosts = byOwner.get(owner);
    if (!hosts) {
      const idle = layout.isEverywhere ? upTo(this.ranks).map((rank) => [rank, 0] as const) : [];
      const holders = layout.replicasOf(owner).map((each) => [this.rankIn(layout, each), each] as const);
      byOwner.set(owner, (hosts = new Map([...idle, ...holders.reverse()])));
    }
    return hosts;
  }

  isHere(end: Endpoint): boolean {
    return this.hostsOf(end).has(this.rank);
  }

  /** The rank from which one gets a buffer's elements: itself if it can, and else the one that the ledger names. */
  senderTo(rank: number, receiver: number, from: Endpoint): number {
    if (this.hostsOf(from).has(rank)) return rank;
    const layout = from.among!;
    return this.rankIn(layout, layout.senderTo(receiver, layout.ownerFor(from.processor)));
  }

  rankIn({ processors }: Layout, processor: number): number {
    return rankOf(processor, processors, this.ranks);
  }
}
