/** A plan with its numbers and layouts filled in. From here on, iterations are counted from 0 in steps of 1. */
import type { ElementType } from '../array/element.ts';
import type { Geometry } from '../array/geometry.ts';
import { IndexSet } from '../layout/index-set.ts';
import { ceilDiv, product } from '../layout/integer.ts';
import type { AffineTerm } from '../layout/layout.ts';
import type { Domain } from '../layout/placement.ts';
import { isEmptyRegion, wholeRegion, type Region } from '../layout/region.ts';
import type { FreeSubscript, Plan, PlanRange, Reference, Slot, Subscript } from './plan.ts';

/** Why a loop gets no schedule. If it is `parallel` it takes the general path, and otherwise source order. */
export class Obstacle {
  constructor(
    readonly reason: string,
    readonly parallel: boolean,
    /** The references that the reason speaks of, as `$0` and `$1`. */
    readonly references: readonly number[] = [],
  ) {}
}

/** An array of the loop, however many references name it, or the temporary of a term. */
export interface Operand {
  /** Undefined for a temporary. */
  readonly slot: Slot | undefined;
  readonly element: ElementType;
  readonly geometry: Geometry;
}

export type BoundSubscript =
  | (AffineTerm & { readonly kind: 'affine' })
  | { readonly kind: 'inner'; readonly range: number; readonly indices: IndexSet }
  | FreeSubscript;

export interface Access {
  /** The number of its reference. Terms are numbered after those. */
  readonly id: number;
  readonly reference: Omit<Reference, 'array' | 'subscripts'>;
  readonly operand: Operand;
  readonly subscripts: readonly BoundSubscript[];
  /** How often an iteration makes it, unless it is guarded. */
  readonly repeats: number;
  /** Whether the same iteration may have stored to its array before it. */
  readonly afterStore: boolean;
  /** Whether it reaches just the elements of its footprint. */
  readonly isExact: boolean;
  /** Whether all its subscripts are known to be in bounds. */
  readonly isSafe: boolean;
  /** Whether a subscript that is not free may be out of bounds, where a guard lets it. */
  readonly mayStray?: boolean;
}

export interface Nest {
  readonly plan: Plan;
  readonly invariants: readonly unknown[];
  readonly domains: readonly Domain[];
  readonly counts: readonly number[];
  readonly innerDomains: readonly Domain[];
  readonly accesses: readonly Access[];
}

const INT_LIMIT = 2 ** 31;

/** Undefined if the step is not positive, and the range not empty. */
export function domainOf(range: PlanRange, invariants: readonly unknown[]): Domain | undefined {
  const [low, high, step] = [range.low, range.high, range.step].map((slot) => invariants[slot] as number);
  if (high <= low) return { low, step: 1, count: 0, bound: high };
  return step > 0 ? { low, step, count: ceilDiv(high - low, step), bound: high } : undefined;
}

function bindSubscript(subscript: Subscript, nest: Omit<Nest, 'accesses'>): BoundSubscript {
  if (subscript.kind === 'free') return subscript;
  const offset = nest.invariants[subscript.offset] as number;
  const scale = subscript.kind === 'fixed' ? 0 : (nest.invariants[subscript.scale] as number);
  if (subscript.kind === 'fixed' || scale === 0) return { kind: 'affine', dimension: 0, scale: 0, offset };
  const { range } = subscript;
  const { low, step, count } = (subscript.kind === 'loop' ? nest.domains : nest.innerDomains)[range];
  const term = {
    kind: 'affine',
    dimension: range,
    scale: scale * step,
    offset: scale * low + offset,
  } as const;
  const last = term.offset + term.scale * Math.max(0, count - 1);
  if (Math.max(Math.abs(term.offset), Math.abs(last)) >= INT_LIMIT)
    throw new Obstacle('a subscript overflows', false);
  if (subscript.kind === 'loop') return term;
  return { kind: 'inner', range, indices: IndexSet.interval(0, count).image(term.scale, term.offset) };
}

