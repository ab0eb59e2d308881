import { describe, expect, test } from 'vitest';
import { upTo } from '../../runtime/layout/integer.ts';
import type { Layout } from '../../runtime/layout/layout.ts';
import { layOut, layOutIterations, type AxisRule } from '../../runtime/layout/placement.ts';
import { ProcessorSet, squarestGrid } from '../../runtime/layout/processors.ts';

const rule = (
  kind: 'block' | 'cyclic',
  scale: number,
  offset: number,
  size?: number,
  dimension = 0,
): AxisRule => ({ kind, dimension, scale, offset, size });
const on = (...axes: AxisRule[]) => ({ target: 'P', axes, text: '' });
const loads = (layout: Layout) => upTo(layout.processors).map((p) => layout.elementsOn(p));

/** The values of `i :- low:high:step` that each processor runs. */
function iterations(axis: AxisRule, processors: number, low: number, high: number, step = 1): number[][] {
  const domain = { low, step, count: Math.ceil((high - low) / step), bound: high };
  const work = layOutIterations(on(axis), [domain], ProcessorSet.grid([processors]));
  return upTo(processors).map((p) => Array.from(work.regionOf(p)?.[0] ?? [], (t) => low + step * t));
}

describe('published values', () => {
  test('Offner and others: a strided loop over an offset block and block-cyclic array', () => {
    expect(iterations(rule('block', 1, 3, 10), 5, 0, 46, 3).slice(2, 4)).toEqual([
      [18, 21, 24],
      [27, 30, 33, 36],
    ]);
    expect(iterations(rule('cyclic', 1, 3, 5), 5, 0, 46, 3)).toEqual([
      [0, 24],
      [3, 6, 27, 30],
      [9, 33, 36],
      [12, 15, 39],
      [18, 21, 42, 45],
    ]);
  });

  test('Offner and others: uneven and empty blocks', () => {
    const blocks = on(rule('block', 1, 0), rule('block', 1, 0, undefined, 1));
    expect(loads(layOut(blocks, [5, 5], ProcessorSet.grid([2, 2])))).toEqual([9, 6, 6, 4]);
    expect(loads(layOut(blocks, [50, 50], ProcessorSet.grid([16]))).slice(-5)).toEqual([
      143, 143, 143, 143, 121,
    ]);
    expect(loads(layOut(on(rule('block', 1, 0)), [9], ProcessorSet.grid([4])))).toEqual([3, 3, 3, 0]);
  });

  test('Offner and others: default grids', () => {
    const grids = [
      [60, 2],
      [60, 3],
      [68, 3],
      [64, 2],
      [65, 2],
    ].map(([count, rank]) => squarestGrid(count, rank));
    expect(grids).toEqual([
      [10, 6],
      [5, 4, 3],
      [17, 2, 2],
      [8, 8],
      [13, 5],
    ]);
  });

  test('Paalvast and others: iteration sets', () => {
    expect(iterations(rule('block', 2, 1, 5), 4, 0, 10)).toEqual([
      [0, 1],
      [2, 3, 4],
      [5, 6],
      [7, 8, 9],
    ]);
    expect(iterations(rule('block', -1, 19, 5), 4, 0, 20).map(([first]) => first)).toEqual([15, 10, 5, 0]);
    expect(iterations(rule('cyclic', 3, 1), 4, 0, 10)).toEqual([
      [1, 5, 9],
      [0, 4, 8],
      [3, 7],
      [2, 6],
    ]);
    expect(iterations(rule('cyclic', 2, 1), 4, 0, 10)).toEqual([[], [0, 2, 4, 6, 8], [], [1, 3, 5, 7, 9]]);
    expect(iterations(rule('cyclic', 1, 0), 4, 2, 10)).toEqual([
      [4, 8],
      [5, 9],
      [2, 6],
      [3, 7],
    ]);
  });

  test('Miyoshi and others: narrowed bounds', () => {
    expect(iterations(rule('cyclic', 1, 0, 2), 4, 3, 21)[1]).toEqual([3, 10, 11, 18, 19]);
  });
});
