/** Where iterations run. The work of a loop is laid out like an array, with a point for each iteration. */
import { coordinateOf, coordinateOfCell, isIndexed, type Axis } from '../layout/axis.ts';
import { mapConfines } from '../layout/confines.ts';
import { Layout, type AffineTerm } from '../layout/layout.ts';
import { blockSize, gridOf, layOutIterations, type AxisRule } from '../layout/placement.ts';
import type { ProcessorSet } from '../layout/processors.ts';
import { isUneven, sharesIn } from '../layout/uneven.ts';
import type { Dependences } from './dependence.ts';
import type { Inspector } from './inspector.ts';
import { Obstacle, rangesOf, type Access, type BoundSubscript, type Nest } from './nest.ts';
import { ON_REFERENCE, type PlanAxis, type PlanPlacement } from './plan.ts';

/** What the steps of building one schedule share. */
export interface Context {
  readonly nest: Nest;
  readonly dependences: Dependences;
  readonly inspector: Inspector;
  readonly processors: ProcessorSet;
  readonly stop: Int32Array;
  /** Where the statement or method around the loop has been placed. */
  readonly ambient: Layout | undefined;
}

/** Whether the iterations may run anywhere, as they do on the general path. */
export function isParallel({ nest, dependences, inspector }: Context): boolean {
  const conflicts = nest.plan.snapshot ? [] : [...dependences.conflicts];
  return conflicts.every(([operand, { combine }]) => combine || inspector.isConflictFree(operand));
}

function isEverywhere({ operand }: Access): boolean {
  return operand.geometry.layout.isEverywhere;
}

/** Whether the holders of the element follow from the indices of the nest, without looking at any data. */
export function hasAffineOwner({ subscripts, operand }: Access): boolean {
  return subscripts.every(({ kind }, d) => kind === 'affine' || !operand.geometry.layout.splits(d));
}

/** Puts each iteration with the element that an access reaches in it. Undefined if no layout can say that. */
export function workWith(
  access: Access,
  counts: readonly number[],
  inspector?: Inspector,
): Layout | undefined {
  const { layout } = access.operand.geometry;
  const terms = access.subscripts.map((subscript): AffineTerm => {
    if (subscript.kind === 'affine') return subscript;
    return { dimension: 0, scale: 0, offset: subscript.kind === 'inner' ? subscript.indices.low : 0 };
  });
  const through = layout.through(terms, counts);
  if (
    hasAffineOwner(access) &&
    through.axes.every((axis) => axis.kind !== 'pinned' || axis.coordinate !== undefined)
  )
    return through;
  const axes = [...through.axes];
  for (const [k, axis] of layout.axes.entries()) {
    const subscript = isIndexed(axis) && access.subscripts[axis.dimension];
    if (!subscript || subscript.kind !== 'free' || axis.extent === 1) continue;
    if (subscript.range === undefined || !inspector) return undefined;
    const indices = inspector.tabulate(access.id, axis.dimension, subscript.range);
    const coordinates = indices.map((index) => coordinateOf(axis, index));
    axes[k] = { kind: 'table', extent: axis.extent, dimension: subscript.range, coordinates };
  }
  // A guarded access may name an element that is not there, and a table has no coordinate for that.
  const confined = axes.map((axis) =>
    axis.kind === 'pinned' ? { ...axis, coordinate: axis.coordinate ?? 0 } : axis,
  );
  return new Layout(counts, layout.processors, layout.first, confined, layout.weights);
}

export function isSpreadByInnerLoop({ subscripts, operand }: Access, { plan }: Nest): boolean {
  return operand.geometry.layout.axes.some((axis) => {
    const subscript = isIndexed(axis) && axis.extent > 1 && subscripts[axis.dimension];
    return subscript && subscript.kind === 'inner' && plan.innerRanges[subscript.range].isParallel;
  });
}

/** Work that assigns no element need be done only once, however many processors hold its operands. */
export function withoutReplicas(work: Layout): Layout {
  if (work.axes.every(({ kind }) => kind !== 'replicated')) return work;
  const axes = work.axes.map((axis): Axis =>
    axis.kind === 'replicated' ? { kind: 'pinned', extent: axis.extent, coordinate: 0 } : axis,
  );
  return new Layout(work.shape, work.processors, work.first, axes, work.weights);
}

