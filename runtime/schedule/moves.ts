/** The copies that fill a step's buffers and empty them again. */
import { planCopy } from '../array/copy.ts';
import { flatMap } from '../layout/lists.ts';
import { enclosingRegion, type Region } from '../layout/region.ts';
import { treeToFirst } from '../ledger/phase.ts';
import { pairKey } from '../ledger/tally.ts';
import type { Transfer } from '../transport/transport.ts';
import type { Accumulation, Arrangement } from './arrangement.ts';
import type { Group, Place, Places } from './buffers.ts';
import { identityOf, operationOf } from './combine.ts';
import { hopsOf } from './flows.ts';
import type { Access } from './nest.ts';
import { Distinct, planSelection, type Selection } from './selection.ts';

export type Move = Transfer<Place>;

/** A buffer that starts each run with the identity of a reduction. */
export interface Reset {
  readonly place: Place;
  readonly plane: number;
  readonly value: unknown;
}

function moveOf(elements: Selection, from: Place, to: Place): Move {
  return { from, to, plan: planSelection(elements, from.operand.geometry.layout.shape, from.tile, to.tile) };
}

/** Calls `each` with what the accesses reach, for each worker that has a place and for each owner. */
function forShares(
  accesses: readonly Access[],
  group: Group,
  arrangement: Pick<Arrangement, 'of'>,
  each: (place: Place, holder: number, elements: Selection, access: Access) => void,
): void {
  const { layout } = group.operand.geometry;
  for (const [k, place] of group.places.entries()) {
    if (!place || place.isFilledByAnother || (place.isStore && layout.isEverywhere)) continue;
    for (const access of accesses) {
      for (const { owner, elements } of arrangement.of(access)[k]?.shares ?? []) {
        const holder = layout.senderTo(place.processor, owner);
        if (!place.isStore || holder !== place.processor) each(place, holder, elements, access);
      }
    }
  }
}

/** With `byAxis`, the group reads shadows only, and their corners pass through the neighbours. */
export function fetchMoves(group: Group, arrangement: Arrangement, places: Places, byAxis: boolean): Move[] {
  const { operand } = group;
  const { layout } = operand.geometry;
  const distinct = new Distinct(layout.shape);
  const rounds = layout.shape.map((): Move[] => []);
  const add = (round: number, elements: Selection, from: number, to: Place) => {
    for (const fresh of distinct.add(pairKey(from, to.processor), elements)) {
      rounds[round].push(moveOf(fresh, places.store(operand, from), to));
    }
  };
  const loads = group.accesses.filter(({ reference }) => !reference.writes);
  forShares(loads, group, arrangement, (place, holder, elements) => {
    if (!byAxis) return add(0, elements, holder, place);
    for (const { dimension, from, to } of hopsOf(layout, holder, place.processor, elements as Region)) {
      add(dimension, elements, from, places.store(operand, to));
    }
  });
  return flatMap(rounds, (moves) => moves);
}

/** Replicas in one process share their store, so one copy serves them all. */
export function writeBackMoves(group: Group, arrangement: Arrangement, places: Places): Move[] {
  const moves: Move[] = [];
  const stores = group.accesses.filter(({ reference }) => reference.writes);
  // What goes through a buffer must be just what was written, or it could undo another worker's stores.
  const isStaged = group.places.some((place) => place && !place.isStore);
  const exact = new Map(
    stores.map((store) => [store, isStaged ? arrangement.exactly(store) : arrangement.of(store)]),
  );
  forShares(stores, group, { of: (store) => exact.get(store)! }, (place, holder, elements, { reference }) => {
    moves.push({ ...moveOf(elements, place, places.store(group.operand, holder)), planes: reference.planes });
  });
  return moves;
}

/** Brings the workers' partial results to the holders, over a tree where there are several. */
export function accumulationMoves(
  group: Group,
  { stores, combine, trees }: Accumulation,
  arrangement: Arrangement,
  places: Places,
): { moves: Move[]; resets: Reset[] } {
  const { operand } = group;
  const { layout } = operand.geometry;
  const planes = [...new Set(flatMap(stores, ({ reference }) => reference.planes))];
  const buffers = group.places.filter((place) => place !== undefined);
  const moves: Move[] = [];
  const merge = (elements: Selection, from: Place, to: Place) => {
    const move = moveOf(elements, from, to);
    for (const plane of planes)
      moves.push({ ...move, planes: [plane], combine: operationOf(combine, operand.element.planes[plane]) });
  };
  const nodes = new Map<number, Place>();
  for (const { members, region } of trees) {
    for (const member of members) nodes.set(member, places.buffer(operand, member, region));
  }
  const distinct = new Distinct(layout.shape);
  forShares(stores, group, arrangement, (place, holder, elements) => {
    const target = nodes.get(holder) ?? places.store(operand, holder);
    for (const fresh of distinct.add(pairKey(place.processor, holder), elements)) merge(fresh, place, target);
  });
  for (const { owner, members, region } of trees) {
    for (const round of treeToFirst(members)) {
      for (let k = 0; k < round.length; k += 2) merge(region, nodes.get(round[k])!, nodes.get(round[k + 1])!);
    }
    merge(region, nodes.get(owner)!, places.store(operand, owner));
  }
  const resets = [...buffers, ...nodes.values()].flatMap((place) =>
    planes.map((plane) => ({ place, plane, value: identityOf(combine, operand.element.planes[plane]) })),
  );
  return { moves, resets };
}

/** Copies of what a kernel may overwrite in place, for when an iteration fails. */
export function backupMoves(
  group: Group,
  arrangement: Arrangement,
  places: Places,
): { save: Move; restore: Move }[] {
  const stores = group.accesses.filter(({ reference }) => reference.writes);
  return flatMap(group.places, (place, k) => {
    const bounds = stores
      .map((store) => arrangement.of(store)[k]?.bounds)
      .filter((each) => each !== undefined);
    if (!place?.isStore || bounds.length === 0 || group.operand.slot === undefined) return [];
    const region = enclosingRegion(bounds);
    const copy = places.buffer(group.operand, place.processor, region);
    const save = { from: place, to: copy, plan: planCopy(region, place.tile, copy.tile) };
    return [{ save, restore: { from: copy, to: place, plan: planCopy(region, copy.tile, place.tile) } }];
  });
}
