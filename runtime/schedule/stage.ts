/** A step made ready to run: buffers, copies, and a descriptor for each task. */
import { hasReferences } from '../array/element.ts';
import { pollStop } from '../fault.ts';
import type { IndexSet } from '../layout/index-set.ts';
import { floorDiv, product, sum, upTo } from '../layout/integer.ts';
import { flatMap } from '../layout/lists.ts';
import { regionSize } from '../layout/region.ts';
import type { Settings } from '../settings.ts';
import {
  backupMoves,
  accumulationMoves,
  fetchMoves,
  writeBackMoves,
  type Move,
  type Reset,
} from './moves.ts';
import { groupAccesses, type Group, type Place, type Places } from './buffers.ts';
import { Descriptors, type Addressing } from './descriptor.ts';
import { groupBy, type Operand } from './nest.ts';
import type { Step } from './owner-selection.ts';
import type { KernelShape, Plan } from './plan.ts';
import { loopOrder, shapeOf } from './shape.ts';
import type { Context } from './work.ts';

/** With less to do than this, a slice is not worth a thread of its own. */
const SMALLEST_SLICE = 1 << 16;
/** A thread that falls behind leaves its last slices to the others. */
const SLICES_PER_THREAD = 8;
/** What an open loop in the body is taken to multiply the work by. */
const OPEN_LOOP_WEIGHT = 16;

/** The iterations of one processor. */
export interface Task {
  readonly processor: number;
  /** Threads may run these side by side. A loop with a state has only one. */
  readonly descriptors: readonly Int32Array[];
  /** For each group. */
  readonly places: readonly (Place | undefined)[];
}

/** Fills the shadows and buffers of one array. */
export interface Fetch {
  readonly operand: Operand;
  readonly moves: readonly Move[];
}

export interface Stage {
  readonly step: Step;
  readonly shape: KernelShape;
  readonly shapeKey: string;
  readonly groups: readonly Group[];
  readonly tasks: readonly Task[];
  readonly fetches: readonly Fetch[];
  /** The arrays whose shadows travel axis by axis. */
  readonly routed: ReadonlySet<Operand>;
  readonly resets: readonly Reset[];
  readonly results: readonly Move[];
  readonly mayFail: boolean;
  readonly backups: () => readonly { save: Move; restore: Move }[];
  /** Roughly how many accesses a run makes. */
  readonly weight: number;
  /**
   * What others have worked out from it, by who did. In a weak map of their own, a value that points back here
   * would keep the stage until a full collection.
   */
  readonly attached: WeakMap<object, unknown>;
}

function slices(outer: IndexSet, count: number): IndexSet[] {
  const parts = Math.max(1, Math.min(count, outer.size));
  if (parts === 1) return [outer];
  const start = (part: number) =>
    part === parts ? outer.high : outer.at(floorDiv(part * outer.size, parts));
  return upTo(parts).map((part) => outer.clip(start(part), start(part + 1)));
}

function routedOperands({ arrangement }: Step, groups: readonly Group[], settings: Settings): Set<Operand> {
  const isWanted = settings.modes.shadows === 'axis-by-axis' && settings.isOn('duplicate-removal');
  const usesShadowsOnly = ({ operand, accesses, places }: Group) =>
    operand.geometry.layout.copies === 1 &&
    places.every((place) => !place || place.isStore) &&
    accesses.every((access) => !arrangement.inspected.has(access));
  const candidates =
    isWanted && arrangement.work.copies === 1 ? groupBy(groups, (group) => group.operand) : [];
  return new Set([...candidates].filter(([, all]) => all.every(usesShadowsOnly)).map(([operand]) => operand));
}

export function stageOf(
  step: Step,
  context: Context,
  places: Places,
  settings: Settings,
  threads: number,
): Stage {
  const { arrangement, term } = step;
  const { workers, ordered, accumulations } = arrangement;
  const { plan } = context.nest;
  const groups = groupAccesses(arrangement, context.dependences, places);
  const reduces = term === undefined && plan.reductions.length > 0;
  const accesses = flatMap(groups, (group) => group.accesses);
  const order = loopOrder(context.nest, arrangement, reduces);
  const descriptors = new Descriptors(
    context.nest,
    accesses,
    reduces || ordered.size > 0 ? 'ascending' : 'any',
    order.at(-1)!,
  );

  const innerCounts = context.nest.innerDomains.map(({ count }) => count);
  const repeats = Math.max(1, ...innerCounts, sum(arrangement.accesses.map((access) => access.repeats)));
  const perIteration = repeats * (plan.hasOpenLoop ? OPEN_LOOP_WEIGHT : 1);
  const mostSlices =
    reduces || ordered.has(0) || threads === 1
      ? 1
      : Math.ceil((SLICES_PER_THREAD * threads) / workers.length);
  const reaches = groups.map((group) => group.accesses.map((access) => arrangement.of(access)));
  const sliceCounts = (threads > 0 ? workers : []).map(({ region }, k) => {
    pollStop(context.stop);
    const addressings: Addressing[] = [];
    for (let g = 0; g < groups.length; g++) {
      const tile = groups[g].places[k]?.tile;
      for (const reach of reaches[g]) addressings.push({ tile, bounds: reach[k]?.bounds });
    }
    const count = Math.min(mostSlices, floorDiv(regionSize(region) * perIteration, SMALLEST_SLICE));
    const outer = slices(region[0], count);
    descriptors.add(region, outer, addressings);
    return outer.length;
  });
  const built = descriptors.all();
  let taken = 0;
  const tasks = sliceCounts.map((count, k) => ({
    processor: workers[k].owner,
    descriptors: built.slice(taken, (taken += count)),
    places: groups.map((group) => group.places[k]),
  }));

  const routed = routedOperands(step, groups, settings);
  const plain = groups.filter(({ operand }) => !accumulations.has(operand));
  const fetches = [...groupBy(plain, (group) => group.operand)]
    .map(([operand, all]) => ({
      operand,
      moves: flatMap(all, (group) => fetchMoves(group, arrangement, places, routed.has(operand))),
    }))
    .filter(({ moves }) => moves.length > 0);
  const partials = groups
    .filter((group) => accumulations.has(group.operand))
    .map((group) => accumulationMoves(group, accumulations.get(group.operand)!, arrangement, places));
  const shape = shapeOf(step, groups, order, descriptors);
  let backups: ReturnType<Stage['backups']> | undefined;
  return {
    step,
    shape,
    shapeKey: JSON.stringify(shape),
    groups,
    tasks,
    fetches,
    routed,
    resets: flatMap(partials, ({ resets }) => resets),
    results: [
      ...flatMap(plain, (group) => writeBackMoves(group, arrangement, places)),
      ...flatMap(partials, ({ moves }) => moves),
    ],
    attached: new WeakMap(),
    mayFail: (term === undefined && plan.mayFail) || shape.accesses.some(({ checked }) => checked !== 'none'),
    backups: () => (backups ??= flatMap(groups, (group) => backupMoves(group, arrangement, places))),
    weight: product(arrangement.work.shape) * perIteration,
  };
}

/** Under MPI every rank then runs all its tasks, since each has its own copy of every object. */
export function assignsReferences({ groups, step }: Stage, { state }: Plan): boolean {
  const writesOne = ({ operand, accesses }: Group) =>
    hasReferences(operand.element) && accesses.some(({ reference }) => reference.writes);
  return (step.term === undefined && state.includes('ref')) || groups.some(writesOne);
}
