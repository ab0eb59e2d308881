import { vi } from 'vitest';
import { HotLoop } from '../../../runtime/core/hot-loop.ts';

/** Runs `action`, and counts the loops that WebAssembly took over and finished meanwhile. */
export function countingHotLoops<Result>(action: () => Result): [result: Result, finished: number] {
  const spy = vi.spyOn(HotLoop.prototype, 'run');
  try {
    return [action(), spy.mock.results.filter(({ type, value }) => type === 'return' && value >= 0).length];
  } finally {
    spy.mockRestore();
  }
}
