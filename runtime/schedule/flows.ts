/** The communication sets: which elements go from which processor to which. */
import { elementBytes } from '../array/element.ts';
import type { Layout, Part } from '../layout/layout.ts';
import type { Region } from '../layout/region.ts';
import { pairKey } from '../ledger/tally.ts';
import type { Access } from './nest.ts';
import type { Reach, Share } from './reach.ts';
import { countElements, Distinct, type Selection } from './selection.ts';

export interface Flow {
  readonly from: number;
  readonly to: number;
  readonly access: Access;
  /** Without those that an earlier flow of the phase brings. */
  readonly elements: readonly Selection[];
  /** For a fetch, how often the receiver reads what the sender holds. */
  readonly reads?: number;
}

/** What the accesses reach on each worker. Processors that run the same iterations count as one worker. */
export interface Reaches {
  readonly work: Layout;
  readonly workers: readonly Part[];
  poll?(): void;
  of(access: Access): readonly (Reach | undefined)[];
}

/** Collects the flows of one array in one phase. */
class Flows {
  readonly all: Flow[] = [];
  private distinct: Distinct | undefined;

  add(from: number, to: number, access: Access, elements: Selection, reads?: number): void {
    if (from === to) return;
    this.distinct ??= new Distinct(access.operand.geometry.layout.shape);
    this.all.push({ from, to, access, elements: this.distinct.add(pairKey(from, to), elements), reads });
  }
}

/** `route` is called with each share of some accesses of one array, and the worker that reaches it. */
function flowsOf(
  accesses: readonly Access[],
  reaches: Reaches,
  route: (flows: Flows, access: Access, worker: number, share: Share) => void,
): Flow[] {
  const flows = new Flows();
  for (const access of accesses) {
    reaches.workers.forEach(({ owner }, k) => {
      for (const share of reaches.of(access)[k]?.shares ?? []) {
        reaches.poll?.();
        route(flows, access, owner, share);
      }
    });
  }
  return flows.all;
}

/** For loads of one array. */
export function fetchFlows(loads: readonly Access[], reaches: Reaches): Flow[] {
  const layout = loads[0]?.operand.geometry.layout;
  if (!layout || layout.isEverywhere) return [];
  return flowsOf(loads, reaches, (flows, access, worker, { owner, elements, times }) => {
    for (const to of reaches.work.replicasOf(worker))
      flows.add(layout.senderTo(to, owner), to, access, elements, times);
  });
}

/** For stores to one array. A holder that ran the iteration itself needs nothing. */
export function writeBackFlows(stores: readonly Access[], reaches: Reaches): Flow[] {
  const { work } = reaches;
  if (work.isEverywhere || stores.length === 0) return [];
  return flowsOf(stores, reaches, (flows, access, worker, { owner, elements }) => {
    for (const to of access.operand.geometry.layout.replicasOf(owner))
      flows.add(work.senderTo(to, worker), to, access, elements);
  });
}

/** For accumulations into one array: each partial result goes to the nearest holder. */
export function contributionFlows(stores: readonly Access[], reaches: Reaches): Flow[] {
  return flowsOf(stores, reaches, (flows, access, worker, { owner, elements }) =>
    flows.add(worker, access.operand.geometry.layout.senderTo(worker, owner), access, elements),
  );
}

export function flowBytes(flows: readonly Flow[], removesDuplicates: boolean): number {
  let bytes = 0;
  for (const { access, elements, reads } of flows) {
    const moved = removesDuplicates || reads === undefined ? countElements(elements) : reads;
    bytes += moved * elementBytes(access.operand.element);
  }
  return bytes;
}

/** The steps by which a piece of shadow travels along one dimension at a time. The layout has no replicas. */
export function hopsOf(layout: Layout, from: number, to: number, region: Region) {
  const own = layout.regionOf(to)!;
  const point = region.map((set) => set.low);
  return region.flatMap((set, dimension) => {
    if (own[dimension].has(set.low)) return [];
    point[dimension] = own[dimension].low;
    const hop = { dimension, from, to: layout.ownerOf(point) };
    from = hop.to;
    return [hop];
  });
}

/** For each dimension, the flows that replace those of an array's shadows. Corners ride along with the edges. */
export function routeByAxis(flows: readonly Flow[]): Flow[][] {
  if (flows.length === 0) return [];
  const { layout } = flows[0].access.operand.geometry;
  const rounds = layout.shape.map(() => new Flows());
  for (const { from, to, access, elements } of flows) {
    for (const region of elements as Region[]) {
      for (const hop of hopsOf(layout, from, to, region)) {
        rounds[hop.dimension].add(hop.from, hop.to, access, region);
      }
    }
  }
  const reads = flows.map((flow) => ({ ...flow, elements: [] }));
  return rounds.map(({ all }, dimension) => [...all, ...(dimension === 0 ? reads : [])]);
}
