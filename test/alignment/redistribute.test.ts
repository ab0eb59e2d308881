import { describe, expect, test, vi } from 'vitest';
import { upTo } from '../../runtime/layout/integer.ts';
import { Distribution } from '../../runtime/array/distribution.ts';
import { Notebook } from '../checking/notebook.ts';
import { predictAndRun } from '../explain/predictions.ts';
import { Lab, matrixOf, placed } from '../placement/lab.ts';
import { BLOCK, COLUMNS, CYCLIC, indicesOf, layoutOf, ownersOf, ROWS } from './support.ts';

const VECTOR = `${placed('a', 16, '(block i)')} foreach (i :- 0:16) a[i] = i;`;
const VALUES = `[${upTo(16)
  .map((i) => `${i}.0`)
  .join(', ')}]`;
const valuesOf = (lab: Lab, name: string) => lab.run(`java.util.Arrays.toString(${name})`).output;

describe('published moves', () => {
  test('12 elements between two groups of processors', () => {
    const lab = new Lab({ processors: 9 }, placed('a', 12, '5+(i+1)/4'));
    const { pairs } = lab.traffic('%redistribute a (lambda (i) P[1+(i+2)/8])');
    expect(pairs.map(({ from, to, bytes }) => `${from}>${to}:${bytes / 8}`).join(' ')).toBe(
      '5>1:3 6>1:3 6>2:1 7>2:4 8>2:1',
    );
  });

  test('block to cyclic', () => {
    const traffic = new Lab({}, VECTOR).traffic(`%redistribute a ${CYCLIC}`);
    expect(matrixOf(traffic)).toEqual(upTo(4).map((p) => upTo(4).map((q) => Number(p !== q))));
    expect(traffic.messages).toBe(12);
  });

  test('block to block-cyclic', () => {
    const traffic = new Lab({}, VECTOR).traffic('%redistribute a (lambda (i) P[(cyclic i 2)])');
    expect(matrixOf(traffic).join(' ')).toBe('0,2,0,0 0,0,2,2 2,2,0,0 0,0,2,0');
    expect(traffic.messages).toBe(6);
  });

  test('transposing', () => {
    expect(new Lab({}, placed('a', [8, 8], '(block i)')).counts(`%redistribute a ${COLUMNS}`)).toEqual([
      12, 48,
    ]);
    const grid = new Lab({}, placed('a', [8, 8], '(block i), (block j)'));
    const traffic = grid.traffic('%redistribute a (lambda (i j) P[(block j), (block i)])');
    expect(matrixOf(traffic).join(' ')).toBe('0,0,0,0 0,0,16,0 0,16,0,0 0,0,0,0');
  });
});

test('any two layouts: values stay, and each element goes to the holders that lack it', () => {
  const axes = [
    '(block i)',
    '(cyclic j 2)',
    '(block j), _all',
    '1, (cyclic i)',
    '(i*i)%3, (block j)',
    '_all',
  ];
  const lab = new Lab({ processors: 6 }, '[long, String][*,*] a = new [long, String][7,5];');
  lab.run('for (i :- 0:7, j :- 0:5) a[i,j] = [5L*i + j, "" + i];');
  for (const [first, second] of indicesOf([axes.length, axes.length])) {
    for (const next of [axes[first], axes[second]]) {
      const before = layoutOf(lab, 'a');
      const { actual, isExact } = predictAndRun(lab, `%redistribute a (lambda (i j) P[${next}])`);
      const received = upTo(6).map(() => 0);
      for (const index of indicesOf([7, 5]))
        for (const holder of layoutOf(lab, 'a').holdersOf(index))
          if (!before.holdersOf(index).includes(holder)) received[holder]++;
      const matrix = matrixOf(actual, 16);
      expect(upTo(6).map((q) => matrix.reduce((sum, row) => sum + row[q], 0))).toEqual(received);
      expect(isExact).toBe(true);
    }
  }
  lab.run('for (i :- 0:7, j :- 0:5) assert a[i,j][0] == 5*i + j && a[i,j][1].equals("" + i);');
});

test('every reference sees the new layout, and no shadow or schedule outlives the old', () => {
  const sweep = 'foreach (i :- 1:16) b[i] = box.held[i-1];';
  const lab = new Lab(
    {},
    VECTOR + placed('b', 16, '(block i)'),
    'class Box { double[] held = a; } Box box = new Box();',
  );
  expect(lab.counts(sweep)).toEqual([3, 3]);
  lab.run('%redistribute a (lambda (i) P[(block i+1 4)])');
  expect(lab.counts(sweep)).toEqual([0, 0]);
  expect(lab.run('b[4] + " " + b[15]').output).toBe('3.0 14.0');
});

test('the pragma moves locals, fields and parameters, and leaves its statement whole', () => {
  const lab = new Lab({}, VECTOR);
  const code = `
    class Grid { double[] <$ on=${BLOCK} $> v = new double[16]; void deal() { <$ redistribute=(@v ${CYCLIC}) $>; } }
    void deal(double[] <$ on=(lambda (i) P[0]) $> x) { double[] blank; <$ redistribute=(@x "[cyclic]") $> return; }
    new Grid().deal();
    deal(a);
    <$ redistribute=(@a ${CYCLIC}), redistribute=(@a ${CYCLIC}) $> out: for (k :- 0:2) { for (;;) continue out; }`;
  const { actual, isExact } = predictAndRun(lab, code);
  expect([actual.elements, isExact]).toEqual([36, true]);
  expect(ownersOf(lab, 'a')).toEqual(upTo(16).map((i) => i % 4));
});

