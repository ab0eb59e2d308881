/** What follows from one choice of where iterations run: who reaches what, and what must move. */
import { elementBytes, planeBytes } from '../array/element.ts';
import { pollStop } from '../fault.ts';
import { sum } from '../layout/integer.ts';
import type { Layout, Part } from '../layout/layout.ts';
import { flatMap } from '../layout/lists.ts';
import { enclosingRegion, intersectRegions, regionSize, wholeRegion, type Region } from '../layout/region.ts';
import type { Conflict } from './dependence.ts';
import {
  contributionFlows,
  fetchFlows,
  flowBytes,
  writeBackFlows,
  type Flow,
  type Reaches,
} from './flows.ts';
import { byOperand, Obstacle, type Access, type Operand } from './nest.ts';
import type { Combine, Plan } from './plan.ts';
import { affineReach, boundsOf, holds, type Reach } from './reach.ts';
import type { Context } from './work.ts';

/** The holders of a replicated part, which combine their partial results over a tree. */
export interface Tree {
  readonly owner: number;
  readonly members: readonly number[];
  readonly region: Region;
}

/** An array into which workers accumulate separately. */
export interface Accumulation {
  readonly stores: readonly Access[];
  readonly combine: Combine;
  readonly flows: readonly Flow[];
  readonly trees: readonly Tree[];
}

export interface Arrangement extends Reaches {
  readonly accesses: readonly Access[];
  readonly inspected: ReadonlySet<Access>;
  /** Like `of`, but inspects an access that is local, and so was not. Throws an `Obstacle`. */
  exactly(access: Access): readonly (Reach | undefined)[];
  /** The indices along which iterations depend on one another. Each worker runs those in order. */
  readonly ordered: ReadonlySet<number>;
  readonly accumulations: ReadonlyMap<Operand, Accumulation>;
  readonly fetches: readonly Flow[];
  readonly writeBacks: readonly Flow[];
}

/** The conflicts that stand. Throws an `Obstacle` for one that is between workers and no accumulation. */
function resolveConflicts(context: Context, accesses: readonly Access[], workers: readonly Part[]) {
  const { nest, dependences, inspector } = context;
  const isSplit = (range: number) => workers.some(({ region }) => region[range].size < nest.counts[range]);
  const ordered = new Set<number>();
  const partial = new Map<Operand, Combine>();
  const crossesWorkers = ({ ranges }: Conflict) => [...ranges].some(isSplit);
  for (const [operand, conflict] of dependences.conflicts) {
    if (!accesses.includes(conflict.between[0])) continue;
    if (crossesWorkers(conflict)) {
      if (conflict.combine) partial.set(operand, conflict.combine);
      else if (conflict.isUncertain && inspector.isConflictFree(operand)) continue;
      else {
        const [store, other] = conflict.between;
        const verb = other.reference.writes ? 'write' : 'read';
        const reason = `$0 may write what another iteration's $1 is to ${verb}`;
        throw new Obstacle(reason, nest.plan.snapshot, [store.id, other.id]);
      }
    }
    for (const range of conflict.ranges) ordered.add(range);
  }
  return { ordered, partial };
}

/** Whether nothing would move even if the access reached all that it may. */
function staysLocal(access: Access, work: Layout, workers: readonly Part[]): boolean {
  const { layout } = access.operand.geometry;
  if (layout.isEverywhere) return work.isEverywhere || !access.reference.writes;
  if (access.reference.writes && layout.copies > work.copies) return false;
  return workers.every(({ owner, region }) => {
    const bounds = boundsOf(access, region);
    return !bounds || work.replicasOf(owner).every((twin) => holds(layout, twin, bounds));
  });
}

function treesOf(stores: readonly Access[], reaches: Reaches): Tree[] {
  const { layout } = stores[0].operand.geometry;
  const bounds = flatMap(stores, (store) =>
    reaches.of(store).flatMap((reach) => (reach ? [reach.bounds] : [])),
  );
  if (layout.copies === 1 || bounds.length === 0) return [];
  return layout.partsOf(enclosingRegion(bounds)).flatMap(({ owner, region }) => {
    const contributions = bounds
      .map((each) => intersectRegions(each, region))
      .filter((each) => each !== undefined);
    if (contributions.length === 0) return [];
    return [{ owner, members: layout.replicasOf(owner), region: enclosingRegion(contributions) }];
  });
}

