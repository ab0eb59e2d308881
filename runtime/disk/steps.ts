/** Cuts each processor's iterations by slab, and finds the elements of out-of-core arrays that each step reaches. */
import { pollStop } from '../fault.ts';
import { IndexSet } from '../layout/index-set.ts';
import { combinations, ravel } from '../layout/integer.ts';
import type { Part } from '../layout/layout.ts';
import type { Arrangement } from '../schedule/arrangement.ts';
import type { Reaches } from '../schedule/flows.ts';
import type { Inspector } from '../schedule/inspector.ts';
import { Obstacle, rangesOf, type Access, type Nest, type Operand } from '../schedule/nest.ts';
import { affineReach, type Reach } from '../schedule/reach.ts';
import { Touches } from '../schedule/touches.ts';
import { workWith } from '../schedule/work.ts';
import type { Slabs } from './slabs.ts';

export type SlabsByOperand = ReadonlyMap<Operand, Slabs>;

/** Splits the values of one index of the nest by the slab that an access then reaches. */
function splitBySlab(iterations: IndexSet, range: number, access: Access, slabs: Slabs): IndexSet[] {
  const dimension = access.subscripts.findIndex(
    (subscript, d) =>
      subscript.kind === 'affine' && subscript.dimension === range && subscript.scale !== 0 && slabs.cuts(d),
  );
  const subscript = access.subscripts[dimension];
  if (subscript?.kind !== 'affine') return [iterations];
  const { scale, offset } = subscript;
  const taking = (indices: IndexSet) =>
    iterations.intersect(indices.preimage(scale, offset, iterations.high));
  const inside = taking(IndexSet.interval(0, slabs.layout.shape[dimension]));
  const pieces: IndexSet[] = [];
  for (let rest = inside; !rest.isEmpty; rest = rest.minus(pieces.at(-1)!))
    pieces.push(taking(slabs.around(dimension, scale * rest.low + offset)));
  if (pieces.length === 0) return [iterations];
  // A guard keeps these from reaching beyond the array. They go with the nearest slab.
  pieces[0] = pieces[0].union(iterations.clip(0, inside.low));
  pieces.push(pieces.pop()!.union(iterations.clip(inside.high, iterations.high)));
  return pieces;
}

/** For each index of the nest, the access whose slabs cut it: a store before a load, and a local one before others. */
function guidesOf(nest: Nest, { work }: Arrangement, accesses: readonly Access[]): (Access | undefined)[] {
  const rankOf = (access: Access) =>
    2 * Number(access.reference.writes) + Number(workWith(access, nest.counts)?.key === work.key);
  const ranked = accesses.toSorted((a, b) => rankOf(b) - rankOf(a));
  return nest.counts.map((_, range) => ranked.find((access) => rangesOf(access).includes(range)));
}

/** For each worker and step, what some guarded or indirect accesses reach. Undefined if only running would tell. */
function inspect(
  inspector: Inspector,
  { work, workers }: Arrangement,
  pieces: readonly (readonly IndexSet[][])[],
  steps: readonly (readonly Part[])[],
  accesses: readonly Access[],
): Map<Part, Map<number, Touches>> | undefined {
  const positions = new Map(workers.map(({ owner }, k) => [owner, k]));
  const counts = pieces.map((byRange) => byRange.map(({ length }) => length));
  const chosen = work.shape.map(() => 0);
  const byId = new Map(accesses.map((access) => [access.id, access]));
  const found = new Map(steps.flat().map((step) => [step, new Map<number, Touches>()]));
  let step: Part;
  const onIteration = (iteration: readonly number[]) => {
    const k = positions.get(work.ownerOf(iteration))!;
    for (const [range, sets] of pieces[k].entries()) {
      if (!sets[chosen[range]]?.has(iteration[range]))
        chosen[range] = sets.findIndex((set) => set.has(iteration[range]));
    }
    step = steps[k][ravel(chosen, counts[k])];
  };
  const onTouch = (id: number, index: readonly number[]) => {
    const touches = found.get(step)!;
    if (!touches.has(id)) touches.set(id, new Touches(byId.get(id)!, step, work, true));
    touches.get(id)!.add(index);
  };
  try {
    inspector.trace([...byId.keys()], onIteration, onTouch);
    return found;
  } catch (error) {
    if (error instanceof Obstacle) return undefined;
    throw error;
  }
}

/** The first step of every worker, then the second of those that have one, and so on. */
export function roundsOf(
  nest: Nest,
  arrangement: Arrangement,
  slabs: SlabsByOperand,
  inspector: Inspector,
  stop: Int32Array,
): Reaches[] {
  const { work, workers } = arrangement;
  const accesses = arrangement.accesses.filter(({ operand }) => slabs.has(operand));
  const guides = guidesOf(nest, arrangement, accesses);
  const pieces = workers.map(({ region }) =>
    region.map((set, range) => {
      const guide = guides[range];
      return guide ? splitBySlab(set, range, guide, slabs.get(guide.operand)!) : [set];
    }),
  );
  const steps = workers.map(({ owner }, k) =>
    combinations(pieces[k]).map((region): Part => ({ owner, region })),
  );
  const inexact = accesses.filter(({ isExact }) => !isExact);
  const inspectAll = (some: readonly Access[]) =>
    some.length > 0 ? inspect(inspector, arrangement, pieces, steps, some) : undefined;
  const together = inspectAll(inexact);
  const inspected = new Map(
    inexact.map((access) => [access, together ?? (inexact.length > 1 ? inspectAll([access]) : undefined)]),
  );
  // An access that cannot be inspected is local, and counts with all that it may reach.
  const reachOf = (access: Access, step: Part): Reach | undefined => {
    const found = inspected.get(access);
    return found ? found.get(step)!.get(access.id)?.reach() : affineReach(nest, access, step);
  };
  const length = steps.reduce((most, each) => Math.max(most, each.length), 0);
  return Array.from({ length }, (_, k): Reaches => {
    pollStop(stop);
    const parts = steps.flatMap((each) => each[k] ?? []);
    const reaches = new Map(accesses.map((access) => [access, parts.map((step) => reachOf(access, step))]));
    return { work, workers: parts, of: (access) => reaches.get(access)! };
  });
}
