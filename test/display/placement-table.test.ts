import fc from 'fast-check';
import { expect, it } from 'vitest';
import { placementTable } from '../../kernel/display/index.ts';
import { cases, holdersOf, snapshotOf } from './random-arrays.ts';
import { crossed, expand, numberIn, range, rowsOf } from './reading.ts';
import { all, block, cyclic, placed } from './samples.ts';

function expectIndices(text: string, members: number[]): void {
  const parts = text.replace(/[{}]/g, '').split(', ');
  const gap = parts.findIndex((part) => part.startsWith('…'));
  if (gap < 0) return expect(parts.flatMap(expand)).toEqual(members);
  const [head, tail] = [parts.slice(0, gap).flatMap(expand), parts.slice(gap + 1).flatMap(expand)];
  expect([head, tail]).toEqual([members.slice(0, head.length), members.slice(-tail.length)]);
  const period = Number(/every (\d+)/.exec(parts[gap])?.[1]);
  if (!period) return;
  const pattern = head.map((index) => index % period);
  expect(range(members[0], members.at(-1)! + 1).filter((i) => pattern.includes(i % period))).toEqual(members);
}

it('lists what brute force gives each processor', () => {
  const property = fc.property(cases, (sample) => {
    const output = placementTable(snapshotOf(sample));
    const rows = rowsOf(output);
    const held = rows.slice(1).map((): number[][] => []);
    for (const index of crossed(sample.shape.map((extent) => range(0, extent)))) {
      for (const holder of holdersOf(sample, index)) held[holder].push(index);
    }
    held.forEach((indices, processor) => {
      const row = rows[processor];
      expect([row.Processor, numberIn(row.Elements)]).toEqual([`P${processor}`, indices.length]);
      if (indices.length === 0) return expect(row.Indices).toBe('nothing');
      const sets = row.Indices.match(/\{.*?\}|[\d:]+/g)!;
      expect(sets).toHaveLength(sample.shape.length);
      sets.forEach((text, d) => expectIndices(text, [...new Set(indices.map((index) => index[d]))]));
    });
    const counts = held.map((indices) => indices.length);
    const total = counts.reduce((a, b) => a + b);
    expect(numberIn(rows.at(-1)!.Elements)).toBe(total);
    const imbalance = Number(/Imbalance ([\d.]+)/.exec(output.data['text/plain'])![1]);
    expect(Math.abs(imbalance - Math.max(...counts) / (total / counts.length))).toBeLessThan(0.0051);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it('has a text form, with uneven and empty parts and the shadow', () => {
  const array = {
    ...placed([5], [4], [block(0)]),
    shadow: [1, 2, 1],
    placement: '(lambda (i) P[(block i)])',
  };
  expect(placementTable(array).data['text/plain'].split('\n')).toEqual([
    'A  double[*], 5 elements  on (lambda (i) P[(block i)])',
    'Processor  Indices  Elements  Bytes  Shadow',
    'P0         [0:2]           2   16 B       1',
    'P1         [2:4]           2   16 B       2',
    'P2         [4]             1    8 B       1',
    'P3         nothing         0    0 B       0',
    'Total                      5   40 B       4',
    'Imbalance 1.60: the fullest processor, P0, holds 60% more than the mean.',
    '1 processor holds nothing.',
  ]);
});

it('names the owner of each replica', () => {
  const rows = rowsOf(placementTable(placed([4], [2, 2], [block(0), all])));
  expect(rows.map((row) => row['Copy of'])).toEqual(['', 'P0', '', 'P2', '']);
});

it('keeps the fullest processor among the rows of a long table', () => {
  const rows = rowsOf(placementTable(placed([4097], [4096], [cyclic(0, 1, 1, 2000)])));
  expect(rows.find((row) => row.Processor === 'P2000')?.Elements).toBe('2');
  expect(rows.at(-1)!.Elements).toBe('4,097');
});
