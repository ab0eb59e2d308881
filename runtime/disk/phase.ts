/** Requests to the modelled disks, and how long they take. No real file stands behind them. */
import type { Site } from '../ledger/traffic.ts';

/** Some reads, or some writes, of one processor in one file. */
export interface DiskRequests {
  readonly processor: number;
  /** The processor whose file it is. */
  readonly file: number;
  readonly writes: boolean;
  readonly count: number;
  readonly bytes: number;
  /** For a prefetch: the part of the processor's computing since the last phase that it runs beside. */
  readonly overlap?: number;
}

/** Requests that the processors make side by side, each its own in order. */
export interface DiskPhase {
  readonly site: Site;
  readonly requests: readonly DiskRequests[];
}

export interface DiskParameters {
  /** Seconds for each request. */
  readonly latency: number;
  /** Bytes a second. */
  readonly bandwidth: number;
  /** The file of processor p is on disk p mod `count`. Without it, each processor has a disk. */
  readonly count?: number;
}

function add(totals: Map<number, number>, key: number, amount: number): void {
  totals.set(key, (totals.get(key) ?? 0) + amount);
}

/**
 * How long each processor waits for its requests. `computed` gives its seconds of computing since the last phase.
 *
 * A disk serves one request at a time, so nobody is done before the disks that it uses are. A request in another's
 * file also finds that processor halfway through a transfer of its own.
 */
export function diskDelays(
  { requests }: DiskPhase,
  { latency, bandwidth, count: disks = Infinity }: DiskParameters,
  computed: (processor: number) => number,
): Map<number, number> {
  const secondsOf = ({ count, bytes }: DiskRequests) => count * latency + bytes / bandwidth;
  const [busy, hidden, ownSeconds, ownCount, delays] = Array.from(
    { length: 5 },
    () => new Map<number, number>(),
  );
  for (const each of requests) {
    const { processor, file, count, overlap = 0 } = each;
    add(busy, file % disks, secondsOf(each));
    add(hidden, processor, Math.min(secondsOf(each), overlap * computed(processor)));
    if (file !== processor) continue;
    add(ownSeconds, file, secondsOf(each));
    add(ownCount, file, count);
  }
  for (const each of requests) {
    const { processor, file, count } = each;
    const transfer = file === processor ? 0 : (ownSeconds.get(file) ?? 0) / (ownCount.get(file) ?? 1);
    add(delays, processor, secondsOf(each) + (count * transfer) / 2);
  }
  for (const { processor, file } of requests)
    delays.set(processor, Math.max(delays.get(processor)!, busy.get(file % disks)!));
  for (const [processor, seconds] of hidden) add(delays, processor, -seconds);
  return delays;
}
