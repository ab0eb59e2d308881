/**
 * What it costs the processors to learn where indirect subscripts lead. One process finds the same lists
 * whatever the strategy; the strategies differ in what each processor would look at and send.
 */
import { elementBytes } from '../array/element.ts';
import { heap } from '../heap/guard.ts';
import { sum, upTo } from '../layout/integer.ts';
import { regionSize, wholeRegion } from '../layout/region.ts';
import { collectivePhase, type Phase } from '../ledger/phase.ts';
import { pairKey } from '../ledger/tally.ts';
import type { Modes } from '../settings.ts';
import type { Arrangement } from './arrangement.ts';
import type { Access, Nest, Operand } from './nest.ts';
import { siteOf } from './phases.ts';
import type { PlanSites } from './plan.ts';
import { countElements } from './selection.ts';

const INDEX_BYTES = 4;
/** In its round, in its tally and in its phase. */
const RECORDS_PER_MESSAGE = 3;

export interface InspectionCost {
  readonly strategy: Exclude<Modes['inspector'], 'auto'>;
  readonly checks: number;
  readonly phases: readonly Phase[];
}

function indexLoads({ subscripts, operand }: Access): number[] {
  return subscripts.flatMap((each, d) =>
    each.kind === 'free' && operand.geometry.layout.splits(d) ? each.through : [],
  );
}

/** Each processor tells every other what it needs of it, even if that is nothing. */
function requests(arrangement: Arrangement, indirect: readonly Access[], sites: PlanSites): Phase {
  const wanted = new Map<number, number>();
  const ask = (from: number, to: number, count: number) =>
    wanted.set(pairKey(from, to), (wanted.get(pairKey(from, to)) ?? 0) + count);
  const contributions = [...arrangement.accumulations.values()].flatMap(({ flows }) => flows);
  for (const { from, to, access, elements } of [
    ...arrangement.fetches,
    ...arrangement.writeBacks,
    ...contributions,
  ]) {
    if (!indirect.includes(access)) continue;
    if (access.reference.writes) ask(from, to, countElements(elements));
    else ask(to, from, countElements(elements));
  }
  const all = upTo(arrangement.work.processors);
  heap.allocateRecords(RECORDS_PER_MESSAGE * all.length ** 2);
  return collectivePhase({
    rounds: [all.flatMap((from) => all.flatMap((to) => (from === to ? [] : [from, to])))],
    site: siteOf(sites, indirect[0].id),
    motion: 'inspection',
    pattern: 'request lists',
    load(from, to) {
      const elements = wanted.get(pairKey(from, to)) ?? 0;
      return { elements, bytes: elements * INDEX_BYTES };
    },
  });
}

/** Gives every processor the whole of an index array. */
function allGather({ geometry: { layout }, element }: Operand, site: PlanSites['loop']): Phase {
  const parts = layout.partsOf(wholeRegion(layout.shape));
  heap.allocateRecords(RECORDS_PER_MESSAGE * parts.length * (layout.processors - layout.copies));
  const round = parts
    .flatMap(({ owner }) => upTo(layout.processors).map((to) => [layout.senderTo(to, owner), to]))
    .filter(([from, to]) => from !== to);
  const load = (from: number) => {
    const elements = regionSize(layout.regionOf(from)!);
    return { elements, bytes: elements * elementBytes(element) };
  };
  return collectivePhase({ rounds: [round.flat()], site, motion: 'inspection', pattern: 'all-gather', load });
}

/** Undefined if no subscript that decides an owner comes from an array. */
export function inspectionCost(
  nest: Nest,
  arrangement: Arrangement,
  sites: PlanSites,
  wanted: Modes['inspector'],
): InspectionCost | undefined {
  const indirect = [...arrangement.inspected].filter((access) => indexLoads(access).length > 0);
  if (indirect.length === 0) return undefined;
  const indexArrays = new Map(
    indirect.flatMap(indexLoads).map((id) => [nest.accesses[id].operand, siteOf(sites, id)]),
  );
  const distributed = [...indexArrays].filter(([{ geometry }]) => !geometry.layout.isEverywhere);
  const strategy = wanted !== 'auto' ? wanted : distributed.length > 0 ? 'exchange' : 'inverse';
  const shares = indirect.flatMap((access) => arrangement.of(access).flatMap((reach) => reach?.shares ?? []));
  const passes = { exchange: 1, inverse: 2, scan: arrangement.work.processors }[strategy];
  const phases =
    strategy === 'exchange'
      ? [requests(arrangement, indirect, sites)]
      : distributed.map(([operand, site]) => allGather(operand, site));
  return { strategy, checks: passes * sum(shares.map(({ times }) => times)), phases };
}
