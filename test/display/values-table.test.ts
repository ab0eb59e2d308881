import fc from 'fast-check';
import { expect, it } from 'vitest';
import { valuesTable } from '../../kernel/display/index.ts';
import { processorTint } from '../../kernel/display/palette.ts';
import { cases, holdersOf, snapshotOf } from './random-arrays.ts';
import { rowsOf } from './reading.ts';
import { block, placed } from './samples.ts';

it('tints each value with the colour of its owner', () => {
  const distributed = cases.filter((sample) => !snapshotOf(sample).layout.isEverywhere);
  const property = fc.property(distributed, (sample) => {
    const html = valuesTable(snapshotOf(sample), (index) => `at ${index}`).data['text/html']!;
    const cells = [...html.matchAll(/<td style="([^"]*)"[^>]*><code[^>]*>at ([\d,]+)/g)];
    expect(cells.at(-1)![2]).toBe(sample.shape.map((extent) => extent - 1).join());
    const wrong = cells.filter(
      ([, style, index]) =>
        !style.includes(processorTint(holdersOf(sample, index.split(',').map(Number))[0])),
    );
    expect(wrong).toEqual([]);
  });
  fc.assert(property, { seed: 5, numRuns: 100 });
});

it('shows the corners of a large array under their indices, and reads little else', () => {
  let reads = 0;
  const rows = rowsOf(
    valuesTable(placed([10_000, 9000], [4], [block(0)]), (index) => (reads++, index.join('/'))),
  );
  expect(rows[0]).toMatchObject({ '': '0', 0: '0/0', 8999: '0/8999' });
  expect(rows.at(-1)).toMatchObject({ '': '9999', 0: '9999/0', 8999: '9999/8999' });
  expect(reads).toBeLessThan(300);
});
