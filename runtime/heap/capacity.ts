/** How much memory this process can take before its container or its computer gives way. */
import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';

/** Room for Jupyter, the C compiler, and what a cell takes between two checks. */
const RESERVE = { share: 0.08, least: 64e6, most: 1e9 };

export interface Capacity {
  readonly bytes: number;
  readonly of: 'container' | 'computer';
}

export interface MemoryFacts {
  readonly total: number;
  /** Node gives 0, undefined or 2^64 where there is no such limit. */
  readonly container: number | undefined;
  /** What this process has, and what is still free in memory and swap. Only Linux tells. */
  readonly obtainable: number | undefined;
}

function lessReserve(bytes: number): number {
  const reserve = Math.min(RESERVE.most, Math.max(RESERVE.least, RESERVE.share * bytes));
  return Math.floor(bytes - Math.min(reserve, bytes / 4));
}

export function capacityOf({ total, container, obtainable = total }: MemoryFacts): Capacity {
  // Another program that fills the computer for a moment must not end a small cell.
  const computer = Math.max(total / 4, obtainable);
  return container && container < computer
    ? { bytes: lessReserve(container), of: 'container' }
    : { bytes: lessReserve(computer), of: 'computer' };
}

function obtainable(): number | undefined {
  try {
    const text = readFileSync('/proc/meminfo', 'latin1');
    const kibibytes = (name: string) => Number(new RegExp(`^${name}: *(\\d+) kB`, 'm').exec(text)?.[1]);
    return (
      process.memoryUsage.rss() + 1024 * (kibibytes('MemAvailable') + kibibytes('SwapFree')) || undefined
    );
  } catch {
    return undefined;
  }
}

const FRESH_MILLISECONDS = 1000;
let known: { readonly capacity: Capacity; readonly at: number } | undefined;

export function capacity(): Capacity {
  const now = performance.now();
  if (!known || now - known.at > FRESH_MILLISECONDS) {
    const facts = { total: totalmem(), container: process.constrainedMemory(), obtainable: obtainable() };
    known = { capacity: capacityOf(facts), at: now };
  }
  return known.capacity;
}
