import { readFileSync } from 'node:fs';
import * as vega from 'vega';
import { compile } from 'vega-lite';
import { describe, expect, it } from 'vitest';
import { withPicture } from '../../kernel/display/index.ts';
import { type Output, OUTPUT_BYTES, VEGA_LITE } from '../../kernel/display/output.ts';
import type { Shown } from '../../kernel/workspace/cell.ts';
import { Screen } from '../../kernel/workspace/screen.ts';
import { packagePath } from '../../runtime/package-root.ts';
import { draw, range } from '../display/reading.ts';
import { TestNotebook } from '../workspace/notebook.ts';

const book = new TestNotebook({ processors: [2, 2] });
const BLOCKS = '<$ on=(lambda (i j) P[(block i), (block j)]) $>';
const CYCLIC = '<$ on=(lambda (i) P[(cyclic i), 0]) $>';

function plot(code: string): Output {
  const { outputs, report } = book.run(code);
  expect(report.traffic.messages).toBe(0);
  return outputs.at(-1)!;
}

async function dataOf(output: Output, layer: string): Promise<Record<string, number>[]> {
  return ((await draw(output))(layer) as unknown as { datum: Record<string, number> }[]).map(
    ({ datum }) => datum,
  );
}

const pairsOf = async (output: Output) => (await dataOf(output, 'points')).map(({ x, y }) => [x, y]);

describe('a line', () => {
  it('has each element of a placed array, a section or a view, and costs no traffic', async () => {
    book.run(`long[] ${CYCLIC} a = new long[9]; foreach (i :- 0:9) a[i] = i * i;`);
    expect(await pairsOf(plot('Plot.line(a);'))).toEqual(range(0, 9).map((i) => [i, i * i]));
    expect(await pairsOf(plot('new Figure().line(a[1:3], a[4:9:4]);'))).toEqual([
      [1, 16],
      [4, 64],
    ]);
    expect((await pairsOf(plot('Plot.line(a.reversed(), "back");')))[0]).toEqual([0, 64]);
  });

  it('has no ticks between indices', async () => {
    const { spec } = compile(plot('Plot.line(new int[] {10, 30, 20});').data[VEGA_LITE]!);
    const svg = await new vega.View(vega.parse(spec), { renderer: 'none' }).toSVG();
    const labels = Array.from(
      svg.matchAll(/<text[^>]*translate\([\d.]+,15\)[^>]*>([^<]*)/g),
      ([, text]) => text,
    );
    expect(labels).toEqual(['0', '1', '2']);
  });

  it('keeps a spike and marks a NaN among a million points', async () => {
    const output = plot(
      `double[] ${CYCLIC} y = new double[1000000]; y[654321] = 5; y[7] = -3; y[300000] = 0 / 0.0; Plot.line(y);`,
    );
    const points = await pairsOf(output);
    expect(points.length).toBeLessThanOrEqual(2000);
    expect(points.filter(([, y]) => y !== 0)).toEqual([
      [7, -3],
      [654_321, 5],
    ]);
    expect(await dataOf(output, 'oddities')).toMatchObject([{ x: 300_000, value: 'NaN' }]);
  });

  it('breaks at what its scale has no place for', async () => {
    const output = plot('new Figure().logarithmic().line(new double[] {1, 2, 1 / 0.0, 3, 0, 4});');
    expect((await dataOf(output, 'points')).map(({ piece }) => piece)).toEqual([0, 0, 1, 2]);
    expect(await dataOf(output, 'oddities')).toMatchObject([
      { x: 2, value: '+∞' },
      { x: 4, value: '≤ 0' },
    ]);
  });
});

it('a histogram counts each value in the bin whose edges enclose it', async () => {
  book.run('double[] h = new double[999]; for (i :- 0:999) h[i] = i * 37 % 101 / 10.0 - 3; h[0] = -1 / 0.0;');
  const values = range(1, 999).map((i) => ((i * 37) % 101) / 10 - 3);
  for (const call of ['Plot.histogram(h);', 'Plot.histogram(h, 7);']) {
    const output = plot(call);
    const bars = await dataOf(output, 'bars');
    const counts = bars.map(
      ({ from, to }, k) => values.filter((v) => v >= from && (v < to || k === bars.length - 1)).length,
    );
    expect(bars.map(({ count }) => count)).toEqual(counts);
    expect(counts.reduce((a, b) => a + b)).toBe(998);
    expect(await dataOf(output, 'oddities')).toMatchObject([{ text: '−∞: 1' }]);
  }
});

