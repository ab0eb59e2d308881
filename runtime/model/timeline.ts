/** What each processor did when. Totals are exact; the detail is bounded, and thinned when it outgrows its bounds. */
import type { Site } from '../ledger/traffic.ts';
import { CriticalPath } from './critical-path.ts';
import type { Network } from './network.ts';
import { BUSY, Occupancy } from './occupancy.ts';

export const ACTIVITIES = [...BUSY, 'idle'] as const;
export type Activity = (typeof ACTIVITIES)[number];

const MOST_SPANS = 100_000;
const MOST_TRANSFERS = 40_000;

/** Without a site it is sequential code. */
export interface Span {
  readonly processor: number;
  readonly activity: Activity;
  readonly start: number;
  readonly end: number;
  readonly site: Site | undefined;
}

/** All that one processor sent to another in a round. */
export interface Transfer {
  readonly from: number;
  readonly to: number;
  readonly messages: number;
  readonly bytes: number;
  readonly sent: number;
  readonly arrived: number;
  readonly site: Site;
}

/** The part of a run whose detail is kept. Upper bounds are excluded. */
export interface Window {
  readonly processors: readonly [number, number];
  readonly seconds: readonly [number, number];
}

export const WHOLE_RUN: Window = { processors: [0, Infinity], seconds: [0, Infinity] };

/** The same for a position on every run, and without a period that a loop could share. */
function scrambled(position: number): number {
  const mixed = Math.imul(position ^ (position >>> 16), 0x45d9f3b);
  return Math.imul(mixed ^ (mixed >>> 16), 0x45d9f3b) >>> 0;
}

export class Timeline {
  readonly path = new CriticalPath();
  readonly occupancy = new Occupancy();
  /** The last one with the most processors. */
  network: Network | undefined;
  /** The seconds of each of `BUSY`, by processor. The rest of a processor's time is idle. */
  busy = new Float64Array(BUSY.length);
  /** The seconds of each of `ACTIVITIES`, summed over the processors. */
  readonly bySite = new Map<Site | undefined, Float64Array>();
  /** Undefined once there have been too many. */
  spans: Span[] | undefined = [];
  /** How many there were in the window. */
  transferCount = 0;
  /** All of them or a fair sample. Those with the least keys are a fair sample too. */
  readonly transfers = new Map<number, Transfer>();
  private sampleBound = 2 ** 32;
  private lastSite: Site | undefined | null = null;
  private lastTotals: Float64Array = new Float64Array(0);

  constructor(readonly window = WHOLE_RUN) {}

  begin(network: Network): void {
    this.path.resize(network.processors);
    if (network.processors < (this.network?.processors ?? 0)) return;
    this.network = network;
    const busy = new Float64Array(BUSY.length * network.processors);
    busy.set(this.busy);
    this.busy = busy;
  }

  span(processor: number, activity: Activity, start: number, end: number, site: Site | undefined): void {
    if (activity !== 'idle') this.path.extend(processor, activity, end, site);
    this.spanOffPath(processor, activity, start, end, site);
  }

  /** For a caller that sets the processor's path itself. */
  spanOffPath(
    processor: number,
    activity: Activity,
    start: number,
    end: number,
    site: Site | undefined,
  ): void {
    // This is its position in `ACTIVITIES`, which a table gives several times more slowly.
    const position = activity === 'idle' ? 3 : activity === 'overhead' ? 1 : activity === 'disk' ? 2 : 0;
    this.totalsOf(site)[position] += end - start;
    if (activity !== 'idle') this.busy[BUSY.length * processor + position] += end - start;
    const { window } = this;
    if (window !== WHOLE_RUN) {
      start = Math.max(start, window.seconds[0]);
      end = Math.min(end, window.seconds[1]);
      if (start >= end || !this.shows(processor)) return;
    }
    if (activity !== 'idle') {
      const origin = window.seconds[0];
      this.occupancy.add(processor - window.processors[0], position, start - origin, end - origin);
    }
    if (this.spans && this.spans.push({ processor, activity, start, end, site }) > MOST_SPANS)
      this.spans = undefined;
  }

  transfer(transfer: Transfer): void {
    const { seconds } = this.window;
    if (transfer.arrived < seconds[0] || transfer.sent >= seconds[1]) return;
    if (!this.shows(transfer.from) && !this.shows(transfer.to)) return;
    const key = scrambled(this.transferCount++);
    if (key >= this.sampleBound || this.transfers.set(key, transfer).size <= MOST_TRANSFERS) return;
    this.sampleBound /= 2;
    for (const each of this.transfers.keys()) if (each >= this.sampleBound) this.transfers.delete(each);
  }

  shows(processor: number): boolean {
    return processor >= this.window.processors[0] && processor < this.window.processors[1];
  }

  private totalsOf(site: Site | undefined): Float64Array {
    if (site === this.lastSite) return this.lastTotals;
    if (!this.bySite.has(site)) this.bySite.set(site, new Float64Array(ACTIVITIES.length));
    this.lastSite = site;
    return (this.lastTotals = this.bySite.get(site)!);
  }
}
