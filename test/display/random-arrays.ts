/** Random placed arrays, whose holders are worked out element by element from the definition of each subscript. */
import fc from 'fast-check';
import type { ArraySnapshot } from '../../kernel/display/index.ts';
import type { AxisRule } from '../../runtime/layout/placement.ts';
import { crossed, range } from './reading.ts';
import { all, block, cyclic, pinned, placed } from './samples.ts';

export interface Case {
  readonly shape: number[];
  readonly grid: number[];
  readonly axes: AxisRule[];
}

export const snapshotOf = ({ shape, grid, axes }: Case): ArraySnapshot => placed(shape, grid, axes);

function coordinates(rule: AxisRule, extent: number, shape: number[], index: number[]): number[] {
  if (!('dimension' in rule)) return range(0, extent);
  if (rule.kind === 'table') return [rule.coordinates[index[rule.dimension]]];
  const cell = rule.scale * index[rule.dimension] + rule.offset;
  if (rule.kind === 'local') return [cell];
  if (rule.kind === 'cyclic') return [((Math.floor(cell / (rule.size ?? 1)) % extent) + extent) % extent];
  const size = rule.size ?? Math.ceil((Math.abs(rule.scale) * shape[rule.dimension]) / extent);
  return [Math.max(0, Math.min(extent - 1, Math.floor(cell / size)))];
}

export function holdersOf({ shape, grid, axes }: Case, index: number[]): number[] {
  return crossed(axes.map((rule, k) => coordinates(rule, grid[k], shape, index))).map((place) =>
    place.reduce((number, coordinate, k) => number * grid[k] + coordinate, 0),
  );
}

function rules(shape: number[], extent: number): fc.Arbitrary<AxisRule> {
  const dimension = fc.nat(shape.length - 1);
  const affine = fc.tuple(
    dimension,
    fc.option(fc.integer({ min: 1, max: 7 }), { nil: undefined, freq: 2 }),
    fc.constantFrom(1, 1, 1, 2, 3, 5, -1, -2),
    fc.integer({ min: -9, max: 9 }),
  );
  const table = dimension.chain((d) =>
    fc
      .array(fc.nat(extent - 1), { minLength: shape[d], maxLength: shape[d] })
      .map((list): AxisRule => ({ kind: 'table', dimension: d, coordinates: Int32Array.from(list) })),
  );
  return fc.oneof(
    { weight: 3, arbitrary: affine.map((terms) => block(...terms)) },
    { weight: 4, arbitrary: affine.map((terms) => cyclic(...terms)) },
    fc.constant(all),
    fc.nat(extent - 1).map(pinned),
    table,
  );
}

const extents = (rank: number, max: number) =>
  fc.array(fc.integer({ min: 1, max }), { minLength: rank, maxLength: rank });

export const cases: fc.Arbitrary<Case> = fc
  .tuple(
    fc.oneof(extents(1, 400), extents(2, 12), extents(2, 90), extents(3, 9), extents(4, 5)),
    fc.oneof(extents(1, 20), extents(2, 5), extents(3, 3)),
  )
  .chain(([shape, grid]) =>
    fc.tuple(...grid.map((extent) => rules(shape, extent))).map((axes) => ({ shape, grid, axes })),
  );
