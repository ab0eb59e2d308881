/** Runs the iterations of chosen loops in a seeded order. */
import { int, intrinsic, local, read } from '../../compiler/ir/build.ts';
import type { RangeLoop, Statement } from '../../compiler/ir/ir.ts';
import { rewrite } from '../../compiler/ir/walk.ts';
import type { Span } from '../../compiler/source.ts';
import { IntList } from './int-list.ts';
import { NOWHERE, perform, type Transformation } from './one-processor.ts';

/** First lists the iterations, and then runs them from the shuffled list. */
function shuffled(loop: RangeLoop): Statement[] {
  const { ranges, span } = loop;
  const [list, turn, rank] = [local('list', 'ref'), local('turn', 'int'), int(ranges.length)];
  const listing = perform('listIteration', [read(list), ...ranges.map(({ index }) => read(index))]);
  const indices = ranges.map(({ index }, d): Statement => {
    const value = intrinsic('listedIndex', 'int', [read(list), read(turn), int(d)], NOWHERE);
    return { kind: 'declare', variable: index, value };
  });
  const high = intrinsic('shuffleList', 'int', [read(list), rank], NOWHERE);
  return [
    { kind: 'declare', variable: list, value: intrinsic('newList', 'ref', [], NOWHERE) },
    { kind: 'rangeLoop', order: 'source', label: { name: 'listing' }, ranges, body: [listing], span },
    {
      ...loop,
      order: 'source',
      ranges: [{ index: turn, low: int(0), high, step: rank, span }],
      body: [...indices, ...loop.body],
    },
  ];
}

export function shuffling(loops: ReadonlySet<Span>): Transformation {
  const statement = (node: Statement) =>
    node.kind === 'rangeLoop' && node.order === 'any' && loops.has(node.span) ? shuffled(node) : [node];
  return (body) => rewrite(body, { statement });
}

/** A counter through an integer hash, so that neighbouring seeds give unrelated orders. */
function generator(seed: number): (bound: number) => number {
  const mix = (x: number) => {
    x = Math.imul(x ^ (x >>> 16), 0x85ebca6b);
    x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
    return (x ^ (x >>> 16)) >>> 0;
  };
  let state = mix(seed);
  return (bound) => Math.floor((mix((state = (state + 0x9e3779b9) | 0)) / 2 ** 32) * bound);
}

export function shuffleHelpers(seed: number): Record<string, unknown> {
  const below = generator(seed);
  return {
    newList: () => new IntList(),
    listIteration: (list: IntList, ...indices: number[]) => list.push(indices),
    listedIndex: ({ items }: IntList, start: number, dimension: number) => items[start + dimension],
    /** Any order but source order, which has been run already. */
    shuffleList({ items, length }: IntList, rank: number): number {
      for (let isMoved = length <= rank; !isMoved;) {
        for (let k = length / rank - 1; k > 0; k--) {
          const other = below(k + 1);
          isMoved ||= other !== k;
          for (let d = 0; d < rank; d++) {
            const index = items[k * rank + d];
            items[k * rank + d] = items[other * rank + d];
            items[other * rank + d] = index;
          }
        }
      }
      return length;
    },
  };
}
