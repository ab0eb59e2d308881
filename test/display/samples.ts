import type { ArraySnapshot } from '../../kernel/display/index.ts';
import { type AxisRule, layOut } from '../../runtime/layout/placement.ts';
import { ProcessorSet } from '../../runtime/layout/processors.ts';
import type { PairTraffic, SiteTraffic, Traffic } from '../../runtime/ledger/traffic.ts';

const indexed =
  (kind: 'block' | 'cyclic') =>
  (dimension: number, size?: number, scale = 1, offset = 0) =>
    ({ kind, dimension, size, scale, offset }) satisfies AxisRule;

export const block = indexed('block');
export const cyclic = indexed('cyclic');
export const all: AxisRule = { kind: 'all' };
export const pinned = (offset: number): AxisRule => ({ kind: 'local', dimension: 0, scale: 0, offset });

export function placed(shape: number[], grid: number[], axes: AxisRule[], name = 'A'): ArraySnapshot {
  const layout = layOut({ target: 'P', axes, text: '' }, shape, ProcessorSet.grid(grid));
  return { name, type: `double[${shape.map(() => '*').join()}]`, bytesPerElement: 8, layout, shadow: [] };
}

/** One message for each pair to which `bytes` gives a size. */
export function trafficOf(
  processors: number,
  bytes: (from: number, to: number) => number,
  sites: SiteTraffic[] = [],
): Traffic {
  const pairs: PairTraffic[] = [];
  for (let from = 0; from < processors; from++) {
    for (let to = 0; to < processors; to++) {
      const size = from === to ? 0 : bytes(from, to);
      if (size > 0) pairs.push({ from, to, messages: 1, bytes: size });
    }
  }
  return {
    processors,
    pairs,
    sites,
    remoteReads: sites.reduce((sum, site) => sum + site.reads, 0),
    elements: sites.reduce((sum, site) => sum + site.elements, 0),
    effort: { depth: 0, barriers: 0, ownerTests: 0, scheduleBuilds: 0, scheduleHits: 0, inspectorChecks: 0 },
    messages: pairs.length,
    bytes: pairs.reduce((sum, pair) => sum + pair.bytes, 0),
  };
}

export function siteOf(line: number, text: string, elements: number, source = 'In[1]'): SiteTraffic {
  return {
    site: { source, line, column: 5, text },
    motion: 'fetch',
    pattern: '',
    reads: 3 * elements,
    messages: 1,
    elements,
    bytes: 8 * elements,
  };
}
