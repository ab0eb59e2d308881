import { vi } from 'vitest';
import { WasmLoop } from '../../../runtime/core/wasm-loop.ts';
import { NativeLoop } from '../../../runtime/native/native-loop.ts';

const ENGINES = { wasm: WasmLoop, c: NativeLoop };

/** Runs `action`, and counts the sequential loops that an engine took over and finished meanwhile. */
export function countingHotLoops<Result>(
  action: () => Result,
  engine: keyof typeof ENGINES = 'wasm',
): [result: Result, finished: number] {
  const spy = vi.spyOn(ENGINES[engine].prototype, 'run');
  try {
    return [action(), spy.mock.results.filter(({ type, value }) => type === 'return' && value >= 0).length];
  } finally {
    spy.mockRestore();
  }
}
