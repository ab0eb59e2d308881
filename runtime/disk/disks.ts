/** Counts what out-of-core arrays cost. Their elements are in memory all the while, so no result depends on it. */
import { elementBytes } from '../array/element.ts';
import type { SparArray } from '../array/spar-array.ts';
import type { Link, Operation } from '../collective/operation.ts';
import { IndexSet } from '../layout/index-set.ts';
import type { AffineTerm } from '../layout/layout.ts';
import { PlacementError } from '../layout/processors.ts';
import { intersectRegions, regionSize, wholeRegion, type Region } from '../layout/region.ts';
import type { Ledger } from '../ledger/ledger.ts';
import type { Site } from '../ledger/traffic.ts';
import type { Machine } from '../machine.ts';
import type { Operand } from '../schedule/nest.ts';
import { uncounted } from '../schedule/operations.ts';
import type { PlannedLoop } from '../schedule/plan.ts';
import type { Schedule } from '../schedule/scheduler.ts';
import type { Settings } from '../settings.ts';
import { Analysis } from './analysis.ts';
import { checkBudget } from './budget.ts';
import { SlabLoop, type Forecast } from './loop.ts';
import { Pager } from './pager.ts';
import { requestsFor } from './pass.ts';
import type { DiskPhase, DiskRequests } from './phase.ts';
import { slabsOf, type Slabs } from './slabs.ts';
import { DiskTally, type DiskUsage } from './usage.ts';

/** Paging is entered in the ledger in batches of at most so many requests. */
const MOST_PENDING = 4096;

function regionOf({ counts }: Link, terms: readonly AffineTerm[]): Region {
  return terms.map(({ dimension, scale, offset }) =>
    IndexSet.interval(0, scale === 0 ? 1 : counts[dimension]).image(scale, offset),
  );
}

export class Disks {
  readonly pager: Pager;
  readonly settings: Settings;
  readonly ledger: Ledger;
  forecasts = new WeakMap<SparArray, Forecast>();
  private cell = new DiskTally();
  private readonly all = new DiskTally();
  private readonly analyses = new WeakMap<Schedule, Analysis>();
  /** A trace keeps a phase that recurs only once. */
  private readonly phases = new WeakMap<readonly DiskRequests[], DiskPhase>();
  /** The pager's requests. A write waits for the next read, so that no phase parts a prefetch from its computing. */
  private pending: { site: Site; requests: DiskRequests[] } | undefined;

  constructor(private readonly machine: Machine) {
    ({ settings: this.settings, ledger: this.ledger } = machine);
    this.pager = new Pager(this.settings, {
      request: (site, requests) => this.defer(site, requests),
      occupy: (processor, bytes) => this.occupy(processor, bytes),
    });
  }

  /** Throws if a slab of a new array cannot be in memory. */
  admit(array: SparArray): void {
    const { layout, placement } = array.distribution!;
    for (const { width = 1 } of placement.confines?.slabs ?? [])
      if (width < 1) throw new PlacementError(`the width of a slab must be at least 1, not ${width}`);
    if (this.settings.memory === undefined) return;
    const slabs = slabsOf(array);
    for (const { owner, region } of layout.partsOf(wholeRegion(layout.shape))) {
      const bytes = regionSize(slabs?.regionOf(owner, 0) ?? region) * elementBytes(array.element);
      if (slabs) checkBudget(this.settings, owner, bytes, 'a slab of this array');
      else if (bytes > this.settings.memory)
        return this.machine.note('An array without slabs stays in memory whole, outside the memory budget.');
    }
  }

  /** Before a scheduled loop runs. Undefined unless it uses an out-of-core array. Throws if it does not fit. */
  beginLoop(loop: PlannedLoop, schedule: Schedule, invariants: readonly unknown[]): SlabLoop | undefined {
    let slabs: Map<Operand, Slabs> | undefined;
    for (const { operand } of schedule.nest.accesses) {
      const cut = slabsOf(invariants[operand.slot!] as SparArray);
      if (cut) (slabs ??= new Map()).set(operand, cut);
    }
    if (!slabs) return undefined;
    let analysis = this.analyses.get(schedule);
    if (!analysis?.holdsFor(slabs, invariants)) {
      const { stop } = this.machine.host;
      analysis = uncounted(this.ledger, () => new Analysis(schedule, slabs, loop.code, invariants, stop));
      this.analyses.set(schedule, analysis);
    }
    return new SlabLoop(this, analysis, loop.sites, invariants);
  }

