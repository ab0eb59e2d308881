/** Counts of operations, against values worked out from docs/operations.md. */
import { describe, expect, test } from 'vitest';
import { sum, upTo } from '../../runtime/layout/integer.ts';
import type { Backend } from '../../runtime/settings.ts';
import { Lab, placed } from '../placement/lab.ts';
import { countingHotLoops } from '../programs/harness/hot-loops.ts';
import { describeWith } from '../support/outside.ts';

const operationsIn = (lab: Lab, code: string) => lab.run(code).time.operations;

const SCALARS =
  'double x = 1.5, y = 2; int n = 6, s; long big = 1; complex z = 1 + 2i; double[] d = new double[8];';

describe('sequential code counts on every processor', () => {
  test.each<[string, number]>([
    ['x = x*y + -x;', 3],
    ['s = n << 1 ^ n; big *= 3;', 3],
    ['x = 2*3.0 + (int) y;', 1],
    ['d[n-1] = d[n/2 + 1]; d[0] = x + y; d[1] += x;', 3],
    ['x = Math.sqrt(Math.abs(x)) + Math.sin(y);', 23],
    ['z = z*z + z; z = z / z;', 17],
    ['for (int k = 0; k < n-1; k++) s += k;', 5],
    ['for (k :- 1:n+1, m :- 0:k) s++;', 21],
    ['while (x < 100) x *= 2;', 8 + 7],
    ['do x *= 2; while (x < 100);', 7 + 7],
    ['for (k :- 0:n) { if (k == 4) break; if (k < 2) continue; x = x*y + 1; }', 5 + 4 + 2 * 2],
    ['x = n > 9 && x*x > 1 ? x*x*x : y + 1; big = n > 1 || x > 1 ? big + 1 : big*big*big;', 2 + 2],
    ['switch (n - 5) { case 1: s++; case 2: s++; break; default: s = s*s*s; }', 3],
    ['for (k :- 0:n) { final int next = k + 1; s += next*next; }', 6 * 3],
    ['int fib(int k) { return k < 2 ? k : fib(k-1) + fib(k-2); } s = fib(5);', 15 + 7 * 3],
    ['try { for (k :- 0:3000) s += 1 / (2000 - k); } catch (ArithmeticException e) { }', 2001 * 3],
    ['d[1:n-1] = d[2:n] * (x + y); System.out.printf("%f%n", x);', 1 + 4],
  ])('%s', (code, count) => {
    expect(operationsIn(new Lab({ processors: 2 }, SCALARS), code)).toEqual([count, count]);
  });

  test('as WebAssembly too', () => {
    const code = `long next(long v) { return v % 2 == 0 ? v / 2 : 3*v + 1; }
      for (long start = 1; start < 3000; start++) for (long v = start; v != 1; s++) v = next(v);`;
    let count = 2 * 2999 + 1;
    for (let start = 1; start < 3000; start++, count++)
      for (let v = start; v !== 1; v = v % 2 ? 3 * v + 1 : v / 2) count += 3 + (v % 2 ? 2 : 1);
    const [counts, hotLoops] = countingHotLoops(() =>
      operationsIn(new Lab({ processors: 1 }, SCALARS), code),
    );
    expect([counts, hotLoops > 0]).toEqual([[count], true]);
  });
});

const ARRAYS = `${placed('a b', 12, '(block i)')}${placed('u v', [12, 12], '(block i)')}
  for (i :- 0:12) b[i] = i; int k = 3; double s;
  int depth(int x) { return x <= 0 ? 0 : 1 + depth(x - 1); }
  double squared(double x) { return x*x; }`;

/** From the count of each iteration of a loop over `a`, of which each processor has three. */
const byRow = (count: (i: number) => number) => upTo(4).map((p) => sum(upTo(3).map((i) => count(3 * p + i))));

const LOOPS: [string, number[]][] = [
  [
    'foreach (i :- 1:11, j :- 1:11) v[i,j] = 0.25 * (u[i-1,j] + u[i+1,j] + u[i,j-1] + u[i,j+1]);',
    [80, 120, 120, 80],
  ],
  [
    'foreach (i :- 0:12, j :- 0:12) for (int m = 0; m < 12; m++) v[i,j] += u[i,m] * u[m,j];',
    byRow(() => 288),
  ],
  ['a[:] = b[:];', byRow(() => 1)],
  ['foreach (i :- 0:12, j :- 0:i) v[i,j] = squared(u[i,j]) + 1;', byRow((i) => 2 * i)],
  [
    'foreach (i :- 0:12) { int row = i*k; for (int j = i + 1; j < 12; j++) v[i,j] = row - j; }',
    byRow((i) => 2 + 11 - i),
  ],
  [
    'foreach (i :- 0:12) if (b[i] > 4) a[i] = b[i] < 9 ? b[i]*2 + 1 : 0;',
    byRow((i) => 1 + (i > 4 ? 1 + (i < 9 ? 2 : 0) : 0)),
  ],
  [
    'foreach (i :- 0:12) { double x = b[i]; while (x > 0) x -= 2; a[i] = x; }',
    byRow((i) => 2 * Math.ceil(i / 2) + 2),
  ],
  ['foreach (i :- 0:12) a[i] = depth(i) + 1;', byRow((i) => 3 * i + 2)],
  ['foreach (i :- 0:12) s += b[i] * b[i];', byRow(() => 2)],
  ['foreach (i :- 0:12) <$ on=P[(cyclic @i)] $> if (i < 2) a[i] = b[i] + 1;', [4, 4, 3, 3]],
  ['foreach (i :- 0:12) try { a[i] = b[i] * 2 + 1; } finally { }', byRow(() => 2)],
  ['s = s + 1; <$ on=P[2] $> { for (m :- 0:5) s = s*2; } s = s + 1;', [2, 2, 7, 2]],
  ['foreach (i :- 1:12) a[i] = a[i-1] + 1;', [11, 11, 11, 11]],
];

function countsLoops(backend: Backend): void {
  test.each(LOOPS)('%s', (code, counts) => {
    expect(operationsIn(new Lab({ backend }, ARRAYS), code)).toEqual(counts);
  });

  test('each replica counts the iterations that it repeats', () => {
    const lab = new Lab({ backend, processors: '2x2' }, placed('a', 10, '(block i), _all'));
    expect(operationsIn(lab, 'foreach (i :- 0:8) if (i > 0) a[i] = i + 1;')).toEqual([9, 9, 6, 6]);
  });

  test('threads that share a processor add up its count', () => {
    const lab = new Lab({ backend, processors: 2 }, placed('a', 600_000, '(block i)'));
    const counts = operationsIn(lab, 'foreach (i :- 0:600000) if (i % 3 == 0) a[i] = i + 0.5;');
    expect(counts).toEqual([700_000, 700_000]);
  });
}

describe('an iteration counts where it runs, as JavaScript', () => countsLoops('js'));
describeWith(['cc'], 'an iteration counts where it runs, as C', () => countsLoops('native'));
