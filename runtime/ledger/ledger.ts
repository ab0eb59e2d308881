import type { DiskPhase } from '../disk/phase.ts';
import { heap } from '../heap/guard.ts';
import type { Layout } from '../layout/layout.ts';
import type { Timekeeper } from '../model/timekeeper.ts';
import { Clocks } from './clocks.ts';
import type { Phase } from './phase.ts';
import { Tally } from './tally.ts';
import type { Effort, Site, Traffic } from './traffic.ts';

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
  private ended: Traffic | undefined = undefined;
  private readonly all = new Tally();
  protected clocks = new Clocks();
  private phases = new Map<Phase, number>();
  private readonly broadcasts = new Map<Site, Broadcasts>();

  /** Told of each site that communicates, after that has been recorded. It may throw. */
  onMessage: ((site: Site) => void) | undefined;

  /** The user's call into the library, while that runs. Generated code sets it. */
  caller: Site | undefined = undefined;
  private readonly recharged = new WeakMap<Phase, WeakMap<Site, Phase>>();

  /** Sequential code adds its operations here. They are taken out at the next thing that is recorded. */
  readonly sequentialOperations: Float64Array;

  /** Without a timekeeper it only counts. */
  constructor(
    private readonly processors: () => number,
    private readonly time?: Timekeeper,
  ) {
    this.sequentialOperations = time?.sequential ?? new Float64Array(1);
  }

  /** The site that is charged for what happens at this one now. */
  charged(site: Site): Site {
    return site.isLibrary ? (this.caller ?? site) : site;
  }

  record(given: Phase): void {
    if (given.sites.length === 0) return;
    const phase = this.chargedPhase(given);
    if (this.phases.size >= MOST_UNSETTLED) this.settle();
    this.phases.set(phase, (this.phases.get(phase) ?? 0) + 1);
    if (!phase.exchange) return;
    this.clocks.exchange(phase.exchange);
    this.time?.take(phase.exchange);
    this.onMessage?.(phase.sites.find((row) => row.messages > 0)!.site);
  }

  count(effort: Exclude<keyof Effort, 'depth'>, amount = 1): void {
    this.cell.effort[effort] += amount;
    if (effort === 'ownerTests' || effort === 'inspectorChecks') this.time?.check(effort, amount);
    else if (effort === 'barriers' && amount > 0) this.time?.openBarriers();
  }

  /** Parallel or placed work, between its fetch and its results. Without `processors`, `operations` is by processor. */
  compute(site: Site, operations: ArrayLike<number>, processors?: ArrayLike<number>): void {
    this.time?.compute(this.charged(site), operations, processors);
  }

  recordDisk(phase: DiskPhase): void {
    this.time?.useDisks(phase);
  }

  /** One element, in a message of its own, to a holder of the element that is being assigned. */
  recordOperand(from: number, to: number, site: Site, bytes: number): void {
    this.cell.includeProcessors(this.processors());
    this.cell.addPair(from, to, 1, bytes);
    const row = this.cell.row(site, 'operand');
    row.messages++;
    row.reads++;
    row.elements++;
    row.bytes += bytes;
    this.clocks.send(from, to);
    this.time?.take({ kind: 'message', site: this.charged(site), from, to, bytes });
    this.onMessage?.(site);
  }

  /** One element, to each processor that lacks it. */
  recordBroadcast(layout: Layout, owner: number, origin: Site, bytes: number): void {
    const site = this.charged(origin);
    let entry = this.broadcasts.get(site);
    if (entry?.layout !== layout) {
      if (entry) this.settleBroadcasts(site, entry);
      this.broadcasts.set(site, (entry = { layout, bytes, byOwner: new Map() }));
    }
    entry.byOwner.set(owner, (entry.byOwner.get(owner) ?? 0) + 1);
    this.clocks.broadcast(owner);
    this.time?.broadcast(layout, owner, site, bytes);
    this.onMessage?.(site);
  }

  /** The traffic since the last `closeCell`. */
  current(): Traffic {
    this.settle();
    this.cell.includeProcessors(this.processors());
    this.cell.effort.depth = this.clocks.depth;
    return this.cell.traffic();
  }

  /** The part of `closeCell` that can run out of memory. If it does, the cell's traffic is forgotten. */
  endCell(): void {
    try {
      const traffic = this.current();
      this.all.addCell(traffic);
      this.ended = traffic;
    } catch (error) {
      this.ended = { ...new Tally().traffic(), processors: this.processors() };
      throw error;
    } finally {
      this.cell = new Tally();
      this.clocks = new Clocks();
      this.phases = new Map();
      this.broadcasts.clear();
      this.onMessage = this.caller = undefined;
    }
  }

  /** Returns `current()`, and starts afresh. */
  closeCell(): Traffic {
    if (!this.ended) this.endCell();
    const traffic = this.ended!;
    this.ended = undefined;
    return traffic;
  }

  /** The traffic of all cells, the running one included. */
  total(): Traffic {
    const sum = new Tally();
    sum.addCell(this.all.traffic());
    sum.addCell(this.current());
    sum.includeProcessors(this.processors());
    return sum.traffic();
  }

  /** For a session that goes on from another process. */
  carryOver(total: Traffic): void {
    this.all.addCell(total);
  }

  /** Adds up what has only been counted. This is due before the number of processors changes. */
  settle(): void {
    if (this.phases.size > 0) this.cell.includeProcessors(this.processors());
    for (const [phase, times] of this.phases) {
      this.cell.add(phase, times);
      // Memory may run out at the next one.
      this.phases.set(phase, 0);
    }
    for (const [site, entry] of this.broadcasts) this.settleBroadcasts(site, entry);
    // A cleared map would keep the phases, and so their schedules, until a full collection.
    if (this.phases.size > 0) this.phases = new Map();
    this.broadcasts.clear();
  }

  /** For a loop of the library's, whose phases serve all its callers. */
  protected chargedPhase(phase: Phase): Phase {
    const { caller, recharged } = this;
    if (!caller || !phase.sites.some(({ site }) => site.isLibrary)) return phase;
    if (!recharged.has(phase)) recharged.set(phase, new WeakMap());
    const byCaller = recharged.get(phase)!;
    if (!byCaller.has(caller))
      byCaller.set(caller, {
        ...phase,
        sites: phase.sites.map((row) => ({ ...row, site: this.charged(row.site) })),
        exchange: phase.exchange && { ...phase.exchange, site: this.charged(phase.exchange.site) },
      });
    return byCaller.get(caller)!;
  }

  private settleBroadcasts(site: Site, { layout, bytes, byOwner }: Broadcasts): void {
    const row = this.cell.row(site, 'broadcast');
    this.cell.includeProcessors(layout.processors);
    for (const [owner, times] of byOwner) {
      heap.allocateRecords(layout.processors);
      byOwner.delete(owner);
      for (let receiver = 0; receiver < layout.processors; receiver++) {
        const sender = layout.senderTo(receiver, owner);
        if (sender === receiver) continue;
        this.cell.addPair(sender, receiver, times, times * bytes);
        row.messages += times;
        row.reads += times;
        row.elements += times;
        row.bytes += times * bytes;
      }
    }
  }
}
