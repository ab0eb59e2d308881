/** Times and bandwidths as people write them. */
import type { Unit } from '../../runtime/model/machine-model.ts';
import { formatBytes, plural } from '../display/format.ts';

const TIMES = { s: 0, ms: -3, µs: -6, us: -6, μs: -6, ns: -9, ps: -12 };
const BYTES = { 'B/s': 0, 'kB/s': 3, 'MB/s': 6, 'GB/s': 9, 'TB/s': 12 };
const EXPONENTS: Record<Unit, Record<string, number>> = {
  seconds: TIMES,
  'seconds a byte': TIMES,
  'bytes a second': BYTES,
  operations: {},
  count: {},
};

export const EXAMPLES: Record<Unit, string> = {
  seconds: 'a time such as 2.5us, 1ms or 1e-6',
  'seconds a byte': 'a time such as 0.1ns',
  'bytes a second': 'a bandwidth such as 25MB/s or 1e9',
  operations: 'a number',
  count: 'a number',
};

/** A bare number is in the unit itself. `2.5us` is exactly the number that `2.5e-6` is. */
export function parseQuantity(text: string, unit: Unit): number | undefined {
  const [, digits, exponent = '0', suffix] = /^(\d+\.?\d*|\.\d+)(?:e([+-]?\d{1,3}))?(.*)$/i.exec(text) ?? [];
  if (digits === undefined || (suffix && !Object.hasOwn(EXPONENTS[unit], suffix))) return undefined;
  return Number(`${digits}e${Number(exponent) + (suffix ? EXPONENTS[unit][suffix] : 0)}`);
}

export function formatSeconds(seconds: number, digits = 5): string {
  if (seconds === 0) return '0';
  const rounded = Number(seconds.toPrecision(digits));
  const unit = (['s', 'ms', 'µs'] as const).find((each) => rounded >= Number(`1e${TIMES[each]}`)) ?? 'ns';
  return `${Number((rounded * Number(`1e${-TIMES[unit]}`)).toPrecision(digits))} ${unit}`;
}

export function formatQuantity(value: number, unit: Unit): string {
  if (unit === 'bytes a second') return `${formatBytes(value)}/s`;
  if (unit === 'operations') return plural(value, 'operation');
  return unit === 'count' ? String(value) : formatSeconds(value);
}
