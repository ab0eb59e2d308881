/** Loops that WebAssembly takes over. test/generator compares their arithmetic with Java's. */
import { describe, expect, it } from 'vitest';
import { countingHotLoops } from '../programs/harness/hot-loops.ts';
import { TestSession } from '../programs/harness/session.ts';

const N = 100_000;
const sumBelow = (n: number) => (n * (n - 1)) / 2;

const TAKEN_OVER: Record<string, [code: string, printed: string | number]> = {
  'globals and locals': [
    `long s; { long t = 1; int k = 0; while (k < ${N}) { s += k; t += k++; } s += t + k; } s`,
    2 * sumBelow(N) + 1 + N,
  ],
  'a return of its own local': [
    `long root(long n) { for (long k = 0; ; k++) { long square = k * k; if (square >= n) return square + k; } } root(${N}L * ${N})`,
    N * N + N,
  ],
  'a jump to an outer loop': [
    `long s; rows: for (int r = 0; r < 3; r++) { for (int k = 0; ; k++) { if (k == ${N}) { if (r == 1) break rows; continue rows; } s += k; } } s`,
    2 * sumBelow(N),
  ],
  'a nest of ranges with a step, a break and a continue': [
    `long s; for (i :- 0:4000:2, j :- 0:5) { if (j == 1) continue; if (i == 3000) break; s += i; } s`,
    8 * sumBelow(1500),
  ],
  'a range that ends at the largest int': [
    `long s; for (i :- 2147483647 - ${7 * N - 3}:2147483647:7) s += 1L; s`,
    N,
  ],
  'arrays that are aliased and swapped': [
    `long[] a = {0}, b = {0}, c = a; for (k :- 0:${N + 1}) { a[0] += 2; c[0]++; long[] t = a; a = b; b = t; } "" + [a[0], b[0], b == c]`,
    `[${N}, ${2 * N + 3}, true]`,
  ],
  'an array of rank 2': [
    `short[*,*] m = new short[3,5]; long s; for (k :- 0:30000) { m[k % m.getSize(0), k % 5]--; s += m.length; } "" + [m[2,4], s]`,
    '[-2000, 450000]',
  ],
  'tuples, recursion and Math': [
    `[long, double] f(int n) { return n == 0 ? [1L, Math.exp(0.0)] : f(n - 1) * 2; } [long, double] s; for (k :- 0:${N}) s += f(3); s`,
    `[${8 * N}, ${8 * N}.0]`,
  ],
};

describe('WebAssembly', () => {
  it.each(Object.entries(TAKEN_OVER))('takes over a loop with %s', (_, [code, printed]) => {
    const [output, hotLoops] = countingHotLoops(() => new TestSession().output(code));
    expect(output).toBe(String(printed));
    expect(hotLoops).toBeGreaterThan(0);
  });

  it.each([
    ['a[k / 25000] += 1', 'ArrayIndexOutOfBoundsException'],
    ['a[0] += 1 + 0 / (k - 50000)', 'ArithmeticException'],
    ['if (k == 50000) throw new IllegalStateException("at " + k); else a[0]++', 'IllegalStateException'],
  ])('leaves it to JavaScript to fail in %s, after just the iterations before', (statement, name) => {
    const session = new TestSession();
    const { outcome } = session.runCell(
      `long[] a = new long[2]; long s; for (k :- 0:${N}) { s++; ${statement}; }`,
    );
    expect(outcome).toMatchObject({ status: 'thrown', name: `java.lang.${name}` });
    expect(session.output('[s, a[0] + a[1]]')).toBe('[50001, 50000]');
  });

  it('sees a method that a later cell has replaced', () => {
    const session = new TestSession();
    session.output(
      `long f(long x) { return x + 1; } long total() { long s = 0; for (k :- 0:${N}) s = f(s); return s; }`,
    );
    expect(session.output('total()')).toBe(`${N}`);
    expect(countingHotLoops(() => session.output('long f(long x) { return x + 2; } total()'))).toEqual([
      `${2 * N}`,
      1,
    ]);
  });

  it('leaves alone a loop over a placed array, whose traffic is counted', () => {
    const code = `long[] <$ on=(lambda (i) P[(block i)]) $> a = new long[4]; long s; for (k :- 0:${N}) s += a[k & 3] + 1; s`;
    expect(countingHotLoops(() => new TestSession().output(code))).toEqual([`${N}`, 0]);
  });
});
