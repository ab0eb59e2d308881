/** What the disks and the memory for slabs were used for, by processor and by place in the source. */
import type { Site } from '../ledger/traffic.ts';
import type { DiskPhase, DiskRequests } from './phase.ts';

export interface DiskCounts {
  reads: number;
  bytesRead: number;
  writes: number;
  bytesWritten: number;
  /** The reads in another processor's file. */
  remoteReads: number;
  /** The reads that run beside computing. */
  prefetches: number;
}

export interface DiskUsage extends Readonly<DiskCounts> {
  /** The most bytes of out-of-core arrays that one processor had in memory. */
  readonly peakMemory: number;
  /** Those that used any, ascending. */
  readonly processors: readonly Readonly<DiskCounts & { processor: number; peakMemory: number }>[];
  /** In the order of their first requests. */
  readonly sites: readonly Readonly<DiskCounts & { site: Site }>[];
}

function noCounts(): DiskCounts {
  return { reads: 0, bytesRead: 0, writes: 0, bytesWritten: 0, remoteReads: 0, prefetches: 0 };
}

function enter(counts: DiskCounts, { processor, file, writes, count, bytes, overlap }: DiskRequests): void {
  counts[writes ? 'writes' : 'reads'] += count;
  counts[writes ? 'bytesWritten' : 'bytesRead'] += bytes;
  if (file !== processor) counts.remoteReads += count;
  if (overlap) counts.prefetches += count;
}

function countsOf<Key>(all: Map<Key, DiskCounts>, key: Key): DiskCounts {
  if (!all.has(key)) all.set(key, noCounts());
  return all.get(key)!;
}

export class DiskTally {
  private readonly total = noCounts();
  private readonly processors = new Map<number, DiskCounts>();
  private readonly sites = new Map<Site, DiskCounts>();
  private readonly peaks = new Map<number, number>();

  add({ site, requests }: DiskPhase): void {
    for (const each of requests) {
      enter(this.total, each);
      enter(countsOf(this.processors, each.processor), each);
      enter(countsOf(this.sites, site), each);
    }
  }

  occupy(processor: number, bytes: number): void {
    if (bytes > (this.peaks.get(processor) ?? 0)) this.peaks.set(processor, bytes);
  }

  /** Undefined if no out-of-core array was used. */
  usage(): DiskUsage | undefined {
    const processors = [...new Set([...this.processors.keys(), ...this.peaks.keys()])]
      .sort((a, b) => a - b)
      .map((processor) => ({
        processor,
        ...countsOf(this.processors, processor),
        peakMemory: this.peaks.get(processor) ?? 0,
      }));
    if (processors.length === 0) return undefined;
    return {
      ...this.total,
      peakMemory: processors.reduce((most, { peakMemory }) => Math.max(most, peakMemory), 0),
      processors,
      sites: Array.from(this.sites, ([site, counts]) => ({ site, ...counts })),
    };
  }
}