/** The values that a subscript takes in some iterations. Undefined for a free one. */
function valuesOf(subscript: BoundSubscript, iterations: Region): IndexSet | undefined {
  if (subscript.kind === 'free') return undefined;
  if (subscript.kind === 'inner') return subscript.indices;
  return iterations[subscript.dimension].image(subscript.scale, subscript.offset);
}

/** All that an access may reach in some iterations. Undefined if that is nothing. */
export function footprint({ subscripts, operand, repeats }: Access, iterations: Region): Region | undefined {
  const { shape } = operand.geometry.layout;
  const region = subscripts.map(
    (subscript, d) => valuesOf(subscript, iterations)?.clip(0, shape[d]) ?? IndexSet.interval(0, shape[d]),
  );
  return repeats === 0 || isEmptyRegion(region) ? undefined : region;
}

/** How often an exact access reaches a part of its footprint, in some iterations. */
export function countReads(nest: Nest, access: Access, iterations: Region, elements: Region): number {
  const { subscripts, reference } = access;
  const loops = iterations.map((set) => set.size);
  const inner = reference.within.map((range) => nest.innerDomains[range].count);
  for (let d = 0; d < subscripts.length; d++) {
    const subscript = subscripts[d];
    if (subscript.kind === 'inner') inner[reference.within.indexOf(subscript.range)] = elements[d].size;
    else if (subscript.kind === 'affine' && subscript.scale !== 0)
      loops[subscript.dimension] = elements[d].size;
  }
  return product(loops) * product(inner);
}

function bindReference(id: number, operands: readonly Operand[], nest: Omit<Nest, 'accesses'>): Access {
  const operand = operands[id];
  const reference = nest.plan.references[id];
  const subscripts = reference.subscripts.map((subscript) => bindSubscript(subscript, nest));
  const repeats = product(reference.within.map((range) => nest.innerDomains[range].count));
  const all = wholeRegion(nest.counts);
  const inBounds = subscripts.every((subscript, d) => {
    const values = valuesOf(subscript, all);
    return !values || repeats === 0 || (values.low >= 0 && values.high <= operand.geometry.layout.shape[d]);
  });
  if (!inBounds && !reference.guarded) throw new Obstacle('$0 goes out of bounds', false, [id]);
  const isAffine = subscripts.every(({ kind }) => kind !== 'free');
  const isExact = isAffine && !reference.guarded;
  const afterStore = reference.storesBefore.some((store) => operands[store] === operand);
  const mayStray = !inBounds || Boolean(reference.view?.mayBeLeft);
  const isSafe = isAffine && !mayStray;
  return { id, reference, operand, subscripts, repeats, afterStore, isExact, isSafe, mayStray };
}

/** `operands` has an entry for each reference. The nest is not empty. Throws an `Obstacle`. */
export function bindNest(plan: Plan, invariants: readonly unknown[], operands: readonly Operand[]): Nest {
  const bindRange = (range: PlanRange) => {
    const domain = domainOf(range, invariants);
    if (!domain) throw new Obstacle(`the step of ${range.name} is not positive`, false);
    if (domain.count >= INT_LIMIT) throw new Obstacle(`${range.name} takes too many values`, false);
    return domain;
  };
  const domains = plan.ranges.map(bindRange);
  const counts = domains.map(({ count }) => count);
  const nest = { plan, invariants, domains, counts, innerDomains: plan.innerRanges.map(bindRange) };
  return { ...nest, accesses: operands.map((_, id) => bindReference(id, operands, nest)) };
}

/** The accesses of each operand, in source order. */
export function byOperand(accesses: readonly Access[]): Map<Operand, Access[]> {
  return groupBy(accesses, (access) => access.operand);
}

export function groupBy<T, K>(items: readonly T[], keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** The indices of the nest along which an access moves in a known way. */
export function rangesOf({ subscripts }: Access): number[] {
  const ranges: number[] = [];
  for (const subscript of subscripts)
    if (subscript.kind === 'affine' && subscript.scale !== 0) ranges.push(subscript.dimension);
  return ranges;
}
