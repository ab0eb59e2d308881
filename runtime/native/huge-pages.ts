/** Linux mostly gives huge pages only to those who ask. With them, a large array is filled and swept faster. */
import { createRequire } from 'node:module';
import type * as Koffi from 'koffi';

const HUGE_PAGE = 2n << 20n;
/** A smaller array need not contain a whole one. */
const SMALLEST_BYTES = 2 * Number(HUGE_PAGE);
const MADV_HUGEPAGE = 14;

let advise: ((array: ArrayBufferView) => void) | undefined;

function adviser(): (array: ArrayBufferView) => void {
  try {
    const koffi = createRequire(import.meta.url)('koffi') as typeof Koffi;
    const madvise = koffi.load('libc.so.6').func('int madvise(uint64_t, size_t, int)');
    return (array) => {
      const start = koffi.address(array);
      const first = (start + HUGE_PAGE - 1n) & -HUGE_PAGE;
      madvise(first, ((start + BigInt(array.byteLength)) & -HUGE_PAGE) - first, MADV_HUGEPAGE);
    };
  } catch {
    // It is only a hint, and another C library does without.
    return () => undefined;
  }
}

/** Call this before the array is first written. */
export function preferHugePages(array: ArrayBufferView): void {
  if (array.byteLength >= SMALLEST_BYTES && process.platform === 'linux') (advise ??= adviser())(array);
}
