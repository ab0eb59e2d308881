import { describe, expect, test } from 'vitest';
import { upTo } from '../../runtime/layout/integer.ts';
import { layoutOf, ownersOf } from '../alignment/support.ts';
import { draw, rowsOf } from '../display/reading.ts';
import { checkPrediction, predictionOf } from '../explain/predictions.ts';
import { Lab, placed } from '../placement/lab.ts';
import { TestNotebook } from '../workspace/notebook.ts';

function unequal(...cells: string[]): Lab {
  return new Lab({ speeds: [1, 1, 2, 4] }, ...cells);
}

function sizesOf(lab: Lab, name = 'a'): number[] {
  const layout = layoutOf(lab, name);
  return upTo(layout.processors).map((processor) => layout.elementsOn(processor));
}

describe('on hosts of the speeds 1, 1, 2 and 4', () => {
  test.each([
    [800, [100, 100, 200, 400]],
    [10, [1, 1, 3, 5]],
    [1, [0, 0, 0, 1]],
    [0, [0, 0, 0, 0]],
  ])('%d elements are divided as %j', (n, sizes) => {
    expect(sizesOf(unequal(placed('a', n, '(weighted i)')))).toEqual(sizes);
  });

  test('weighted blocks finish in half the time of equal ones', () => {
    const seconds = (axis: string) => {
      const lab = unequal(placed('a', 800, axis));
      const { time } = lab.run('foreach (i :- 0:800) a[i] = 2 * a[i] + 1;');
      const speeds = [1, 1, 2, 4];
      return Math.max(...time.operations.map((operations, p) => operations / speeds[p]));
    };
    expect(seconds('(weighted i)') / seconds('(block i)')).toBeCloseTo(100 / 200, 1);
  });

  test('a coordinate of a grid or a subset weighs what its processors do together', () => {
    const lab = unequal(placed('a', [8, 8], '(weighted i), (weighted j)'));
    expect(sizesOf(lab)).toEqual([2 * 3, 2 * 5, 6 * 3, 6 * 5]);
    lab.run('int[] b = <$ on=(lambda (i) P[2:4][(weighted i)]) $> new int[9];');
    expect(sizesOf(lab, 'b')).toEqual([0, 0, 3, 6]);
  });

  test('live arrays and their followers keep their values through a change of machine or processors', () => {
    const lab = unequal(
      placed('a', 16, '(weighted i)'),
      'int[] <$ on=(lambda (i) @a[2*i]) $> b = new int[8]; foreach (i :- 0:8) b[i] = i;',
    );
    expect(sizesOf(lab, 'b')).toEqual([1, 1, 2, 4]);
    lab.configure({ speeds: [0.3, 0.1, 0.2, 0.2] });
    expect([sizesOf(lab), sizesOf(lab, 'b')]).toEqual([
      [6, 2, 4, 4],
      [3, 1, 2, 2],
    ]);
    lab.configure({ processors: 2 });
    expect(sizesOf(lab)).toEqual([12, 4]);
    expect(lab.run('foreach (i :- 0:8) a[2*i] = b[i];').traffic.messages).toBe(0);
    expect(lab.run('System.out.print(a[14]);').output).toBe('7.0');
  });
});

test.each([
  ['(sized i 1 0 2 3)', '022333'],
  ['(sized i @sizes)', '001112'],
  ['(sized 5-i @sizes)', '211100'],
  ['(sized i-2 0 1 5 0)', '111222'],
  ['(sized 2*i @k @k+1 2 9)', '011233'],
  ['(sized 4 1 1 5 1)', '222222'],
  ['(weighted i 1 0 1 1)', '002233'],
  ['(weighted i @sizes)', '001112'],
  ['(weighted i)', '011233'],
])('%s gives the owners %s', (axis, owners) => {
  const lab = new Lab({}, `int k = 2; int[] sizes = {2, 3, 1, 0}; ${placed('a', 6, axis)}`);
  expect(ownersOf(lab, 'a').join('')).toBe(owners);
  expect(sizesOf(lab)).toEqual(upTo(4).map((p) => owners.split(`${p}`).length - 1));
});

test('dist knows both, and listed blocks merge on fewer processors', () => {
  const lab = unequal(
    'int[] <$ dist="[sized 1 2 3 4]" $> a = new int[10]; int[] <$ dist="[weighted]" $> b = new int[10];',
  );
  expect([sizesOf(lab), sizesOf(lab, 'b')]).toEqual([
    [1, 2, 3, 4],
    [1, 1, 3, 5],
  ]);
  lab.configure({ processors: 2 });
  expect(sizesOf(lab)).toEqual([3, 7]);
  lab.configure({ processors: 5 });
  expect(sizesOf(lab)).toEqual([1, 2, 3, 4, 0]);
});

