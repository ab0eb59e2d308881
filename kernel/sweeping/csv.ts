import { createRequire } from 'node:module';
import type * as Csv from 'csv-stringify/sync';
import type { PointReport, SweepReport } from './report.ts';

function figuresOf(point: PointReport): Record<string, number | string | null> {
  const { processors, modelSeconds, speedup, efficiency, spent, traffic, disk, imbalance, results } = point;
  const times = Object.entries(spent).map(([on, seconds]) => [`spent.${on}`, seconds]);
  const requests = Object.entries(disk ?? {}).map(([name, count]) => [`disk.${name}`, count]);
  return {
    processorCount: processors,
    modelSeconds,
    speedup,
    efficiency,
    ...Object.fromEntries(times),
    ...traffic,
    ...Object.fromEntries(requests),
    imbalance,
    results,
  };
}

/** Numbers are exact, and text that a spreadsheet would take for a formula gets an apostrophe. */
export function sweepCsv({ factors, points }: SweepReport): string {
  const { stringify } = createRequire(import.meta.url)('csv-stringify/sync') as typeof Csv;
  const figures = points.map(figuresOf);
  const columns = [...new Set(figures.flatMap(Object.keys))];
  const heading = ({ name }: { name: string }) => {
    const bare = name.replace(/^@/, '');
    const isTaken = columns.includes(bare) || (bare !== name && factors.some((other) => other.name === bare));
    return isTaken ? `variable ${bare}` : bare;
  };
  const rows = points.map(({ levels }, k) => [...levels, ...columns.map((name) => figures[k][name])]);
  const isNegativeNumber = (text: string) => /^-[\d.]+(e[-+]?\d+)?$/i.test(text);
  const text = (value: string) =>
    /^[-=+@\t\r]/.test(value) && !isNegativeNumber(value) ? `'${value}` : value;
  return stringify([[...factors.map(heading), ...columns], ...rows], { cast: { string: text } });
}
