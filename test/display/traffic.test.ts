import fc from 'fast-check';
import { expect, it } from 'vitest';
import { trafficMatrix, trafficSites, trafficTotal } from '../../kernel/display/index.ts';
import { processorColour } from '../../kernel/display/palette.ts';
import { draw, luminance, numberIn, range, rowsOf } from './reading.ts';
import { siteOf, trafficOf } from './samples.ts';

const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);

/** The processors of `P3` or `P64–P127`. */
function members(name: string): number[] {
  const [first, last = first] = name.match(/\d+/g)!.map(Number);
  return range(first, last + 1);
}

const ring = trafficOf(3, (from, to) => (to === (from + 1) % 3 ? 1000 * (from + 1) : 0));

it('has in each cell of the matrix the sum over its senders and receivers', async () => {
  const counts = fc.oneof(fc.integer({ min: 3, max: 20 }), fc.integer({ min: 60, max: 300 }));
  const property = fc.asyncProperty(counts, fc.integer({ min: 2, max: 40 }), async (processors, stride) => {
    const bytes = (from: number, to: number) =>
      from !== to && (to === 0 || (3 * from + to) % (stride + processors) < 2) ? 8 * (from + 2 * to) : 0;
    const traffic = trafficOf(processors, bytes);
    const marks = await draw(trafficMatrix(traffic));
    const cells = marks('cells');
    for (const { tooltip } of cells) {
      const sizes = members(tooltip.From).flatMap((from) => members(tooltip.To).map((to) => bytes(from, to)));
      expect([tooltip.Bytes, tooltip.Messages].map(numberIn)).toEqual([
        sum(sizes),
        sizes.filter(Boolean).length,
      ]);
    }
    expect(sum(cells.map(({ tooltip }) => numberIn(tooltip.Bytes)))).toBe(traffic.bytes);
    const bars = marks('boxes').flatMap(({ tooltip }) => [
      ...String(tooltip).matchAll(/(.*) (sent|received) (\S+)/g),
    ]);
    expect(bars.length > 0).toBe(processors > 12);
    for (const [, name, verb, amount] of bars) {
      const pairs = traffic.pairs.filter((pair) =>
        members(name).includes(verb === 'sent' ? pair.from : pair.to),
      );
      expect(numberIn(amount)).toBe(sum(pairs.map((pair) => pair.bytes)));
    }
  });
  await fc.assert(property, { seed: 4, numRuns: 20 });
});

it('puts senders in rows and receivers in columns, beside their colours and totals', async () => {
  const marks = await draw(trafficMatrix(ring));
  const cell = marks('cells').find(({ tooltip }) => tooltip.From === 'P1')!;
  const inRow = ({ y }: { y: number }) => y >= cell.y && y < cell.y + cell.height;
  const inColumn = ({ x }: { x: number }) => x >= cell.x && x < cell.x + cell.width;
  const figures = marks('labels').filter(({ text }) => /\d/.test(text));
  expect(figures.filter(inRow).map(({ text }) => text)).toEqual(['P1', '2 kB']);
  expect(figures.filter(inColumn).map(({ text }) => text)).toEqual(['P2', '2 kB']);
  expect(marks('boxes').find(inRow)!.fill).toBe(processorColour(1));
  expect(marks('boxes').find(inColumn)!.fill).toBe(processorColour(2));
});

it('makes more traffic darker on a light theme, and lighter on a dark one', async () => {
  const shades = async (background: string) =>
    (await draw(trafficMatrix(ring), background))('cells').map(({ fill }) => luminance(fill));
  const [onLight, onDark] = [await shades('white'), await shades('#333')];
  expect(new Set([...onLight, ...onDark]).size).toBe(6);
  expect(onLight).toEqual(onLight.toSorted((a, b) => b - a));
  expect(onDark).toEqual(onDark.toSorted((a, b) => a - b));
});

