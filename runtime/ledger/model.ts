import type { Traffic } from './traffic.ts';

const SECONDS_PER_MESSAGE = 2e-6;
const SECONDS_PER_BYTE = 1e-10;

/** The time that the busiest processor spends sending, or else receiving, on a network of fixed speed. */
export function modelSeconds({ processors, pairs }: Traffic): number {
  const [sending, receiving] = [new Float64Array(processors), new Float64Array(processors)];
  let busiest = 0;
  for (const { from, to, messages, bytes } of pairs) {
    const seconds = messages * SECONDS_PER_MESSAGE + bytes * SECONDS_PER_BYTE;
    busiest = Math.max(busiest, (sending[from] += seconds), (receiving[to] += seconds));
  }
  return Number(busiest.toPrecision(12));
}
