/** What V8 and the system say of this thread's memory. */
import { createRequire } from 'node:module';
import type * as V8 from 'node:v8';
import type * as Vm from 'node:vm';

/** In bytes, with whatever garbage has not been collected. */
export interface Usage {
  /** Objects, strings and arrays of them, the runtime's own included. */
  readonly objects: number;
  /** Arrays of numbers in full, though a page that was never written takes no memory. */
  readonly numbers: number;
  /** What the whole process has in memory. */
  readonly resident: number;
}

const load = createRequire(import.meta.url);

export function usage(): Usage {
  const { rss, arrayBuffers } = process.memoryUsage();
  let objects = 0;
  // The young generation is small, and nearly all garbage.
  for (const space of (load('node:v8') as typeof V8).getHeapSpaceStatistics())
    if (space.space_name !== 'new_space') objects += space.space_used_size;
  return { objects, numbers: arrayBuffers, resident: rss };
}

let collect: ((options?: { type: 'minor' }) => void) | undefined;

export function collectGarbage(): void {
  if (!collect) {
    (load('node:v8') as typeof V8).setFlagsFromString('--expose-gc');
    collect = (load('node:vm') as typeof Vm).runInNewContext('gc') as () => void;
  }
  collect();
  // Dead arrays are freed in the background, and the next collection waits for that.
  collect({ type: 'minor' });
}
