/** Runs operations, counts them, and keeps their schedules. */
import { pollStop } from '../fault.ts';
import type { Phase } from '../ledger/phase.ts';
import type { Site } from '../ledger/traffic.ts';
import type { Machine } from '../machine.ts';
import { linkParcels } from '../moved/parcels.ts';
import { cluster } from '../transport/cluster.ts';
import { ScheduleCache } from '../schedule/cache.ts';
import { FoldSchedule } from './fold-schedule.ts';
import { MoveSchedule } from './move-schedule.ts';
import { forEachAccess, type Link, type Operation } from './operation.ts';
import type { CollectiveSchedule } from './schedule.ts';

const LIBRARY_SITE: Site = {
  source: 'Collectives.spar',
  line: 1,
  column: 1,
  text: 'a collective',
  isLibrary: true,
};

interface Entry {
  readonly schedule: CollectiveSchedule;
  /** What each call that has used it last entered in the ledger, and for which variant of the operation. */
  readonly accounts: WeakMap<Site, { readonly variant: string; readonly phases: readonly Phase[] }>;
}

function keyOf({ counts, source, target }: Link): string {
  let key = `${counts}`;
  for (const { dimension, scale, offset } of [...source, ...target])
    key += ` ${dimension},${scale},${offset}`;
  return key;
}

export class CollectiveRunner {
  private readonly entries = new ScheduleCache<Entry>();

  constructor(private readonly machine: Machine) {}

  /** Takes over what another has cached. */
  learnFrom(other: CollectiveRunner): void {
    this.entries.copyFrom(other.entries);
  }

  run(operation: Operation): void {
    const { elements, transport } = this.machine;
    const { source, target } = operation;
    if (source.distribution ?? target.distribution) cluster?.stoppingPoint(source.length);
    const { entry, isNew } = this.schedule(operation);
    if (elements.seesAllStores) this.countAsWork(operation);
    operation.target.touch();
    entry.schedule.run(operation, transport);
    if (!elements.seesAllStores) this.record(operation, entry, isNew);
  }

  /** Enters an operation in the ledger, and moves nothing. Tells whether its schedule had to be built. */
  predict(operation: Operation): boolean {
    const { entry, isNew } = this.schedule(operation);
    this.record(operation, entry, isNew);
    return isNew;
  }

  private schedule(operation: Operation): { entry: Entry; isNew: boolean } {
    const { machine, entries } = this;
    const { source, target, links, fold } = operation;
    const geometries = { source: machine.geometryOf(source), target: machine.geometryOf(target) };
    const kind = fold ? 'fold' : source === target ? 'in place' : 'move';
    const key = [
      kind,
      source.element.planes,
      geometries.source.key,
      geometries.target.key,
      ...links.map(keyOf),
    ].join(';');
    const { value, isNew } = entries.obtain(key, machine.ledger.charged(LIBRARY_SITE), () => ({
      schedule: new (fold ? FoldSchedule : MoveSchedule)(operation, geometries, () =>
        pollStop(machine.host.stop),
      ),
      accounts: new WeakMap(),
    }));
    return { entry: value, isNew };
  }

  private record(operation: Operation, { schedule, accounts }: Entry, isNew: boolean): void {
    const { ledger, settings, disks } = this.machine;
    const site = ledger.charged(LIBRARY_SITE);
    const variant = `${operation.label} ${operation.target.element.planes} ${settings.key}`;
    if (accounts.get(site)?.variant !== variant)
      accounts.set(site, { variant, phases: schedule.phases(operation, site, settings) });
    if (!operation.fold) this.noteElements(operation, schedule, site);
    disks.streamSide(operation, 'source', site);
    ledger.count(isNew ? 'scheduleBuilds' : 'scheduleHits');
    schedule.workload?.enter(ledger, site);
    for (const phase of accounts.get(site)!.phases) ledger.record(phase);
    disks.streamSide(operation, 'target', site);
  }

  private noteElements({ source, target, links }: Operation, schedule: CollectiveSchedule, site: Site): void {
    const { machine } = this;
    const layout = source.distribution?.layout;
    if (layout)
      machine.sequential.moved?.parcels(source, layout, site, schedule, () =>
        linkParcels(links, layout, machine.geometryOf(target).layout),
      );
  }

  /** In placed work or a parallel loop only some processors make the call, so it costs what its accesses would. */
  private countAsWork(operation: Operation): void {
    const { elements, host } = this.machine;
    forEachAccess(operation, (array, index, writes) => {
      pollStop(host.stop);
      if (writes) elements.store(array, index, 0, array.peek(index, 0), LIBRARY_SITE);
      else elements.load(array, index, 0, LIBRARY_SITE);
    });
  }
}
