/** Whole slabs in memory: those that sequential code has paged in, and those that an `incore` block holds. */
import { elementBytes } from '../array/element.ts';
import type { SparArray } from '../array/spar-array.ts';
import { regionSize } from '../layout/region.ts';
import type { Site } from '../ledger/traffic.ts';
import type { Settings } from '../settings.ts';
import { checkBudget, fitsBudget } from './budget.ts';
import type { DiskRequests } from './phase.ts';
import { slabsOf } from './slabs.ts';

interface Resident {
  readonly bytes: number;
  /** How many `incore` blocks were open when it came in. */
  readonly depth: number;
  /** Where it was last assigned, if it has been since it came in. */
  changedAt?: Site;
}

class Memory {
  /** In the order of their last use. */
  readonly residents = new Map<string, Resident>();
  used = 0;
  /** Since the last read: the most that was used, and the slabs that were written. */
  highest = 0;
  readonly written = new Set<string>();
}

export interface PagerListener {
  request(site: Site, requests: DiskRequests): void;
  occupy(processor: number, bytes: number): void;
}

/** `overwrite` assigns all of a slab before it reads any. */
export type Touch = 'read' | 'write' | 'overwrite';

const BLOCK = 'an incore block';
const SMALLER_BLOCK = 'let the block use fewer slabs';

export class Pager {
  private depth = 0;
  private readonly memories = new Map<number, Memory>();

  constructor(
    private readonly settings: Settings,
    private readonly listener: PagerListener,
  ) {}

  get isInBlock(): boolean {
    return this.depth > 0;
  }

  enterBlock(): void {
    if (this.depth === 0) this.putAway();
    this.depth++;
  }

  leaveBlock(): void {
    this.putAway(this.depth);
    this.depth = Math.max(0, this.depth - 1);
  }

  /** For a cell that has ended, perhaps within blocks. */
  leaveAll(): void {
    this.putAway();
    this.memories.clear();
    this.depth = 0;
  }

  /** Releases the slabs that came in at this depth or deeper, and writes those that have changed. */
  putAway(depth = 0): void {
    for (const [processor, memory] of this.memories) {
      for (const [key, resident] of memory.residents)
        if (resident.depth >= depth) this.release(processor, memory, key);
    }
  }

  /** Outside a block, room is made by releasing the slabs that were used longest ago. */
  hold(array: SparArray, processor: number, slab: number, touch: Touch, site: Site): void {
    const memory = this.memoryOf(processor);
    const slabs = slabsOf(array)!;
    const key = `${array.serial} ${slab} ${slabs.layout.key}`;
    let resident = memory.residents.get(key);
    if (!resident) {
      const bytes = regionSize(slabs.regionOf(processor, slab)) * elementBytes(array.element);
      this.makeRoom(processor, memory, bytes);
      if (touch !== 'overwrite') this.read(processor, memory, key, bytes, site);
      resident = { bytes, depth: this.depth };
      memory.used += bytes;
      this.useBeside(processor, 0);
    }
    memory.residents.delete(key);
    memory.residents.set(key, resident);
    if (touch !== 'read') resident.changedAt = site;
  }

  /** Notes that a processor needs so many bytes for a moment, besides its slabs. */
  useBeside(processor: number, bytes: number): void {
    const memory = this.memoryOf(processor);
    checkBudget(this.settings, processor, memory.used + bytes, BLOCK, SMALLER_BLOCK);
    memory.highest = Math.max(memory.highest, memory.used + bytes);
    this.listener.occupy(processor, memory.used + bytes);
  }

  private memoryOf(processor: number): Memory {
    if (!this.memories.has(processor)) this.memories.set(processor, new Memory());
    return this.memories.get(processor)!;
  }

  private makeRoom(processor: number, memory: Memory, bytes: number): void {
    checkBudget(this.settings, processor, bytes, 'a slab');
    if (this.isInBlock)
      return checkBudget(this.settings, processor, memory.used + bytes, BLOCK, SMALLER_BLOCK);
    for (const key of memory.residents.keys()) {
      if (fitsBudget(this.settings, memory.used + bytes)) return;
      this.release(processor, memory, key);
    }
  }

  /** A block's read can start with the one before it, if there was room all along and the slab was up to date. */
  private read(processor: number, memory: Memory, key: string, bytes: number, site: Site): void {
    const isAhead =
      this.isInBlock &&
      this.settings.modes.prefetch === 'on' &&
      memory.highest > 0 &&
      !memory.written.has(key) &&
      fitsBudget(this.settings, memory.highest + bytes);
    if (isAhead) this.listener.occupy(processor, memory.highest + bytes);
    const overlap = isAhead ? 1 : undefined;
    this.listener.request(site, { processor, file: processor, writes: false, count: 1, bytes, overlap });
    memory.highest = 0;
    memory.written.clear();
  }

  private release(processor: number, memory: Memory, key: string): void {
    const { bytes, changedAt } = memory.residents.get(key)!;
    memory.residents.delete(key);
    memory.used -= bytes;
    if (!changedAt) return;
    if (this.settings.modes.prefetch === 'on') memory.written.add(key);
    this.listener.request(changedAt, { processor, file: processor, writes: true, count: 1, bytes });
  }
}
