import type { Layout } from '../layout/layout.ts';
import { Tally } from './tally.ts';
import type { Site, Traffic } from './traffic.ts';

/** Messages that were delivered together. A schedule delivers the same phase each time that it runs. */
export type Phase = Pick<Traffic, 'pairs' | 'sites'>;

interface Broadcasts {
  readonly layout: Layout;
  readonly bytes: number;
  readonly byOwner: Map<number, number>;
}

/** Phases are counted and added up later, but not so much later that they pile up. */
const MOST_UNSETTLED = 64;

/** Records delivered messages, cell by cell. */
export class Ledger {
  private cell = new Tally();
  private all = new Tally();
  private readonly phases = new Map<Phase, number>();
  private readonly broadcasts = new Map<Site, Broadcasts>();

  constructor(private readonly processors: () => number) {}

  record(phase: Phase): void {
    if (phase.pairs.length === 0) return;
    if (this.phases.size >= MOST_UNSETTLED) this.settle();
    this.phases.set(phase, (this.phases.get(phase) ?? 0) + 1);
  }

  /** One element, in a message of its own, to a holder of the element that is being assigned. */
  recordOperand(from: number, to: number, site: Site, bytes: number): void {
    this.cell.includeProcessors(this.processors());
    this.cell.addPair(from, to, 1, bytes);
    const row = this.cell.row(site, 'operand');
    row.messages++;
    row.elements++;
    row.bytes += bytes;
  }

  /** One element, to each processor that lacks it. */
  recordBroadcast(layout: Layout, owner: number, site: Site, bytes: number): void {
    let entry = this.broadcasts.get(site);
    if (entry?.layout !== layout) {
      if (entry) this.settleBroadcasts(site, entry);
      this.broadcasts.set(site, (entry = { layout, bytes, byOwner: new Map() }));
    }
    entry.byOwner.set(owner, (entry.byOwner.get(owner) ?? 0) + 1);
  }

  /** The traffic since the last `closeCell`. */
  current(): Traffic {
    this.settle();
    this.cell.includeProcessors(this.processors());
    return this.cell.traffic();
  }

  /** Returns `current()`, and starts afresh. */
  closeCell(): Traffic {
    const traffic = this.current();
    this.all.add(traffic, 1);
    if (traffic.messages > 0) this.all.includeProcessors(traffic.processors);
    this.cell = new Tally();
    return traffic;
  }

  /** The traffic of all cells, the running one included. */
  total(): Traffic {
    const sum = new Tally();
    for (const traffic of [this.all.traffic(), this.current()]) {
      sum.add(traffic, 1);
      sum.includeProcessors(traffic.processors);
    }
    return sum.traffic();
  }

  /** Adds up what has only been counted. This is due before the number of processors changes. */
  settle(): void {
    if (this.phases.size > 0) this.cell.includeProcessors(this.processors());
    for (const [phase, times] of this.phases) this.cell.add(phase, times);
    for (const [site, entry] of this.broadcasts) this.settleBroadcasts(site, entry);
    this.phases.clear();
    this.broadcasts.clear();
  }

  private settleBroadcasts(site: Site, { layout, bytes, byOwner }: Broadcasts): void {
    const row = this.cell.row(site, 'broadcast');
    this.cell.includeProcessors(layout.processors);
    for (const [owner, times] of byOwner) {
      for (let receiver = 0; receiver < layout.processors; receiver++) {
        const sender = layout.senderTo(receiver, owner);
        if (sender === receiver) continue;
        this.cell.addPair(sender, receiver, times, times * bytes);
        row.messages += times;
        row.elements += times;
        row.bytes += times * bytes;
      }
    }
  }
}
