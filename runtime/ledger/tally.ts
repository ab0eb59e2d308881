import { heap } from '../heap/guard.ts';
import { MAX_PROCESSORS } from '../layout/processors.ts';
import type { Effort, Motion, PairTraffic, Site, SiteTraffic, Traffic } from './traffic.ts';

type Mutable<T> = { -readonly [K in keyof T]: T[K] };

export function pairKey(from: number, to: number): number {
  return from * MAX_PROCESSORS + to;
}

function inSourceOrder({ site: a }: SiteTraffic, { site: b }: SiteTraffic): number {
  const bySource = a.source === b.source ? 0 : a.source.localeCompare(b.source, 'en', { numeric: true });
  return bySource || a.line - b.line || a.column - b.column;
}

/** Running totals by pair of processors and by source expression. */
export class Tally {
  private readonly pairs = new Map<number, Mutable<PairTraffic>>();
  private readonly sites = new Map<Site, Mutable<SiteTraffic>[]>();
  private processors = 1;
  readonly effort: Mutable<Effort> = {
    depth: 0,
    barriers: 0,
    ownerTests: 0,
    scheduleBuilds: 0,
    scheduleHits: 0,
    inspectorChecks: 0,
  };

  addPair(from: number, to: number, messages: number, bytes: number): void {
    let pair = this.pairs.get(pairKey(from, to));
    if (!pair) this.pairs.set(pairKey(from, to), (pair = { from, to, messages: 0, bytes: 0 }));
    pair.messages += messages;
    pair.bytes += bytes;
  }

  /** The totals of a site, to add to. */
  row(site: Site, motion: Motion, pattern = ''): Mutable<SiteTraffic> {
    let rows = this.sites.get(site);
    if (!rows) this.sites.set(site, (rows = []));
    let row = rows.find((candidate) => candidate.motion === motion && candidate.pattern === pattern);
    if (!row) rows.push((row = { site, motion, pattern, reads: 0, messages: 0, bytes: 0, elements: 0 }));
    return row;
  }

  /** Adds all or, for lack of memory, nothing. */
  add({ pairs, sites }: Pick<Traffic, 'pairs' | 'sites'>, times: number): void {
    heap.allocateRecords(pairs.length);
    for (const { from, to, messages, bytes } of pairs)
      this.addPair(from, to, messages * times, bytes * times);
    for (const share of sites) {
      const row = this.row(share.site, share.motion, share.pattern);
      row.messages += share.messages * times;
      row.bytes += share.bytes * times;
      row.elements += share.elements * times;
      row.reads += share.reads * times;
    }
  }

  /** Adds the traffic of a whole cell. */
  addCell(traffic: Traffic): void {
    this.add(traffic, 1);
    for (const key of Object.keys(this.effort) as (keyof Effort)[]) this.effort[key] += traffic.effort[key];
    if (traffic.messages > 0) this.includeProcessors(traffic.processors);
  }

  includeProcessors(count: number): void {
    this.processors = Math.max(this.processors, count);
  }

  sortedPairs(): PairTraffic[] {
    heap.allocateRecords(this.pairs.size);
    const pairs: PairTraffic[] = [];
    for (const { from, to, messages, bytes } of this.pairs.values())
      pairs.push({ from, to, messages, bytes });
    return pairs.sort((a, b) => a.from - b.from || a.to - b.to);
  }

  sortedSites(): SiteTraffic[] {
    const sites: SiteTraffic[] = [];
    for (const rows of this.sites.values()) for (const row of rows) sites.push({ ...row });
    return sites.sort(inSourceOrder);
  }

  traffic(): Traffic {
    const [pairs, sites] = [this.sortedPairs(), this.sortedSites()];
    const total = (key: 'messages' | 'bytes') => pairs.reduce((sum, pair) => sum + pair[key], 0);
    return {
      processors: this.processors,
      messages: total('messages'),
      bytes: total('bytes'),
      remoteReads: sites.reduce((sum, { reads }) => sum + reads, 0),
      elements: sites.reduce((sum, { elements }) => sum + elements, 0),
      pairs,
      sites,
      effort: { ...this.effort },
    };
  }
}
