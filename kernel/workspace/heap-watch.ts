// The main thread's part in runtime/heap/guard.ts.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { CHECK_HEAP, HEAP_FULL } from '../../runtime/fault.ts';
import { FULL_ABOVE, WATCH_ABOVE } from '../../runtime/heap/guard.ts';
import { MARKS, STOP } from './link.ts';

const PAUSE_MILLISECONDS = { least: 10, most: 100 };
/** About as fast as threads can fill new memory. */
const MEGABYTES_PER_MILLISECOND = 8;

/**
 * The bytes of objects that Node would allow a worker, and a limit in MB that lets the worker go far enough beyond
 * them to notice and recover.
 */
export function objectLimits(): { objectLimit: number; maxOldGenerationSizeMb: number } {
  const objectLimit = getHeapStatistics().heap_size_limit;
  const maxOldGenerationSizeMb = Math.ceil((1.5 * objectLimit) / 2 ** 20) + 1024;
  // The option overrides a worker's own limits.
  if (/--max[-_]old[-_]space[-_]size/.test(`${process.env.NODE_OPTIONS} ${process.execArgv}`))
    setFlagsFromString(`--max-old-space-size=${maxOldGenerationSizeMb}`);
  return { objectLimit, maxOldGenerationSizeMb };
}

/** Watches the size of the process until the function that it returns is called. */
export function watchHeap(signals: Int32Array): () => void {
  let timer = setTimeout(look, PAUSE_MILLISECONDS.least);
  function look(): void {
    const megabytes = process.memoryUsage.rss() / 1e6;
    const room = signals[MARKS + WATCH_ABOVE] - megabytes;
    // The marks are 0 until the worker has started.
    if (room < 0 && signals[MARKS + FULL_ABOVE] > 0)
      Atomics.or(signals, STOP, megabytes > signals[MARKS + FULL_ABOVE] ? HEAP_FULL : CHECK_HEAP);
    const { least, most } = PAUSE_MILLISECONDS;
    timer = setTimeout(look, Math.min(most, Math.max(least, room / MEGABYTES_PER_MILLISECOND)));
  }
  return () => clearTimeout(timer);
}
