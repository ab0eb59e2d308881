import { expect, test } from 'vitest';
import { OUTPUT_BYTES } from '../../kernel/display/output.ts';
import { upTo } from '../../runtime/layout/integer.ts';
import { draw } from '../display/reading.ts';
import { BLOCK, chartsOf, COLUMNS, ROWS } from './support.ts';

const aligned = (name: string, shape: string, on: string) =>
  `double[${shape.replace(/\w+/g, '*')}] <$ on=${on} $> ${name} = new double[${shape}];\n`;

test('each element is drawn under its cell of the template, with its own index', async () => {
  const charts = chartsOf(`<$ template=T[20], on=${BLOCK} $>
    ${aligned('a', '6', '(lambda (i) T[2*i+3])')}${aligned('r', '4', '(lambda (i) @a[5-i])')}%ownership T a r`);
  expect(charts.length).toBe(1);
  const marks = await draw(charts[0]);
  const [template, ...arrays] = [...new Set(marks('cells').map(({ y }) => y))].map((y) =>
    marks('cells').filter((cell) => cell.y === y),
  );
  const places = arrays.map((row) =>
    row.map((cell) => {
      const under = template.findIndex(({ x }) => x === cell.x);
      expect(cell.fill).toBe(template[under].fill);
      const tick = marks('labels').find(
        ({ x, y }) => y === cell.y - 8 && x > cell.x && x < cell.x + cell.width,
      );
      return `${tick!.text}@${under}`;
    }),
  );
  expect(places.map((row) => row.join(' '))).toEqual(['0@3 1@5 2@7 3@9 4@11 5@13', '3@7 2@9 1@11 0@13']);
  expect(charts[0].data['text/plain']).toContain('r[i] at T[13-2*i]');
});

test('an offset shows in a template of a billion cells', () => {
  const [plain, overlay] = chartsOf(`<$ template=T[30000,30000], on=${ROWS} $>
    ${aligned('a', '5,3', '(lambda (i j) T[j+1, i+29994])')}%ownership a`).map(
    ({ data }) => data['text/plain'],
  );
  expect(plain).toContain('Owners of a');
  expect(overlay).toMatch(/\n0( +[·…])+\n1( +[·…])+( +0){5} +·\n/);
});

test('the cases share their scales', async () => {
  const chart = chartsOf(`%%compare\n%case near m=${ROWS}\n%case far m=${COLUMNS}\n%case one m=P[0]
    ${aligned('m', '8,8', ROWS)}${aligned('u', '8,8', ROWS)}foreach (i :- 1:8, j :- 0:8) u[i,j] = m[i-1,j];`).at(
    -1,
  )!;
  const marks = await draw(chart);
  const fills = new Map<string, string>();
  for (const { tooltip, fill } of marks('cells')) {
    expect(fills.get(tooltip.Bytes) ?? fill).toBe(fill);
    fills.set(tooltip.Bytes, fill);
  }
  expect(new Set(fills.values()).size).toBe(fills.size);
  expect([...fills.keys()].sort()).toEqual(['0', '128', '16', '32', '64']);
  const bars = marks('boxes').filter(({ tooltip }) => `${tooltip}`.includes('element'));
  expect(bars.map(({ height }) => height)).toEqual(upTo(12).map((k) => (k % 4 === 0 ? 32 : 64)));
});

test('the largest pictures stay within the size of an output', () => {
  const names = upTo(8).map((k) => `a${k}`);
  const arrays = names.map((name, k) => aligned(name, '2,2', `(lambda (i j) T[i+${90 * k}, j+${k}])`));
  const cases = upTo(6).map((k) => `%case c${k} m=(lambda (i j) P[(cyclic i ${k + 1})])`);
  const charts = chartsOf(
    `%processors 40\n<$ template=T[999,999], on=(lambda (i j) P[(cyclic i), (block j)]) $>${arrays.join('')}%ownership T ${names}`,
    '%ownership a0 a1',
    `%%compare\n${cases.join('\n')}\n${aligned('m', '40,40', ROWS)}forall (i :- 0:40, j :- 0:40) m[i,j] = m[j,i];`,
  );
  expect(charts.length).toBe(6);
  for (const chart of charts) expect(JSON.stringify(chart).length).toBeLessThan(0.6 * OUTPUT_BYTES);
});