it('a scatter plot of many points loses none to its bins', async () => {
  const output = plot(`double[*,*] ${BLOCKS} p = new double[600,500], q = new double[600,500];
    foreach (i :- 0:600, j :- 0:500) { p[i,j] = i; q[i,j] = i < 150 ? 0 : 1; } Plot.scatter(p, q);`);
  const bins = await dataOf(output, 'bins');
  const total = (some: typeof bins) => some.reduce((sum, { points }) => sum + points, 0);
  expect([total(bins), total(bins.filter(({ y }) => y === 0))]).toEqual([300_000, 75_000]);
});

describe('an image', () => {
  it('has each value at its index, and borders where the owner changes', async () => {
    const output = plot(
      `int[*,*] ${BLOCKS} m = new int[5,8]; foreach (i :- 0:5, j :- 0:8) m[i,j] = 10 * i + j; Plot.image(m);`,
    );
    const marks = await draw(output);
    const cell = (index: string) => marks('field').find(({ tooltip }) => tooltip.index === index)!;
    expect(marks('field').map(({ tooltip }) => Number(tooltip.value))).toEqual(
      range(0, 40).map((k) => 10 * (k >> 3) + (k % 8)),
    );
    expect([cell('[0, 0]').fill, cell('[4, 7]').fill]).toEqual(['rgb(68, 1, 84)', 'rgb(253, 231, 37)']);
    expect(marks('borders')).toMatchObject([{ y: cell('[3, 0]').y }, { x: cell('[0, 4]').x }]);
    expect(marks('owners').map(({ text }) => text)).toEqual(['P0', 'P1', 'P2', 'P3']);
  });

  it('takes the means of blocks, shows a single NaN, and stays small with its PNG', async () => {
    const vector = plot('double[] r = new double[768]; for (i :- 0:768) r[i] = i; Plot.image(r);');
    expect((await draw(vector))('field')[3].tooltip).toEqual({ index: '[6:8]', mean: '6.5' });
    const output = plot(
      `double[*,*] ${BLOCKS} f = new double[512,512]; RandomFill.fill(f, 1); f[9,500] = 0 / 0.0; Plot.image(f);`,
    );
    const odd = (await draw(output))('field').filter(({ tooltip }) => tooltip.mean === 'NaN');
    expect(odd.map(({ tooltip }) => tooltip.index)).toEqual(['[8:12, 500:504]']);
    const pictured = await withPicture(output);
    expect(pictured.data['image/png']).toBeDefined();
    expect(JSON.stringify(pictured).length).toBeLessThan(OUTPUT_BYTES);
  });
});

it.each(['', '7', '0 / 0.0', '1.7e308, -1.7e308', '4.9e-324, 1e-323', '1, 1.0000000000000002'])(
  'draws every plot of {%s} at finite places',
  async (values) => {
    const { outputs } = book.run(
      `double[] e = {${values}}; Plot.line(e); Plot.scatter(e, e); Plot.histogram(e); Plot.image(e);`,
    );
    for (const [k, output] of outputs.filter(({ data }) => data[VEGA_LITE]).entries()) {
      const marks = (await draw(output))(['points', 'points', 'bars', 'field'][k]);
      expect(marks.length > 0).toBe(/^[147]/.test(values) || k === 3);
      for (const { x, y } of marks) expect(Number.isFinite(x + y)).toBe(true);
    }
  },
);

it.each([
  ['Plot.line("a");', 'a plot needs an array, not a java.lang.String'],
  ['Plot.line(new complex[2]);', 'take Complex.abs'],
  ['Plot.line(new int[2], new int[3]);', 'x must have shape [3] to go with y, not [2]'],
  ['Plot.image(new int[2,2,2]);', 'pick a plane'],
  ['Plot.image(new int[][] {{1}, {2, 3}});', 'row 0 has 1 and row 1 has 2'],
  ['Plot.histogram(new int[2], 0);', '1 to 1000 bins'],
  ['Plot.scatter(null, null);', 'NullPointerException'],
  ['Display.vegaLite("{mark");', 'not valid JSON'],
  ['new Figure().limits(1, 1);', 'must be finite and ascend'],
])('refuses %s', (code, cause) => expect(book.failure(code)).toContain(cause));