it('has a text form in bytes and in messages', () => {
  expect(trafficMatrix(ring).data['text/plain'].split('\n')).toEqual([
    'Bytes from sender to receiver',
    'From \\ To     P0     P1     P2   Sent',
    'P0             ·  1,000      ·  1,000',
    'P1             ·      ·  2,000  2,000',
    'P2         3,000      ·      ·  3,000',
    'Received   3,000  1,000  2,000  6,000',
  ]);
  expect(trafficMatrix(ring, 'messages').data['text/plain']).toMatch(/^Messages[^]*Received +1 +1 +1 +3$/);
});

it('lists the heaviest pairs as the text form of a large matrix', () => {
  const text = trafficMatrix(trafficOf(40, (from, to) => (to === 7 ? ((from * 17) % 40) + 1 : 0))).data[
    'text/plain'
  ];
  expect([...text.matchAll(/^P.* (\d+)$/gm)].map(([, bytes]) => Number(bytes))).toEqual(
    range(24, 40).reverse(),
  );
  expect(text).toContain('Not listed: 23 pairs');
});

it('gives the total in one line', () => {
  expect(trafficTotal(ring).data['text/plain']).toBe('Moved 6 kB in 3 messages (6,000 bytes).');
  expect(trafficMatrix(trafficOf(4, () => 0)).data['text/plain']).toBe('Nothing moved between processors.');
});

it('keeps the heaviest expressions in source order, and accounts for the rest', () => {
  const sites = range(1, 51).map((line) => siteOf(line, `a[${line}]`, line % 5 === 0 ? 1 : 100));
  const output = trafficSites(trafficOf(2, (from) => (from === 0 ? 32_080 : 0), sites));
  const rows = rowsOf(output);
  expect(rows.slice(0, -1).map((row) => row.Where)).toEqual(
    range(1, 51).flatMap((line) => (line % 5 === 0 ? [] : [`In[1]:${line}:5`])),
  );
  expect(rows[0]).toMatchObject({ Expression: 'a[1]', Why: 'fetch', Elements: '100', Bytes: '800 B' });
  expect(rows.at(-1)).toMatchObject({ Where: 'Total', Elements: '4,010', Messages: '1', Bytes: '32.1 kB' });
  expect(output.data['text/plain']).toContain('Not listed: 10 lighter expressions, with 80 B in all.');
});

it('separates remote reads, elements and messages, names the pattern, and gives the effort', () => {
  const traffic = trafficOf(2, (from) => 80 * from, [{ ...siteOf(2, 'a[i+1]', 10), pattern: 'transpose' }]);
  const effort = {
    ...traffic.effort,
    depth: 2,
    barriers: 1,
    scheduleBuilds: 1,
    scheduleHits: 1999,
    ownerTests: 7,
  };
  expect(trafficSites({ ...traffic, effort }).data['text/plain'].split('\n')).toEqual([
    'Traffic by source expression',
    'Where      Expression  Why    Pattern    Remote reads  Elements  Messages  Bytes',
    'In[1]:2:5  a[i+1]      fetch  transpose            30        10         1   80 B',
    'Total                                              30        10         1   80 B',
    'Message depth 2; 1 barrier; 1 schedule build; 1,999 schedule hits; 7 owner tests.',
  ]);
  const idle = trafficOf(2, () => 0);
  expect(trafficSites(idle).data['text/plain']).toBe('Nothing moved between processors.');
  expect(trafficSites({ ...idle, effort }).data['text/plain']).toMatch(/^Nothing moved.*\n.*7 owner tests.$/);
});

it('shows a message without payload', async () => {
  const requests = {
    ...trafficOf(2, () => 0),
    messages: 3,
    pairs: [{ from: 1, to: 0, messages: 3, bytes: 0 }],
  };
  expect(trafficMatrix(requests).data['text/plain']).toMatch(/^P1 +0 +· +0$/m);
  expect((await draw(trafficMatrix(requests)))('figures').map(({ text }) => text)).toEqual(['0 B']);
});