test('a prediction sums up a long loop that moves an array there and back, and stops at a doubt', () => {
  const lab = new Lab({}, placed('u', [8, 8], '(block i)'));
  const sweeps = (steps: number) => `for (t :- 0:${steps}) {
    <$ redistribute=(@u ${COLUMNS}) $> u[:,:] += 1;
    <$ redistribute=(@u ${ROWS}) $> u[:,:] += 1; }`;
  expect(predictAndRun(lab, sweeps(5)).isExact).toBe(true);
  const book = new Notebook(placed('u', [8, 8], '(block i)'));
  expect(book.run(`%%explain\n${sweeps(1e8)}`).report.explain!.traffic.messages).toBe(24e8);
  const doubtful = predictAndRun(lab, `if (Math.random() < 2) <$ redistribute=(@u ${COLUMNS}) $>;`);
  expect(doubtful.gaps).not.toEqual([]);
});

describe('a move that fails leaves the array as it was', () => {
  const lab = new Lab({}, VECTOR, 'double[] none; int zero = 0; double[] <$ on=@a $> b = new double[16];');
  const intact = () => {
    for (const name of ['a', 'b']) expect(ownersOf(lab, name)).toEqual(upTo(16).map((i) => i >> 2));
    expect(valuesOf(lab, 'a')).toBe(VALUES);
  };

  test.each([
    ['%redistribute a (lambda (i) P[i])', 'coordinate 15 is out of range'],
    ['%redistribute a (lambda (i) Q[(block i)])', 'no processor is named Q'],
    ['%redistribute a (lambda (i) P[(block i @zero)])', 'block size must be at least 1'],
    [`%redistribute a ${ROWS}`, 'has rank 1, but this lambda has 2'],
    ['%redistribute a @b', 'cyclic: a with b with a'],
    ['%redistribute a (lambda (i) @a[15-i])', 'cyclic: a with a'],
    ['%redistribute b (lambda (i) @a[2*i])', 'index 15 would lie at index 30 of a'],
    ['%redistribute b @none', 'cannot align with none, which is null'],
    [`%redistribute none ${BLOCK}`, 'cannot redistribute none, which is null'],
    [`%redistribute zero ${BLOCK}`, 'zero has type int, and is no array'],
    [`%redistribute c ${BLOCK}`, "'c'"],
    ['%redistribute', "expected an array's name"],
    ['%redistribute a', 'expected a placement'],
    ['%redistribute --dry a _all', 'expected preview'],
    ['%redistribute a _all $> a[0] = 5; <$ x', 'expected the end of the line'],
    ['%redistribute a (lambda (i) P[(block i)', "expected ']'"],
    ['<$ redistribute=@a $>;', 'takes an array and a placement'],
    [`<$ redistribute=(@a ${CYCLIC}) $> int k = 0;`, 'cannot stand on a variable'],
    [`<$ nocommunication $> { <$ redistribute=(@a ${CYCLIC}) $>; }`, 'communicates'],
    [`forall (i :- 0:2) <$ redistribute=(@a ${CYCLIC}) $>;`, 'in a parallel loop'],
  ])('%s', (code, message) => {
    expect(() => lab.run(code)).toThrow(message);
    intact();
  });

  test('a stop while the second array is being copied', () => {
    const { storeOf } = Distribution.prototype;
    const second = lab.session.evaluator.variables().get('b')!.array!.data.distribution;
    const spy = vi.spyOn(Distribution.prototype, 'storeOf').mockImplementation(function (
      this: Distribution,
      p,
    ) {
      if (this === second) lab.session.stop[0] = 1;
      return storeOf.call(this, p);
    });
    expect(lab.session.runCell(`%redistribute a ${CYCLIC}`).outcome).toEqual({ status: 'interrupted' });
    spy.mockRestore();
    lab.session.stop[0] = 0;
    expect(lab.session.machine.closeCell().traffic.messages).toBe(0);
    intact();
  });
});

test('the magic shows before and after, and its preview moves nothing', () => {
  const book = new Notebook(`${VECTOR} int[] <$ on=@a $> b = new int[16];`, { auto: true });
  const preview = book.run(`%redistribute --preview a ${CYCLIC}`);
  expect(preview.shown[0]).toBe('Redistributing a, and with it b, would move 144 B in 12 messages.');
  expect(preview.report.traffic.messages).toBe(0);
  expect(book.run(`%%explain\n%redistribute a on=${CYCLIC}`).report.explain!.traffic.bytes).toBe(144);
  const { shown, report } = book.run(`a.length\n%redistribute a ${CYCLIC} // dealt out`);
  expect(report.traffic).toMatchObject({ messages: 12, bytes: 144 });
  expect(shown.slice(1).join()).toMatch(
    /a, before[^]*0 +0 +0 +0 +1[^]*a, after[^]*0 +1 +2 +3 +0[^]*b, after/,
  );
  expect(shown).toContain('16');
  expect(book.check(`%redistribute a ${BLOCK}\nforeach (i :- 0:16) b[i] = (int) a[i];`).kinds).toEqual([]);
  expect(book.run('%traffic').shown.join()).toContain('realignment');
  expect(book.value(`%redistribute a (lambda (i) P[0])\n%traffic`)).toMatch(/Total +0 +24 +3 /);
});