describe('a figure', () => {
  it('is redrawn four times a second, and ends in its last state', () => {
    const [shown, figure] = [[] as Shown[], {}];
    let now = 0;
    const screen = new Screen(
      (each) => shown.push(each),
      expect.fail,
      () => now,
    );
    for (; now <= 600; now += 10) screen.draw({ kind: 'html', text: `${now}` }, figure);
    screen.close();
    expect(shown.map(({ output, isPassing }) => output.data['text/html'] + (isPassing ? '…' : ''))).toEqual([
      '0…',
      '250…',
      '500…',
      '600',
    ]);
    expect(new Set(shown.map(({ id }) => id)).size).toBe(1);
  });

  it('shows the data as it was at the last call, even if the cell then changes it and fails', async () => {
    const { outputs } = book.attempt(
      'int[] v = {0}; Figure g = new Figure(); for (k :- 1:50) { v[0] = k; g.line(v); } v[0] = -1; v[1] = 0;',
    );
    expect(await pairsOf(outputs.at(-1)!)).toEqual([[0, 49]]);
  });
});

it('shows only so many displays in a cell, and says so', () => {
  const { outputs, stderr } = book.run('for (k :- 0:500) Display.markdown("*" + k + "*");');
  expect(outputs.map(({ data }) => data['text/markdown'])).toEqual(range(0, 100).map((k) => `*${k}*`));
  expect(stderr.match(/further ones are not shown/g)).toHaveLength(1);
});

it("loads no file for the PNG of a user's chart", async () => {
  const chart = plot(
    `Display.vegaLite("{\\"mark\\": \\"point\\", \\"data\\": {\\"url\\": \\"package.json\\"}}");`,
  );
  expect(await withPicture(chart)).toBe(chart);
});

it("gives way to a user's class of the same name", () => {
  const { text } = new TestNotebook().run(
    'class Plot { static int line(int[] a) { return a.length; } } spar.lang.Plot.line(new int[1], "t"); Plot.line(new int[3])',
  );
  expect(text).toMatch(/^t: a line of 1 point.*\n3$/s);
});

describe('in an analysis', () => {
  const CELL = `double[*,*] ${BLOCKS} w = new double[4,4]; Figure z = new Figure("w");
    for (t :- 0:3) { foreach (i :- 1:4, j :- 0:4) w[i,j] = i; z.title("t" + t).image(w); } Plot.line(w[1,:]);`;
  const plots = (text: string) => text.match(/^(t2: an image|w\[1,:\]: a line)/gm)?.length ?? 0;

  it('is predicted to move nothing', () => {
    const { text } = book.run(`%%explain\n${CELL}`);
    expect(plots(text)).toBe(0);
    expect(text).toMatch(/nothing/i);
    expect(text).not.toMatch(/cannot|unknown/i);
  });

  it('is drawn once by %%check, and not by the copies of %%compare', () => {
    const checked = book.run(`%%check\n${CELL}`).text;
    expect([plots(checked), checked]).toEqual([2, expect.stringContaining('no problems')]);
    const { text, report } = book.run(
      `%%compare\n%case rows w=(lambda (i j) P[(block i), 0])\n%case columns w=(lambda (i j) P[0, (block j)])\n${CELL}`,
    );
    expect([plots(text), report.compare!.agree]).toEqual([0, true]);
  });
});

it('runs the examples of the manual', () => {
  const examples = [...readFileSync(packagePath('docs', 'plots.md'), 'utf8').matchAll(/```spar\n(.*?)```/gs)];
  const last = examples.map(([, code]) => plot(`%reset\n${code}`).data['text/plain'].split(/[:\n]/)[0]);
  expect(last).toEqual(['Row 30', 'Step 499', 'a Vega-Lite chart']);
});
