/**
 * Throws `OutOfMemoryError` while there is still room to go on.
 *
 * Arrays are checked as they are made. Objects are not: another thread watches the size of the process, and once that
 * is large it asks for checks through the stop flag, which all code polls anyway.
 *
 * A limit that the user sets counts every array in full. Without one, only memory that is really taken counts, so a
 * vast array that is never written can still be placed and drawn.
 */
import { HeapExhaustion } from '../interruption.ts';
import { capacity } from './capacity.ts';
import { collectGarbage, usage, type Usage } from './usage.ts';

const BYTES_BETWEEN_CHECKS = 4e6;
/** The least that such a record takes. */
const RECORD_BYTES = 64;
/** After a failure there is this much more room, so that a handler or the next cell can run and let go of things. */
const LEEWAY = { share: 1 / 64, least: 16e6 };
/** Memory grows by this share of the limit between two forced collections, which are slow. */
const SHARE_BETWEEN_COLLECTIONS = 1 / 16;
/** A cell that catches the error and goes on growing gets no more leeway after this many. */
const MOST_CAUGHT = 3;

/** Sizes of the process, in MB, that the watching thread reads: above them it raises `CHECK_HEAP` and `HEAP_FULL`. */
export const [WATCH_ABOVE, FULL_ABOVE] = [0, 1];
const NEVER = 2 ** 31 - 1;

function sizeText(bytes: number): string {
  const [scale, unit] = bytes >= 1e9 ? [1e9, 'GB'] : [1e6, 'MB'];
  return `${Number((bytes / scale).toPrecision(3))} ${unit}`;
}

/** Bytes that are about to be taken. */
interface Demand {
  readonly objects?: number;
  /** New arrays of numbers. */
  readonly numbers?: number;
  /** Pages of such arrays that are written for the first time. */
  readonly written?: number;
}

class HeapGuard {
  /** As `%heap` sets it. */
  private limit: number | undefined = undefined;
  /** Well below where V8 would end the thread. */
  private objectLimit = Infinity;
  private marks: Int32Array = new Int32Array(2);
  private unchecked = 0;
  /** How far beyond its limits memory may go. */
  private leeway = 0;
  private caught = 0;
  /** The least that has been seen since the last forced collection. */
  private readonly least = { excess: -Infinity, declared: 0 };

  attach(marks: Int32Array, objectLimit: number): void {
    [this.marks, this.objectLimit] = [marks, objectLimit];
    this.publish();
  }

  /** Call this before each cell too. */
  setLimit(limit: number | undefined): void {
    if (limit !== this.limit) [this.leeway, this.least.excess] = [0, -Infinity];
    this.limit = limit;
    this.caught = 0;
    this.publish();
  }

  /** Call this before an array is made. */
  allocate(bytes: number, holdsObjects: boolean): void {
    if (bytes > 0 && (this.unchecked += bytes) >= BYTES_BETWEEN_CHECKS)
      this.check(holdsObjects ? { objects: bytes } : { numbers: bytes });
  }

  /** Call this before the runtime makes a record for each of so many messages or pairs of processors. */
  allocateRecords(count: number): void {
    this.allocate(count * RECORD_BYTES, true);
  }

  /** Call this before new arrays are filled by a copy that does not poll. */
  fill(bytes: number): void {
    if (bytes >= BYTES_BETWEEN_CHECKS) this.check({ written: bytes });
  }

  check(demand: Demand = {}): void {
    this.unchecked = 0;
    let now = usage();
    if (this.isWorthCollecting(now, demand)) {
      collectGarbage();
      now = usage();
      this.least.excess = this.excess(now, {});
      this.least.declared = now.objects + now.numbers + (demand.numbers ?? 0);
      if (this.excess(now, demand) > this.leeway) throw this.exhaustion(now, demand);
    }
    if (this.excess(now, {}) < -this.step) this.leeway = this.caught = 0;
    this.publish();
  }

  /** Also grants leeway. */
  exhaustion(now = usage(), demand: Demand = {}): HeapExhaustion {
    const excess = this.excess(now, {});
    if (excess > 0) this.caught++;
    this.leeway = Math.max(this.leeway, excess + this.step);
    this.publish();
    return new HeapExhaustion(this.describe(now, demand), this.caught <= MOST_CAUGHT);
  }

  /** What is in use, and under which limit. */
  summary(): string {
    collectGarbage();
    return this.standing(usage());
  }

  private get bytes(): number {
    return this.limit ?? capacity().bytes;
  }

  private get step(): number {
    return Math.max(LEEWAY.least, LEEWAY.share * Math.min(this.bytes, this.objectLimit));
  }

  private counted(now: Usage, { objects = 0, numbers = 0, written = 0 }: Demand): number {
    return (
      objects + (this.limit === undefined ? now.resident + written : now.objects + now.numbers + numbers)
    );
  }

  private objectExcess(now: Usage, { objects = 0 }: Demand): number {
    return now.objects + objects - this.objectLimit;
  }

  private excess(now: Usage, demand: Demand): number {
    return Math.max(this.counted(now, demand) - this.bytes, this.objectExcess(now, demand));
  }

  private isWorthCollecting(now: Usage, demand: Demand): boolean {
    const { least, bytes } = this;
    const growth = SHARE_BETWEEN_COLLECTIONS * Math.min(bytes, this.objectLimit);
    const declared = now.objects + now.numbers + (demand.numbers ?? 0);
    least.excess = Math.min(least.excess, this.excess(now, {}));
    least.declared = Math.min(least.declared, declared);
    if (this.excess(now, demand) > Math.max(this.leeway, least.excess + growth)) return true;
    // A C kernel that fills the new arrays cannot pause for a collection.
    return this.limit === undefined && declared > Math.max(0.75 * bytes, least.declared + growth);
  }

  private standing(now: Usage): string {
    const used = sizeText(this.counted(now, {}));
    return this.limit === undefined
      ? `the kernel takes ${used} of the ${sizeText(this.bytes)} that this ${capacity().of} can give it`
      : `arrays and objects take ${used} of the ${sizeText(this.limit)} that %heap allows`;
  }

  private describe(now: Usage, demand: Demand): string {
    const wanted = (demand.objects ?? 0) + (demand.numbers ?? 0) + (demand.written ?? 0);
    const problem =
      wanted >= BYTES_BETWEEN_CHECKS ? `there is no room for ${sizeText(wanted)} more` : 'the heap is full';
    if (this.objectExcess(now, demand) < this.excess(now, demand)) return `${problem}: ${this.standing(now)}`;
    const standing = `objects take ${sizeText(now.objects)} of the ${sizeText(this.objectLimit)} that Node allows`;
    return `${problem}: ${standing} (NODE_OPTIONS=--max-old-space-size=MB sets that)`;
  }

  private publish(): void {
    const { marks, bytes } = this;
    marks[WATCH_ABOVE] = Math.min(NEVER, Math.min(bytes, this.objectLimit) / 2 / 1e6);
    // A check comes first wherever one can.
    marks[FULL_ABOVE] = this.limit === undefined ? (bytes + this.leeway + this.step) / 1e6 : NEVER;
  }
}

/** Memory belongs to a thread, whichever programs and copies of them run in it. */
export const heap = new HeapGuard();
