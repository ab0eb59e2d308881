import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DisplayError, ownershipMap, parseSelections, whole } from '../../kernel/display/index.ts';
import { processorColour } from '../../kernel/display/palette.ts';
import { type Case, cases, holdersOf, snapshotOf } from './random-arrays.ts';
import { crossed, draw, expand, type Mark, range } from './reading.ts';
import { all, block, cyclic, placed } from './samples.ts';

const indicesOf = (cell: Mark) => crossed(cell.tooltip.Indices.slice(1, -1).split(', ').map(expand));

function namesHolders(text: string, holders: number[], processors: number): boolean {
  if (text === 'all') return holders.length === processors;
  const [first, last] = text.split('–').map(Number);
  if (last !== undefined) return range(first, last + 1).join() === holders.join();
  return new RegExp(`^${text.replace('…', '.+')}$`).test(holders.join());
}

const overlap = (a: Mark, b: Mark) =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

async function expectTrueMap(sample: Case, subscripts: string[]): Promise<void> {
  const output = ownershipMap(parseSelections(`A[${subscripts}]`, () => snapshotOf(sample)));
  const cells = (await draw(output))('cells');
  const processors = sample.grid.reduce((a, b) => a * b);
  const wrong = cells.flatMap((cell) =>
    indicesOf(cell).filter((index) => {
      const holders = holdersOf(sample, index);
      return (
        cell.fill !== processorColour(holders[0]) ||
        !namesHolders(cell.tooltip.Processor, holders, processors)
      );
    }),
  );
  expect(wrong).toEqual([]);
  expect(
    cells.filter((a, k) => a.width < 3 || a.height < 3 || cells.some((b, m) => m < k && overlap(a, b))),
  ).toEqual([]);

  const drawn = cells.flatMap(indicesOf).map(String);
  const selected = new Set(crossed(subscripts.map(expand)).map(String));
  expect(new Set(drawn).size).toBe(drawn.length);
  expect(drawn.filter((index) => !selected.has(index))).toEqual([]);
  // The notes tell when something is left out, and only then.
  expect(/not drawn|repeat every/.test(output.data['text/plain'])).toBe(drawn.length < selected.size);
}

describe('against brute force', () => {
  it('draws each element in the colour of its owner, under a true tooltip', async () => {
    const property = fc.asyncProperty(cases, (sample) =>
      expectTrueMap(
        sample,
        sample.shape.map((extent) => `0:${extent}`),
      ),
    );
    await fc.assert(property, { seed: 2, numRuns: 80 });
  });

  it('draws slices', async () => {
    const subscript = (extent: number) =>
      fc.oneof(
        fc.nat(extent - 1).map(String),
        fc
          .tuple(fc.nat(extent - 1), fc.integer({ min: 1, max: 4 }))
          .map(([low, step]) => `${low}:${extent}:${step}`),
      );
    const sliced = cases.chain((sample) =>
      fc.tuple(fc.constant(sample), fc.tuple(...sample.shape.map(subscript))),
    );
    const property = fc.asyncProperty(sliced, ([sample, subscripts]) => expectTrueMap(sample, subscripts));
    await fc.assert(property, { seed: 3, numRuns: 60 });
  });
});

it('writes the owner in each cell of a small array, with rows running down', async () => {
  const marks = await draw(ownershipMap([whole(placed([2, 4], [2, 2], [block(0), cyclic(1)]))]));
  const inReadingOrder = marks('owners').toSorted((a, b) => a.y - b.y || a.x - b.x);
  expect(inReadingOrder.map((mark) => mark.text).join('')).toBe('01012323');
  expect(marks('hatch')).toEqual([]);
});

it('hatches replicas in the colours of their other holders', async () => {
  const marks = await draw(ownershipMap([whole(placed([8], [2, 3], [block(0), all]))]));
  const strokes = (indices: string) =>
    new Set(marks('hatch').flatMap((line) => (line.tooltip.Indices === indices ? [line.stroke] : [])));
  expect(strokes('[0:4]')).toEqual(new Set([1, 2].map(processorColour)));
  expect(strokes('[4:8]')).toEqual(new Set([4, 5].map(processorColour)));
  expect(marks('owners').map((mark) => mark.text)).toEqual(['0–2', '3–5']);
});

it('puts two matrices side by side, with their rows level', async () => {
  const arrays = [
    { ...placed([4, 4], [4], [block(0)]), placement: '(lambda (i j) P[(block i)])' },
    placed([4, 4], [4], [block(1)], 'B'),
  ];
  const cells = (await draw(ownershipMap(arrays.map(whole))))('cells');
  const [a, b] = cells.filter((cell) => cell.tooltip.Indices === '[3, 0]');
  expect(b.y).toBe(a.y);
  expect(b.x).toBeGreaterThan(a.x + 4 * a.width);
});

it('says so of an array without elements', () => {
  expect(ownershipMap([whole(placed([0, 3], [4], [block(1)]))]).data['text/plain']).toBe(
    'A: no elements to draw.',
  );
});

it.each([
  ['A[1]', 'A has rank 2, but is given 1 subscript'],
  ['A[4,:]', '4 is out of bounds for dimension 0 of A, of extent 4'],
  ['A[:,-1:3]', '-1:3 is out of bounds for dimension 1 of A, of extent 6'],
  ['A[0:4:0,:]', 'the step of 0:4:0 must be positive'],
  ['A[i,:]', "'i' is no subscript"],
  ['A[1,2', "expected an array's name"],
  ['', 'name at least one array'],
  ['A '.repeat(17), 'at most 16 arrays'],
])('rejects %j', (text, message) => {
  const show = () => ownershipMap(parseSelections(text, () => placed([4, 6], [4], [block(0)])));
  expect(show).toThrow(DisplayError);
  expect(show).toThrow(message);
});