  /** An access outside a scheduled loop brings the element's slab into the memory of its holders. */
  touch(array: SparArray, index: readonly number[], writes: boolean, site: Site): void {
    const slabs = slabsOf(array)!;
    const holders = slabs.layout.holdersOf(index);
    const slab = slabs.numberOf(holders[0], index);
    for (const holder of holders) this.pager.hold(array, holder, slab, writes ? 'write' : 'read', site);
    if (this.pending?.requests.at(-1)!.writes === false) this.flush();
  }

  /** Reads or writes regions of an array, one slab at a time. It does nothing for an array that has no slabs. */
  stream(
    array: SparArray,
    direction: 'read' | 'write',
    site: Site,
    regions = [wholeRegion(array.shape)],
  ): void {
    const slabs = slabsOf(array);
    if (!slabs) return;
    const { pager } = this;
    if (!pager.isInBlock) pager.putAway();
    const requests: DiskRequests[] = [];
    for (const { owner, region } of regions.flatMap((each) => slabs.layout.partsOf(each))) {
      for (const slab of slabs.meeting(owner, region)) {
        const whole = slabs.regionOf(owner, slab);
        const elements = regionSize(intersectRegions(region, whole)!);
        const bytes = elements * elementBytes(array.element);
        const touch = direction === 'write' && elements === regionSize(whole) ? 'overwrite' : direction;
        for (const holder of slabs.layout.replicasOf(owner)) {
          if (pager.isInBlock) pager.hold(array, holder, slab, touch, site);
          else {
            checkBudget(this.settings, holder, bytes, 'a slab');
            this.occupy(holder, bytes);
            requests.push(...requestsFor(holder, direction, [bytes]));
          }
        }
      }
    }
    this.flush();
    this.record(site, requests);
  }

  /** One side of a collective. */
  streamSide(operation: Operation, side: 'source' | 'target', site: Site): void {
    if (!slabsOf(operation[side])) return;
    const links = operation.links.filter(({ counts }) => side === 'target' || !counts.includes(0));
    const regions = links.map((link) => regionOf(link, link[side])).filter((each) => regionSize(each) > 0);
    this.stream(operation[side], side === 'source' ? 'read' : 'write', site, regions);
  }

  record(origin: Site, requests: readonly DiskRequests[]): void {
    // Even an empty phase tells where the computing starts that a prefetch runs beside.
    if (requests.length === 0 && this.settings.modes.prefetch === 'off') return;
    const site = this.ledger.charged(origin);
    if (this.phases.get(requests)?.site !== site) this.phases.set(requests, { site, requests });
    this.count(site, requests);
    this.ledger.recordDisk(this.phases.get(requests)!);
  }

  occupy(processor: number, bytes: number): void {
    this.cell.occupy(processor, bytes);
    this.all.occupy(processor, bytes);
  }

  /** Enters the pager's requests in the ledger. */
  flush(): void {
    const { pending } = this;
    this.pending = undefined;
    if (pending) this.ledger.recordDisk(pending);
  }

  /** Writes all slabs that have changed, and empties the memories. */
  settle(): void {
    this.pager.putAway();
    this.flush();
  }

  /** Since the last `closeCell`. */
  current(): DiskUsage | undefined {
    this.settle();
    return this.cell.usage();
  }

  total(): DiskUsage | undefined {
    this.settle();
    return this.all.usage();
  }

  /** Call this before the ledger closes the cell. */
  closeCell(): DiskUsage | undefined {
    this.pager.leaveAll();
    const usage = this.current();
    this.cell = new DiskTally();
    this.forecasts = new WeakMap();
    return usage;
  }

  private count(site: Site, requests: readonly DiskRequests[]): void {
    for (const tally of [this.cell, this.all]) tally.add({ site, requests });
  }

  private defer(origin: Site, requests: DiskRequests): void {
    const site = this.ledger.charged(origin);
    this.count(site, [requests]);
    (this.pending ??= { site, requests: [] }).requests.push(requests);
    if (!requests.writes) this.pending.site = site;
    if (this.pending.requests.length >= MOST_PENDING) this.flush();
  }
}
