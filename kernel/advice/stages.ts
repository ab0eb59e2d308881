/** The grids that the processors can form. */
import { product } from '../../runtime/layout/integer.ts';
import type { ProcessorSet } from '../../runtime/layout/processors.ts';
import type { Stage } from './choices.ts';

const MOST_AXES = 3;
/** For each rank, the most nearly square are tried. */
const MOST_SHAPES = 5;

export interface Setting {
  readonly stage: Stage;
  /** Those of its grids that no earlier setting has. */
  readonly grids: readonly (readonly number[])[];
}

/** Each way to write `count` as `rank` factors above 1, larger ones first. */
function factorisations(count: number, rank: number, largest = count): number[][] {
  if (rank === 1) return count > 1 && count <= largest ? [[count]] : [];
  const found: number[][] = [];
  for (let factor = 2; factor <= Math.min(largest, count / 2); factor++) {
    if (count % factor === 0)
      found.push(...factorisations(count / factor, rank - 1, factor).map((rest) => [factor, ...rest]));
  }
  return found;
}

/**
 * The processors as they are, and then with `mayReshape` each other shape that `%processors` could give them.
 * Declared processors keep their shape, and the largest array of them is used.
 */
export function settingsOf(processors: ProcessorSet, largestRank: number, mayReshape: boolean): Setting[] {
  if (processors.declarations.length > 0) {
    const { name, shape } = processors.declarations.reduce((a, b) =>
      product(b.shape) > product(a.shape) ? b : a,
    );
    return product(shape) > 1
      ? [{ stage: { processors, target: name, grids: [shape] }, grids: [shape] }]
      : [];
  }
  const ranks = Array.from({ length: Math.min(MOST_AXES, largestRank) }, (_, k) => k + 1);
  const stageOn = (set: ProcessorSet): Stage => ({
    processors: set,
    target: 'P',
    grids: ranks.map((rank) => set.whole(rank).shape).filter((grid) => !grid.includes(1)),
  });
  const present = stageOn(processors);
  const known = present.grids.map((grid) => `${grid.toSorted((a, b) => b - a)}`);
  const others = ranks
    .flatMap((rank) => (mayReshape ? factorisations(processors.count, rank).slice(0, MOST_SHAPES) : []))
    .filter((grid) => !known.includes(`${grid}`))
    .map((grid) => ({ stage: { ...stageOn(processors.resized(grid)), reshape: grid }, grids: [grid] }));
  return present.grids.length > 0 ? [{ stage: present, grids: present.grids }, ...others] : [];
}
