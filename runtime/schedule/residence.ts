/** Finds the accesses that are promised to be `resident`, and reach an element that is elsewhere. */
import { unravel, upTo } from '../layout/integer.ts';
import type { Site } from '../ledger/traffic.ts';
import type { Spot } from './general-path.ts';
import type { PlanSites } from './plan.ts';
import type { Schedule } from './scheduler.ts';
import { countElements, isListed } from './selection.ts';
import type { Located } from './sequential.ts';

export interface Absence {
  readonly index: readonly number[];
  readonly holders: readonly number[];
  /** One that makes the access, and does not hold the element. */
  readonly processor: number;
  readonly writes: boolean;
  readonly isSequential: boolean;
  /** The access is to a view, and `index` is that of its base. */
  readonly isOfBase: boolean;
}

/** A read must be local to all who make it. Of those who make a write, the holders are enough. */
function stranger(
  { layout, owner }: Spot,
  processors: readonly number[],
  writes: boolean,
): number | undefined {
  const lacks = (processor: number) => layout.senderTo(processor, owner) !== processor;
  return writes && !processors.every(lacks) ? undefined : processors.find(lacks);
}

export class ResidenceWatcher {
  /** The first of each site. */
  readonly absences = new Map<Site, Absence>();
  readonly sitesOfViews = new Set<Site>();

  /** A plan says itself which of its accesses are promised. */
  constructor(private readonly isPromised: (site: Site) => boolean) {}

  /** Sequential code needs a value on some processors, or else on all. */
  needs(value: Located, processors?: readonly number[]): void {
    const { site, index, layout } = value;
    if (!index || !this.isOpen(site)) return;
    this.test(site, value, () => index, processors ?? upTo(layout.processors), false, true);
  }

  /** The general path has reached the element at a row-major position. */
  touches(site: Site, writes: boolean, at: Spot, position: number, worker: Spot): void {
    if (!this.isOpen(site)) return;
    const index = () => unravel(position, at.layout.shape, []);
    this.test(site, at, index, worker.layout.replicasOf(worker.owner), writes);
  }

  runs({ stages }: Schedule, sites: PlanSites): void {
    for (const { arrangement } of stages.map(({ step }) => step)) {
      const { accesses, accumulations, work, workers } = arrangement;
      for (const access of accesses.filter(({ reference }) => reference.resident)) {
        const [site, { layout }] = [sites.references[access.id], access.operand.geometry];
        if (this.absences.has(site) || layout.isEverywhere) continue;
        if (access.reference.view) this.sitesOfViews.add(site);
        const writes = access.reference.writes || accumulations.has(access.operand);
        for (const [k, reach] of arrangement.of(access).entries()) {
          for (const { owner, elements } of reach?.shares ?? []) {
            if (countElements([elements]) === 0) continue;
            const index = () =>
              isListed(elements) ? unravel(elements[0], layout.shape, []) : elements.map(({ low }) => low);
            this.test(site, { layout, owner }, index, work.replicasOf(workers[k].owner), writes);
          }
        }
      }
    }
  }

  private isOpen(site: Site): boolean {
    return this.isPromised(site) && !this.absences.has(site);
  }

  private test(
    site: Site,
    at: Spot,
    index: () => readonly number[],
    processors: readonly number[],
    writes: boolean,
    isSequential = false,
  ): void {
    const processor = at.layout.isEverywhere ? undefined : stranger(at, processors, writes);
    if (processor === undefined || this.absences.has(site)) return;
    const holders = at.layout.replicasOf(at.owner);
    const isOfBase = this.sitesOfViews.has(site);
    this.absences.set(site, { index: [...index()], holders, processor, writes, isSequential, isOfBase });
  }
}
