/** How the displays show the slabs of an out-of-core array. */
import type { Slabs } from '../../runtime/disk/slabs.ts';
import { ceilDiv, upTo } from '../../runtime/layout/integer.ts';
import { regionSize } from '../../runtime/layout/region.ts';
import { formatBytes, formatShape, plural } from './format.ts';
import type { Selection } from './selection.ts';
import type { ArraySnapshot } from './snapshot.ts';
import type { Track } from './track.ts';

/** Borders that would lie closer than so many pixels are left out. */
const CLOSEST = 4;

/** The pixels of a track at which another slab starts. Undefined if they are too close to draw. */
export function slabBorders(
  slabs: Slabs,
  { subscripts }: Selection,
  dimension: number,
  { bands }: Track,
): number[] | undefined {
  if (!slabs.cuts(dimension)) return [];
  const { low, step } = subscripts[dimension];
  const slabAt = (position: number) => slabs.positionAlong(dimension, low + step * position);
  const borders: number[] = [];
  for (const [k, { start, end, from, to }] of bands.entries()) {
    if (bands[k - 1]?.end === start && slabAt(start - 1) !== slabAt(start)) borders.push(from);
    const unit = (to - from) / (end - start);
    for (let position = start; ;) {
      position = ceilDiv(slabs.around(dimension, low + step * position).high - low, step);
      if (position >= end) break;
      if (unit * Math.max(1, slabs.widths[dimension] / step) < CLOSEST) return undefined;
      borders.push(Math.round(from + (position - start) * unit));
    }
  }
  return borders;
}

/** A sentence on the largest slab, and on how many a processor has. None for an array without slabs. */
export function slabNotes({ slabs, bytesPerElement }: ArraySnapshot): string[] {
  const holders = slabs ? upTo(slabs.layout.processors).filter((each) => slabs.countOn(each) > 0) : [];
  if (!slabs || holders.length === 0) return [];
  const largest = holders
    .map((holder) => slabs.regionOf(holder, 0))
    .reduce((a, b) => (regionSize(b) > regionSize(a) ? b : a));
  const most = holders.reduce((count, holder) => Math.max(count, slabs.countOn(holder)), 0);
  const size = `${formatShape(largest.map((set) => set.size))} (${formatBytes(regionSize(largest) * bytesPerElement)})`;
  return [`Out of core: up to ${plural(most, 'slab')} of ${size} on a processor.`];
}
