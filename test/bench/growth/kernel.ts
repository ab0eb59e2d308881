import { readFileSync } from 'node:fs';
import type { TestKernel } from '../../support/kernel.ts';
import type { Exchange } from '../../support/raw-client.ts';
import { megabytes } from '../measure.ts';

/** Throws unless the cell ends with that error, or with none. The client then forgets its messages. */
export async function runCell({ client }: TestKernel, code: string, error?: string): Promise<Exchange> {
  const exchange = await client.execute(code, { stop_on_error: false });
  client.received.length = 0;
  const { ename, traceback } = exchange.reply.content;
  if (ename !== error) throw new Error(`${code.slice(0, 200)}\nended with ${traceback?.join('\n')}`);
  return exchange;
}

/** In MB. Only Linux tells this of another process. */
export function statusOf({ child }: TestKernel, field: 'VmHWM' | 'VmRSS'): number {
  if (process.platform !== 'linux') return NaN;
  const status = readFileSync(`/proc/${child.pid}/status`, 'utf8');
  return megabytes(Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)![1]));
}

export const peakOf = (kernel: TestKernel) => statusOf(kernel, 'VmHWM');
