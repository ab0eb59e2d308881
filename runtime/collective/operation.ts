/** What a collective or a move between meshes does, in terms of indices alone. */
import type { SparArray } from '../array/spar-array.ts';
import { product, unravel, upTo } from '../layout/integer.ts';
import type { AffineTerm } from '../layout/layout.ts';
import { roundsByOrder } from '../schedule/combine.ts';
import type { Combine } from '../schedule/plan.ts';

/**
 * A box of positions, each of which pairs an element of the source with one of the target. There is a term for each
 * dimension of those arrays. A dimension of the box that the source ignores spreads, and one that the target ignores
 * folds.
 */
export interface Link {
  readonly counts: readonly number[];
  readonly source: readonly AffineTerm[];
  readonly target: readonly AffineTerm[];
}

export const SEARCHES = ['min', 'max', 'minabs', 'maxabs'] as const;

export type Fold =
  | { readonly kind: 'reduce'; readonly by: Combine }
  | { readonly kind: 'search'; readonly by: (typeof SEARCHES)[number]; readonly axis: number };

/** All old values are read before any is written. */
export interface Operation {
  /** Its pattern in the ledger. */
  readonly label: string;
  readonly source: SparArray;
  readonly target: SparArray;
  /** No two write one element. A fold has at most one. */
  readonly links: readonly Link[];
  readonly fold?: Fold;
}

/** Whether the layout decides how its result is rounded. */
export function rounds({ fold, source }: Operation): boolean {
  return roundsByOrder(fold?.by, source.element.planes);
}

export function along(dimension: number, offset = 0, scale = 1): AffineTerm {
  return { dimension, scale, offset };
}

export function fixedAt(offset: number): AffineTerm {
  return { dimension: 0, scale: 0, offset };
}

export function identity(shape: readonly number[]): AffineTerm[] {
  return shape.map((_, dimension) => along(dimension));
}

export function uses(terms: readonly AffineTerm[], dimension: number): boolean {
  return terms.some((term) => term.scale !== 0 && term.dimension === dimension);
}

/** Shows each element that one side of a link has, once. */
export function forEachElement(
  { counts }: Link,
  terms: readonly AffineTerm[],
  see: (index: number[]) => void,
): void {
  const box = counts.map((count, d) => (uses(terms, d) ? count : 1));
  const position = upTo(box.length);
  for (let k = 0, size = product(box); k < size; k++) {
    unravel(k, box, position);
    see(terms.map(({ dimension, scale, offset }) => scale * position[dimension] + offset));
  }
}

/** Shows what an operation reads, and then what it writes. */
export function forEachAccess(
  { source, target, links }: Operation,
  see: (array: SparArray, index: number[], writes: boolean) => void,
): void {
  for (const link of links)
    if (!link.counts.includes(0)) forEachElement(link, link.source, (index) => see(source, index, false));
  for (const link of links) forEachElement(link, link.target, (index) => see(target, index, true));
}