/** Throws an `Obstacle`. */
export function arrange(context: Context, accesses: readonly Access[], work: Layout): Arrangement {
  return arrangeWithin(Infinity, context, accesses, work)!;
}

/** Like `arrange`, but gives up if the stores alone move more than `limit` bytes. */
export function arrangeWithin(
  limit: number,
  context: Context,
  accesses: readonly Access[],
  work: Layout,
): Arrangement | undefined {
  const { nest, inspector } = context;
  const workers = work.partsOf(wholeRegion(work.shape));
  const { ordered, partial } = resolveConflicts(context, accesses, workers);

  const needsInspection = (access: Access) => {
    const { operand } = access;
    if (access.isExact) return false;
    if (partial.has(operand)) return !operand.geometry.layout.isEverywhere;
    return !staysLocal(access, work, workers);
  };
  const inspected = accesses.filter(needsInspection);
  const known: (Reach | undefined)[][] = [];
  if (inspected.length > 0)
    inspector.reaches(inspected, work, workers).forEach((traced, k) => (known[inspected[k].id] = traced));
  const of = (access: Access) => {
    pollStop(context.stop);
    return (known[access.id] ??= workers.map((worker) => {
      pollStop(context.stop);
      return affineReach(nest, access, worker);
    }));
  };
  const reaches: Reaches = { work, workers, of, poll: () => pollStop(context.stop) };

  const groups = [...byOperand(accesses)];
  const accumulations = new Map<Operand, Accumulation>();
  const writeBacks = flatMap(groups, ([operand, group]) => {
    const stores = group.filter(({ reference }) => reference.writes);
    const combine = partial.get(operand);
    if (!combine) return writeBackFlows(stores, reaches);
    const flows = contributionFlows(stores, reaches);
    accumulations.set(operand, { stores, combine, flows, trees: treesOf(stores, reaches) });
    return [];
  });
  if (limit < Infinity && flowBytes(writeBacks, true) > limit) return undefined;
  const fetches = flatMap(groups, ([operand, group]) =>
    partial.has(operand)
      ? []
      : fetchFlows(
          group.filter(({ reference }) => !reference.writes),
          reaches,
        ),
  );
  return {
    work,
    workers,
    of,
    accesses,
    inspected: new Set(inspected),
    exactly: (access) =>
      access.isExact || inspected.includes(access)
        ? of(access)
        : inspector.reaches([access], work, workers)[0],
    ordered,
    accumulations,
    fetches,
    writeBacks,
  };
}

/** The scalars that travel over the reduction tree. A plain last value is broadcast instead. */
export function treeCells({ reductions }: Plan): number[] {
  return flatMap(reductions, (each) => (each.kind === 'fold' ? [each.cell] : each.key ? each.cells : []));
}

/** All the payload that moves, but for that of the state. */
export function bytesMoved(
  { fetches, writeBacks, accumulations }: Arrangement,
  removesDuplicates: boolean,
): number {
  const combining = [...accumulations].map(([{ element }, { flows, trees }]) => {
    const overTrees = sum(trees.map(({ members, region }) => 2 * (members.length - 1) * regionSize(region)));
    return flowBytes(flows, true) + overTrees * elementBytes(element);
  });
  return flowBytes(fetches, removesDuplicates) + flowBytes(writeBacks, true) + sum(combining);
}

/** The most that combining the state can move. */
export function stateBytes(plan: Plan, work: Layout): number {
  const cells = flatMap(plan.reductions, (each) => (each.kind === 'fold' ? [each.cell] : each.cells));
  return work.isEverywhere
    ? 0
    : 2 * (work.processors - 1) * sum(cells.map((cell) => planeBytes(plan.state[cell])));
}