test('a shift goes through shadows, past an empty block, as %%explain predicts', () => {
  const lab = new Lab({}, placed('a b', 12, '(sized i 2 0 4 6)'));
  const code = 'foreach (i :- 1:12) a[i] = b[i-1];';
  const prediction = predictionOf(lab, code);
  const { traffic } = lab.run(code);
  expect(traffic.pairs.map(({ from, to, bytes }) => [from, to, bytes])).toEqual([
    [0, 2, 8],
    [2, 3, 8],
  ]);
  expect(traffic.sites[0].pattern).toBe('shift by 1 along axis 0');
  expect(lab.session.evaluator.variables().get('b')!.array!.data.distribution!.geometry.shadow).toEqual([
    { below: 1, above: 0 },
  ]);
  expect(checkPrediction(prediction, { outcome: { status: 'ok' }, traffic }, code)).toBe(true);
});

describe.each([
  ['by a plan', 'foreach', 'js'],
  ['one by one', 'for', undefined],
] as const)('iterations that run %s', (_, keyword, tier) => {
  const loop = (axis: string) => `${keyword} (i :- 0:16) <$ on=P[${axis}] $> a[i] = i;`;

  test.each(['(weighted @i)', '(weighted @i 1 1 2 4)', '(sized @i 2 2 4 8)'])(
    'on %s are with their elements',
    (axis) => {
      const { traffic, loops } = unequal(placed('a', 16, '(weighted i)')).run(loop(axis));
      expect(traffic.messages).toBe(0);
      if (tier) expect(loops[tier]).toBe(1);
    },
  );

  test('follow a change in the array of sizes', () => {
    const lab = unequal(placed('a', 16, '(weighted i)'), 'int[] sizes = {2, 2, 4, 8};');
    expect(lab.traffic(loop('(sized @i @sizes)')).bytes).toBe(0);
    lab.run('sizes[2] = 7; sizes[3] = 5;');
    expect(lab.traffic(loop('(sized @i @sizes)')).pairs).toMatchObject([{ from: 2, to: 3, bytes: 24 }]);
  });
});

test.each([
  ['(weighted i)', 'b[i-1]', 'P[(weighted i+1)]'],
  ['(sized i 3 0 5 8)', 'b[i-1]', 'P[(sized i+1 3 0 5 8)]'],
  ['(weighted i)', 'b[15-i]', 'P[(weighted 15-i)]'],
])('on=_ follows %s through %s', (axis, read, advised) => {
  const { report, text } = new TestNotebook({ backend: 'js' }).run(`%machine speeds=1,1,2,4
    ${placed('a', 16, axis)} double[] <$ on=_ $> b = new double[16];
    foreach (i :- 1:16) a[i] = ${read};
    %placement b`);
  expect([report.traffic.messages, text]).toEqual([0, expect.stringContaining(advised)]);
});

test('%redistribute moves to them, and tables and heatmaps show them', async () => {
  const book = new TestNotebook({ backend: 'js' });
  book.run(placed('a', 16, '(block i)'));
  // Of the elements 2:4, 4:8 and 8:12, none stays.
  expect(book.run('%redistribute a (lambda (i) P[(sized i 2 2 4 8)])').report.traffic).toMatchObject({
    messages: 3,
    bytes: 80,
  });
  const [table, map] = book.run('%placement a\n%ownership a').outputs;
  expect(
    rowsOf(table)
      .slice(0, 4)
      .map((row) => Object.values(row)[1]),
  ).toEqual(['[0:2]', '[2:4]', '[4:8]', '[8:16]']);
  const cells = (await draw(map))('cells');
  const widths = new Map<string, number>();
  for (const { fill, width } of cells) widths.set(fill, (widths.get(fill) ?? 0) + width);
  const [least] = widths.values();
  expect([...widths.values()].map((width) => Math.round(width / least))).toEqual([1, 1, 2, 4]);
});

test.each([
  ['(sized i)', 'sized needs the size of each block'],
  ['(weighted)', 'weighted'],
  ['(weighted 3)', 'the argument of weighted must use an index'],
  ['(weighted i*i)', 'must be affine in one index'],
  ['(sized i 8 i 1 1)', 'cannot depend on the index'],
  ['(sized i @real)', 'by one int[], not by double[]'],
  ['(sized i @none 1)', 'or by one int[]'],
  ['(sized i @none)', 'the array that lists the blocks is null'],
  ['(sized i 4 4)', 'sized has 2 sizes, but its axis of the processors has extent 4'],
  ['(sized i 1 2 2 2)', 'the sizes of the blocks add up to 7, but dimension 0 needs 8'],
  ['(sized i 9 @minus 1 1)', "a block's size cannot be negative, as -1 is"],
  ['(weighted i 0 0 0 0)', 'the weights of the blocks are all 0'],
])('%s is refused', (axis, message) => {
  const book = new TestNotebook({ backend: 'js' });
  expect(
    book.failure(`int[] none = null; double[] real = {1}; int minus = -1; ${placed('a', 8, axis)}`),
  ).toContain(message);
});
