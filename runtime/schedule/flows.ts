/** The communication sets: which elements go from which processor to which. */
import { elementBytes } from '../array/element.ts';
import { sum } from '../layout/integer.ts';
import type { Layout, Part } from '../layout/layout.ts';
import type { Region } from '../layout/region.ts';
import { pairKey } from '../ledger/tally.ts';
import type { Access } from './nest.ts';
import type { Reach } from './reach.ts';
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
  of(access: Access): readonly (Reach | undefined)[];
}

type Route = Omit<Flow, 'elements'> & { readonly elements: Selection };

function distinctFlows(routes: readonly Route[]): Flow[] {
  if (routes.length === 0) return [];
  const distinct = new Distinct(routes[0].access.operand.geometry.layout.shape);
  return routes.map((route) => ({
    ...route,
    elements: distinct.add(pairKey(route.from, route.to), route.elements),
  }));
}

/** The shares of some accesses of one array, each with the worker that reaches it. */
function sharesOf(accesses: readonly Access[], reaches: Reaches) {
  return accesses.flatMap((access) =>
    reaches
      .of(access)
      .flatMap((reach, k) =>
        (reach?.shares ?? []).map((share) => ({ access, worker: reaches.workers[k].owner, share })),
      ),
  );
}

/** For loads of one array. */
export function fetchFlows(loads: readonly Access[], reaches: Reaches): Flow[] {
  const layout = loads[0]?.operand.geometry.layout;
  if (!layout || layout.isEverywhere) return [];
  const routes = sharesOf(loads, reaches).flatMap(({ access, worker, share: { owner, elements, times } }) =>
    reaches.work
      .replicasOf(worker)
      .map((to) => ({ from: layout.senderTo(to, owner), to, access, elements, reads: times })),
  );
  return distinctFlows(routes.filter(({ from, to }) => from !== to));
}

/** For stores to one array. A holder that ran the iteration itself needs nothing. */
export function writeBackFlows(stores: readonly Access[], reaches: Reaches): Flow[] {
  const { work } = reaches;
  if (work.isEverywhere) return [];
  const routes = sharesOf(stores, reaches).flatMap(({ access, worker, share: { owner, elements } }) =>
    access.operand.geometry.layout
      .replicasOf(owner)
      .map((to) => ({ from: work.senderTo(to, worker), to, access, elements })),
  );
  return distinctFlows(routes.filter(({ from, to }) => from !== to));
}

/** For accumulations into one array: each partial result goes to the nearest holder. */
export function contributionFlows(stores: readonly Access[], reaches: Reaches): Flow[] {
  const routes = sharesOf(stores, reaches).map(({ access, worker, share: { owner, elements } }) => {
    return { from: worker, to: access.operand.geometry.layout.senderTo(worker, owner), access, elements };
  });
  return distinctFlows(routes.filter(({ from, to }) => from !== to));
}

export function flowBytes(flows: readonly Flow[], removesDuplicates: boolean): number {
  return sum(
    flows.map(({ access, elements, reads }) => {
      const moved = removesDuplicates || reads === undefined ? countElements(elements) : reads;
      return moved * elementBytes(access.operand.element);
    }),
  );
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
  const rounds = layout.shape.map((): Route[] => []);
  for (const { from, to, access, elements } of flows) {
    for (const region of elements as Region[]) {
      for (const hop of hopsOf(layout, from, to, region)) {
        rounds[hop.dimension].push({ from: hop.from, to: hop.to, access, elements: region });
      }
    }
  }
  const reads = flows.map((flow) => ({ ...flow, elements: [] }));
  return rounds.map((routes, dimension) => [...distinctFlows(routes), ...(dimension === 0 ? reads : [])]);
}
