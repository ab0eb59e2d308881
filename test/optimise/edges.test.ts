/** Cases at the limits of the transformations, which random nests are too small to reach. */
import { describe, expect, test } from 'vitest';
import type { Backend } from '../../runtime/settings.ts';
import { Lab, placed } from '../placement/lab.ts';
import { describeWith } from '../support/outside.ts';

const ARRAYS = `${placed('y', 16, '(block i)', 'long')} int n = 40000; int[] x = new int[n]; for (k :- 0:n) x[k] = k;`;

function cases(backend: Backend): void {
  const lab = new Lab({ backend }, ARRAYS);
  const last = (loop: string) => lab.run(`y[:] = 0; ${loop} System.out.print(y[15]);`).output;

  test('an inner loop of several strips makes each step once', () => {
    const sum = (range: string) => last(`foreach (i :- 0:16) for (k :- ${range}) y[i] += x[k];`);
    expect([sum('i/16:n'), sum('i/15:n:2')]).toEqual([`${(39999 * 40000) / 2}`, `${20000 ** 2}`]);
  });

  test('an empty inner range may have any step', () => {
    expect(last('foreach (i :- 0:16) { for (k :- i:i:-n) y[i] += x[k]; y[i] += 7; }')).toBe('7');
  });

  test('a subscript that wraps around between two ends in bounds is caught', () => {
    const loop = 'foreach (i :- 0:16) for (k :- i/16:(1 << 22) + 1) y[i] += x[1024*k];';
    expect(() => last(loop)).toThrow(/ArrayIndexOutOfBounds.*40960/);
  });

  test('lines that are too long for lockstep give the same', () => {
    const scan = (length: number) =>
      last(`foreach (i :- 0:16) { long[] line = new long[${length}]; line[0] = i;
        for (turn :- 0:2, k :- 1:line.length) line[k] += line[k-1]; y[i] = line[line.length-1]; }`);
    expect([scan(2048), scan(2049)]).toEqual([`${15 * 2048}`, `${15 * 2049}`]);
  });
}

describe('in JavaScript', () => cases('js'));
describeWith(['cc'], 'in C', () => cases('native'));
