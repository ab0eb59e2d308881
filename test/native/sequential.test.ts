/** Sequential loops that C takes over. test/generator compares their arithmetic with Java's. */
import { expect, test } from 'vitest';
import type { Backend } from '../../runtime/settings.ts';
import { Lab, placed } from '../placement/lab.ts';
import { countingHotLoops } from '../programs/harness/hot-loops.ts';
import { describeWith } from '../support/outside.ts';

const N = 30_000;

/** Each has a cell with a loop, and an expression for what that leaves. */
const TAKEN_OVER: Record<string, [code: string, state: string]> = {
  'globals and locals of every type': [
    `byte b; short h; char c; float f; boolean odd; long g; double d;
     { byte b2 = 1; char c2 = 'a'; long t = 1; int k = 0;
       while (k < ${N}) { b -= 3; h += k; c += k; f += 0.1f; odd = !odd; g += t; t = t*3 + k++; b2 *= 3; c2 -= 7; d += Math.sin(k); }
       g += t + b2 + c2; }`,
    '[b, h, (int) c, f, odd, g, d]',
  ],
  'returns and jumps to outer loops': [
    `double root(int n) { for (int k = 0; ; k++) { double square = 1.0 * k * k; if (square >= n) return square + k; } }
     int s; rows: for (int r = 0; r < 3; r++) for (int k = 0; ; k++) { if (k == ${N}) { if (r == 1) break rows; continue rows; } s += k; }
     double r = root(${N * N});`,
    '[s, r]',
  ],
  'a nest of ranges that ends at the largest int': [
    `int s; for (i :- 2147483647 - ${7 * N - 3}:2147483647:7, j :- 0:3) { if (j == 1) continue; s += i ^ j; }`,
    's',
  ],
  'arrays that are aliased, swapped, empty or null': [
    `int[] a = {0}, b = {0}, c = a, none = null, empty = {}, other = {}; complex[*,*] z = new complex[2,3]; int s;
     for (k :- 0:${N + 1}) { a[0] += 2; c[0]++; int[] t = a; a = b; b = t; z[k % 2, k % 3] += k * 1i;
       if (none == null && empty != other) s += empty.length + z.length; }`,
    '[a[0], b[0], b == c, z[1,2], s]',
  ],
  'rows that change places': [
    `double[][] m = new double[5][3]; double[] first = m[0];
     for (k :- 0:${N + 2}) { double[] t = m[k % 5]; m[k % 5] = m[k*k % 5]; m[k*k % 5] = t; t[k % 3] += k; }`,
    '[m[0][1], m[4][2], m[3][0], first[1], first == m[1], first == m[4]]',
  ],
  'fields and methods of objects': [
    `class Walker { long state = 7; int[] visits = new int[8]; Walker next; complex at;
       int step() { state = state * 6364136223846793005L + 1; visits[(int) (state >>> 61)]++; at += 1i; return visits[0]; } }
     Walker w = new Walker(), v = new Walker(); w.next = v; v.next = w; int s;
     for (k :- 0:${N + 1}) { s += w.step() + w.visits[0] * w.next.step(); w = w.next; if (k == ${N - 5}) v.next = v; }`,
    '[s, w == v, v.next == v, v.state, v.visits[3], v.at]',
  ],
  'recursion, scratch arrays and array statements': [
    `int queens(int[] columns, int row) { if (row == columns.length) return 1; int count = 0;
       tries: for (column :- 0:columns.length) { for (above :- 0:row) { int gap = Math.abs(columns[above] - column); if (gap == 0 || gap == row - above) continue tries; }
         columns[row] = column; count += queens(columns, row + 1); } return count; }
     int solutions(int n) { int[] columns = new int[n]; columns[:] = -1; return queens(columns, 0); }
     int s; for (k :- 0:400) s += solutions(k % 7);`,
    's',
  ],
  'a foreach whose iterations depend on each other': [
    `double x; foreach (i :- 1:${N}) x = 0.5 * x + i;`,
    'x',
  ],
};

function run(backend: Backend, code: string, state: string) {
  const lab = new Lab({ backend, processors: 1 });
  const [{ outcome, diagnostics }, finished] = countingHotLoops(() => lab.session.runCell(code), 'c');
  expect(diagnostics).toEqual([]);
  const { operations } = lab.session.machine.closeCell().time;
  return { finished, results: { outcome, operations, state: lab.run(`"" + ${state}`).output } };
}

describeWith(['cc'], 'a sequential loop in C', () => {
  test.each(Object.entries(TAKEN_OVER))('has %s', (_, [code, state]) => {
    const { finished, results } = run('native', code, state);
    expect(results.outcome?.status).toBe('ok');
    expect(results).toEqual(run('js', code, state).results);
    expect(finished).toBeGreaterThan(0);
  });

  test.each([
    ['a[k / 10000] += 1', 'ArrayIndexOutOfBoundsException'],
    ['a[0] += 1 + 0 / (k - 20000)', 'ArithmeticException'],
    ['a[0] += 1 + (k < 20000 ? a : null).length * 0', 'NullPointerException'],
    ['if (k == 20000) throw new IllegalStateException("at " + k); else a[0]++', 'IllegalStateException'],
  ])('leaves it to JavaScript to fail in %s, after just the iterations before', (statement, name) => {
    const code = `class Box { int n; } Box box = new Box(); int[] a = new int[2]; int s; for (k :- 0:${N}) { s++; box.n++; ${statement}; }`;
    const { results } = run('native', code, '[s, box.n, a[0] + a[1]]');
    expect(results).toMatchObject({ outcome: { name: `java.lang.${name}` }, state: '[20001, 20001, 20000]' });
    expect(results).toEqual(run('js', code, '[s, box.n, a[0] + a[1]]').results);
  });

  test('keeps what earlier stretches did', () => {
    const code = 'int[] a = new int[1]; int k; for (k = 0; k < 200000000; k++) a[k / 150000000] += k & 1;';
    expect(run('native', code, '[k, a[0]]').results.state).toBe('[150000000, 75000000]');
  });

  test('sees a method that a later cell has replaced', () => {
    const lab = new Lab(
      { backend: 'native' },
      `int f(int x) { return x + 1; } int total() { int s = 0; for (k :- 0:${N}) s = f(s); return s; }`,
    );
    expect(lab.run('total()').output).toBe(`${N}`);
    expect(countingHotLoops(() => lab.run('int f(int x) { return x + 2; } total()').output, 'c')).toEqual([
      `${2 * N}`,
      1,
    ]);
  });

  test.each([
    ['a placed array', `${placed('a', 4, '(block i)')} double s; for (k :- 0:${N}) s += a[k & 3] + 1; s`],
    [
      'objects that outlive it',
      `class Node { Node next; } Node head; double s; for (k :- 0:${N}) { Node n = new Node(); n.next = head; head = n; s++; } s`,
    ],
  ])('is not made of a loop with %s', (_, code) => {
    expect(countingHotLoops(() => new Lab({ backend: 'native' }).run(code).output, 'c')).toEqual([
      `${N}.0`,
      0,
    ]);
  });

  test('moves what JavaScript would for a scalar that only one processor has', () => {
    const code = `${placed('a', 4, '(block i)')} { double t = a[3] + 1, u = 0; for (k :- 0:${N}) if (k == ${N - 9}) u = t; else t += 1; a[0] = u; }`;
    const [native, script] = (['native', 'js'] as const).map((backend) => new Lab({ backend }).traffic(code));
    expect([native, native.messages > 0]).toEqual([script, true]);
  });
});