function ruleOf(axis: PlanAxis, k: number, extent: number, context: Context): AxisRule {
  const { nest, inspector } = context;
  if (!('cell' in axis)) return axis;
  const { kind, cell } = axis;
  const number = (slot: number) => nest.invariants[slot] as number;
  const size = axis.size === undefined ? undefined : number(axis.size);
  const shares = axis.shares && (sharesIn(axis.shares.map(number)) as number[]);
  if (cell.kind === 'fixed')
    return { kind, dimension: 0, scale: 0, offset: number(cell.offset), size, shares };
  if (cell.kind === 'loop') {
    return {
      kind,
      dimension: cell.range,
      scale: number(cell.scale),
      offset: number(cell.offset),
      size,
      shares,
    };
  }
  if (isUneven(kind))
    throw new Obstacle(`the argument of ${kind} is not affine in one index`, isParallel(context));
  if (cell.range === undefined)
    throw new Obstacle('its on pragma depends on more than one index', isParallel(context));
  const cells = inspector.tabulate(ON_REFERENCE, k, cell.range);
  const width = blockSize({ kind, scale: 1, size }, nest.domains[cell.range].bound, extent);
  const coordinates = kind === 'local' ? cells : cells.map((at) => coordinateOfCell(kind, at, width, extent));
  return { kind: 'table', dimension: cell.range, coordinates };
}

/** Throws a `PlacementError` or an `Obstacle`. */
export function workOn(on: PlanPlacement, context: Context): Layout {
  const confines = mapConfines(on.confines, (slot) => context.nest.invariants[slot] as number);
  const { shape } = gridOf({ ...on, confines }, context.processors);
  const axes = on.axes.map((axis, k) => ruleOf(axis, k, shape[k], context));
  return layOutIterations(
    { target: on.target, axes, confines, text: '' },
    context.nest.domains,
    context.processors,
  );
}

/** Whether a store collects contributions from where they arise, rather than have its holders compute them. */
function isCollecting(store: Access, { dependences, nest }: Context): boolean {
  if (!dependences.conflicts.get(store.operand)?.combine) return false;
  return nest.plan.reduction || store.operand.geometry.layout.copies > 1 || !hasAffineOwner(store);
}

export function assignsElements(context: Context): boolean {
  return context.nest.accesses.some((access) => access.reference.writes && !isCollecting(access, context));
}

/**
 * The access with whose element an iteration runs by default: the first distributed one that it assigns. A loop
 * that only reduces follows the load that varies most. Undefined if iterations run everywhere.
 */
export function homeOf(context: Context): Access | undefined {
  const distributed = context.nest.accesses.filter((access) => !isEverywhere(access));
  const stores = distributed.filter(({ reference }) => reference.writes);
  if (assignsElements(context)) return stores.find((store) => !isCollecting(store, context));
  const loads = distributed.filter((access) => !context.dependences.entangled.has(access));
  const variety = (load: Access) =>
    2 * rangesOf(load).filter((range) => workWith(load, context.nest.counts)?.splits(range)).length +
    (hasAffineOwner(load) ? 1 : 0);
  if (loads.length === 1) return loads[0];
  const [load] = loads.toSorted((a, b) => variety(b) - variety(a));
  return load ?? stores[0];
}

function areMappedAlike(one: Axis, other: Axis): boolean {
  for (const name in one) {
    if (name === 'offset' || name === 'coordinates') continue;
    const field = name as keyof Axis;
    if (one[field] !== other[field] && `${one[field]}` !== `${other[field]}`) return false;
  }
  return true;
}

/** Whether two layouts differ at most by offsets. */
export function haveOneMapping(one: Layout, other: Layout): boolean {
  return (
    one.axes.length === other.axes.length && one.axes.every((axis, k) => areMappedAlike(axis, other.axes[k]))
  );
}

function isSameSubscript(one: BoundSubscript, other: BoundSubscript): boolean {
  if (one.kind === 'affine' && other.kind === 'affine')
    return one.dimension === other.dimension && one.scale === other.scale && one.offset === other.offset;
  if (one.kind === 'inner' && other.kind === 'inner')
    return one.range === other.range && one.indices.key === other.indices.key;
  return one.kind === 'free' && other.kind === 'free' && one.range === other.range;
}

function isSameElement(one: Access, other: Access): boolean {
  return (
    one.operand.slot === other.operand.slot &&
    one.subscripts.length === other.subscripts.length &&
    one.subscripts.every((subscript, d) => isSameSubscript(subscript, other.subscripts[d]))
  );
}

/**
 * The distinct layouts that accesses propose, the best supported first: by the commonest mapping with offsets
 * ignored, since shadows absorb those, and then by the commonest offset. Identical accesses vote once.
 */
export function vote(
  accesses: readonly Access[],
  proposalOf: (access: Access) => Layout,
): { work: Layout; home: Access }[] {
  const ballots = accesses
    .filter((access) => !isEverywhere(access) && hasAffineOwner(access))
    .filter((access, k, all) => all.findIndex((other) => isSameElement(other, access)) === k)
    .map((home) => ({ home, work: proposalOf(home) }));
  const tallied = [];
  for (const ballot of ballots) {
    const alike = ballots.filter(({ work }) => haveOneMapping(work, ballot.work));
    const same = alike.filter(({ work }) => work === ballot.work || work.key === ballot.work.key);
    if (same[0] === ballot) tallied.push({ ballot, alike: alike.length, same: same.length });
  }
  return tallied.sort((a, b) => b.alike - a.alike || b.same - a.same).map(({ ballot }) => ballot);
}
