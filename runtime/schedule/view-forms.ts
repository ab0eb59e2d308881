/** A loop over views is scheduled as the same loop over their bases. This finds the form that that loop has. */
import type { SparArray } from '../array/spar-array.ts';
import { baseOf, sharesBase } from '../array/view.ts';
import { domainOf, Obstacle } from './nest.ts';
import type { Plan, Reference, Subscript, ViewForm } from './plan.ts';
import { countIterations } from './preparation.ts';

/** Whether a subscript stays below `extent` in every iteration. Undefined if only running the loop would tell. */
function staysWithin(
  plan: Plan,
  subscript: Subscript,
  extent: number,
  invariants: readonly unknown[],
): boolean | undefined {
  if (subscript.kind === 'free') return undefined;
  const offset = invariants[subscript.offset] as number;
  const isInside = (index: number) => index >= 0 && index < extent;
  if (subscript.kind === 'fixed') return isInside(offset);
  const range = (subscript.kind === 'loop' ? plan.ranges : plan.innerRanges)[subscript.range];
  const domain = domainOf(range, invariants);
  if (!domain?.count) return undefined;
  const scale = invariants[subscript.scale] as number;
  const ends = [domain.low, domain.low + domain.step * (domain.count - 1)];
  return ends.every((index) => isInside(scale * index + offset));
}

function isAlwaysMade(plan: Plan, { guarded, within }: Reference, invariants: readonly unknown[]): boolean {
  return !guarded && within.every((range) => domainOf(plan.innerRanges[range], invariants)?.count);
}

/** An array statement reads the old values, which inside a kernel it can only do for itself. */
function findOverlap({ references }: Plan, arrays: readonly SparArray[]): Obstacle | undefined {
  for (const [store, { writes }] of references.entries()) {
    const load = references.findIndex(
      (other, k) => writes && !other.writes && sharesBase(arrays[store], arrays[k]),
    );
    if (load >= 0)
      return new Obstacle('$0 and $1 have one base, and may overlap in an array statement', false, [
        store,
        load,
      ]);
  }
  return undefined;
}

/**
 * For each reference that goes through a view, its form. Undefined if the loop has no view, and also if it has no
 * iterations or cannot start.
 */
export function viewForms(
  plan: Plan,
  invariants: readonly unknown[],
): (ViewForm | undefined)[] | Obstacle | undefined {
  const { references } = plan;
  if (!references.some(({ array }) => (invariants[array] as SparArray | null)?.view)) return undefined;
  const arrays = references.map(({ array }) => invariants[array] as SparArray);
  if (arrays.some((array) => !array || array.view?.isWhole === false)) return undefined;
  if (!(countIterations(plan, invariants) > 0)) return undefined;
  const overlap = plan.hasArrayStatement && findOverlap(plan, arrays);
  if (overlap) return overlap;

  const forms: (ViewForm | undefined)[] = [];
  for (const [id, reference] of references.entries()) {
    const { view, shape } = arrays[id];
    const inside =
      view && reference.subscripts.map((each, k) => staysWithin(plan, each, shape[k], invariants));
    if (inside?.includes(false) && isAlwaysMade(plan, reference, invariants))
      return new Obstacle('$0 goes out of bounds', false, [id]);
    forms.push(
      view && {
        baseRank: baseOf(arrays[id]).shape.length,
        targets: view.map.isAffine ? view.map.moves.map(({ dimension }) => dimension) : undefined,
        checked: inside!.map((isInside) => !isInside),
      },
    );
  }
  return forms;
}
