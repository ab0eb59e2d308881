import { PNG } from 'pngjs';
import { describe, expect, it } from 'vitest';
import * as display from '../../kernel/display/index.ts';
import { type Output, ownershipMap, VEGA_LITE, whole, withPicture } from '../../kernel/display/index.ts';
import { processorColour } from '../../kernel/display/palette.ts';
import { draw, range, rowsOf } from './reading.ts';
import { all, block, cyclic, placed, siteOf, trafficOf } from './samples.ts';

async function expectSmall(output: Output): Promise<void> {
  const sent = await withPicture(output);
  expect(Buffer.byteLength(JSON.stringify(sent))).toBeLessThan(200_000);
  const forms = VEGA_LITE in sent.data ? [VEGA_LITE, 'image/png'] : ['text/html'];
  expect(Object.keys(sent.data).sort()).toEqual([...forms, 'text/plain'].sort());
}

describe('an output stays under 200 kB, in all its forms', () => {
  const huge = [10_000, 10_000];
  const arrays = {
    'cyclic on 2x2': placed(huge, [2, 2], [cyclic(0), cyclic(1)]),
    'cyclic on 64x64': placed(huge, [64, 64], [cyclic(0), cyclic(1)]),
    'blocks on 64x64': placed(huge, [64, 64], [block(0), block(1)]),
    'as many blocks as can be drawn': placed(huge, [4, 4], [cyclic(0, 157), cyclic(1, 157)]),
    'as many replicated blocks as can be drawn': placed(
      huge,
      [2, 2, 4],
      [cyclic(0, 157), cyclic(1, 157), all],
    ),
    'as many numbered cells as can be drawn': placed([32, 32], [8, 8], [cyclic(0), cyclic(1)]),
    'replicated on 4,096': placed(huge, [16, 16, 16], [cyclic(0, 3), all, cyclic(1, 7)]),
    'a vector on 4,096': placed([2 ** 31 - 1], [4096], [cyclic(0, 5, 3)]),
    'rank 4 on 4,096': placed(
      [200, 200, 200, 200],
      [8, 8, 8, 8],
      [0, 1, 2, 3].map((d) => cyclic(d)),
    ),
  };

  it.each(Object.entries(arrays))('%s', async (_, array) => {
    await expectSmall(display.placementTable(array));
    await expectSmall(display.valuesTable(array, () => '"'.repeat(1000)));
    await expectSmall(ownershipMap([whole(array)]));
  });

  it.each([2, 4, 16])('%i arrays in one heatmap', async (count) => {
    await expectSmall(ownershipMap(range(0, count).map((k) => whole(Object.values(arrays)[(k + 3) % 9]))));
  });

  it.each([12, 64, 4096])('traffic among %i processors', async (processors) => {
    const isUsed = (from: number, to: number) => processors < 100 || (from % 29 === 0 && to % 31 === 0);
    const sites = range(1, 2000).map((line) => siteOf(line, '<'.repeat(500), line));
    const bytes = (from: number, to: number) =>
      isUsed(from, to) ? 1 + (((from + 7) * (to + 3) ** 2 * 7919) % 1e9) : 0;
    const traffic = trafficOf(processors, bytes, sites);
    await expectSmall(display.trafficMatrix(traffic));
    await expectSmall(display.trafficSites(traffic));
  });
});

it('draws in the PNG what the chart has', async () => {
  const output = await withPicture(ownershipMap([whole(placed([300, 100], [2], [block(0, 200)]))]));
  const { data } = PNG.sync.read(Buffer.from(output.data['image/png']!, 'base64'));
  const area = (processor: number) =>
    range(0, data.length, 4).filter(
      (at) => `#${data.toString('hex', at, at + 3)}` === processorColour(processor),
    ).length;
  expect(area(0) / area(1)).toBeCloseTo(2, 1);
});

describe("a user's text stays text", () => {
  const texts = [
    '<img src=x onerror="f()">',
    'a[\'"]&amp; $x$',
    '</text></svg>',
    "'+datum.x+'",
    'x,y 한글 😀',
  ];

  it.each(texts)('%s', async (text) => {
    const array = { ...placed([2], [2], [block(0)], text), placement: text };
    const values = display.valuesTable(array, () => text);
    const sites = display.trafficSites(trafficOf(2, () => 8, [siteOf(1, text, 1, text)]));
    expect(rowsOf(values)).toEqual([{ 0: text, 1: text }]);
    expect(rowsOf(sites)[0]).toMatchObject({ Where: `${text}:1:5`, Expression: text });
    for (const { data } of [values, sites, display.placementTable(array)]) {
      expect(
        data['text/html']!.replace(/<\/?(div|b|code|span|table|thead|tbody|tr|th|td)\b/g, ''),
      ).not.toContain('<');
    }
    const chart = ownershipMap([whole(array)]);
    expect((await draw(chart))('labels').filter((label) => label.text === text)).toHaveLength(2);
    await expectSmall(chart);
  });

  it('spells out control characters', async () => {
    const array = placed([1], [2], [block(0)], 'a\0\ud800');
    expect(rowsOf(display.valuesTable(array, () => '\n\x1b[0m\u202e'))).toEqual([
      { 0: '\\n\\u001b[0m\\u202e' },
    ]);
    await expectSmall(ownershipMap([whole(array)]));
  });
});
