// The programs of Bordawekar and others, "A Model and Compilation Strategy for Out-of-Core Data Parallel Programs".
// The paper gives no counts: these were worked out by enumeration.
import { describe, expect, test } from 'vitest';
import { matrixOf } from '../placement/lab.ts';
import { DiskLab, EXCHANGES, outOfCore } from './support.ts';

const INTERIOR = (n: number) =>
  `foreach (i :- 1:${n - 1}, j :- 1:${n - 1}) b[i,j] = (a[i-1,j] + a[i+1,j] + a[i,j-1] + a[i,j+1]) / 4;`;

describe('Jacobi at 1024 x 1024 on 4 x 4 processors, with four column slabs each', () => {
  const arrays = outOfCore('a b', [1024, 1024], '(block i), (block j)', '(_ 64)');
  const toFive = (exchange: 'whole-share' | 'per-slab') => {
    const { traffic, disk } = new DiskLab({ processors: '4x4', exchange }, arrays).run(INTERIOR(1024));
    expect(matrixOf(traffic).flatMap((row, from) => (row[5] ? [[from, row[5]]] : []))).toEqual([
      [1, 256],
      [4, 256],
      [6, 256],
      [9, 256],
    ]);
    expect(disk!.processors[5].peakMemory / 8).toBe(16_384 + 640 + 16_384);
    const received = traffic.pairs.reduce((count, pair) => count + (pair.to === 5 ? pair.messages : 0), 0);
    return [received, traffic.messages, traffic.elements];
  };

  test('whole-share exchange', () => expect(toFive('whole-share')).toEqual([4, 48, 12_264]));
  test('per-slab exchange', () => expect(toFive('per-slab')).toEqual([10, 120, 12_264]));
});

describe('Jacobi at 16 x 16 in column blocks, with slabs of two columns', () => {
  const arrays = (slabs: string) =>
    `${outOfCore('a b', [16, 16], '(block j)', slabs)} foreach (i :- 0:16, j :- 0:16) a[i,j] = i*j % 7;`;
  // Zero beyond the edges, so that every row is computed and transfers are whole columns.
  const sweeps = (count: number) => `for (int sweep = 0; sweep < ${count}; sweep++) {
    foreach (i :- 0:16, j :- 0:16)
      b[i,j] = ((i > 0 ? a[i-1,j] : 0) + (i < 15 ? a[i+1,j] : 0) + (j > 0 ? a[i,j-1] : 0) + (j < 15 ? a[i,j+1] : 0)) / 4;
    double[*,*] t = a; a = b; b = t;
  }`;
  const lab = (exchange: (typeof EXCHANGES)[number]) =>
    new DiskLab({ exchange, memory: 768 }, arrays('(_ 2)'));

  test('direct', () => {
    expect(lab('direct').io(sweeps(1))).toMatchObject({
      reads: [14, 480],
      writes: [8, 256],
      messages: [0, 0],
    });
    expect(lab('direct').run(sweeps(1)).disk!.remoteReads).toBe(6);
  });

  test('explicit', () => {
    const once = { reads: [14, 576], writes: [14, 352], messages: [6, 96], peak: 96 };
    expect(lab('whole-share').io(sweeps(1))).toEqual(once);
    expect(lab('whole-share').io(sweeps(3)).reads).toEqual([3 * 14, 3 * 576]);
  });

  test.each([0, 1, 4])('reuse, with %i sweeps after the first', (more) => {
    expect(lab('reuse').io(sweeps(1 + more))).toMatchObject({
      reads: [14 + 8 * more, 576 + 480 * more],
      writes: [20 + 14 * more, 448 + 352 * more],
      messages: [12 + 6 * more, 192 + 96 * more],
    });
  });

  test('the interior alone needs 84 elements', () => {
    expect(lab('whole-share').io(INTERIOR(16)).messages).toEqual([6, 84]);
  });

  test('a slab fits only with its halo', () => {
    const tight = new DiskLab({ memory: 767 }, arrays('(_ 2)'));
    expect(() => tight.run(sweeps(1))).toThrow(/with its halo, needs 768 bytes .* budget is 767/);
    expect(tight.run('System.out.print(b[5,5]);').output).toBe('0.0');
  });

  test('three sweeps give what they give in memory, whatever the slabs and the exchange', () => {
    const show = `${sweeps(3)} for (i :- 0:16, j :- 0:16) System.out.println(a[i,j]);`;
    const expected = new DiskLab({}, arrays('_').replaceAll(', slabs=_', '')).run(show);
    expect(expected.disk).toBeUndefined();
    for (const [k, exchange] of EXCHANGES.entries()) {
      const slabs = ['(_ 1)', '(5 3)', '(_ 2)', '(7 99)'][k];
      expect(new DiskLab({ exchange }, arrays(slabs)).run(show).output).toBe(expected.output);
    }
  });
});

describe('LU with pivoting at 16 x 16, in four slabs of four columns', () => {
  const LU = `${outOfCore('a', [16, 16], '(block i)', '(_ 4)')}
    int[] pivot = new int[16];
    foreach (i :- 0:16, j :- 0:16) a[i,j] = (7*i*i + 13*j*j + 5*i*j + i) % 23 - 11;
    void swap(int k, int low) {
      int p = pivot[k];
      for (j :- low:low+4) { double t = a[k,j]; a[k,j] = a[p,j]; a[p,j] = t; }
    }
    void eliminate(int k, int low, int high) { foreach (i :- k+1:16, j :- low:high) a[i,j] -= a[i,k] * a[k,j]; }
    void factor(int s) {
      for (k :- s:s+4) {
        double best = -1; int p = k;
        foreach (i :- k:16) if (Math.abs(a[i,k]) > best) { best = Math.abs(a[i,k]); p = i; }
        pivot[k] = p;
        swap(k, s);
        foreach (i :- k+1:16) a[i,k] /= a[k,k];
        eliminate(k, k+1, s+4);
      }
    }
    void swaps(int t, int s) { for (k :- t:t+4) swap(k, s); }
    void update(int t, int s) { for (k :- t:t+4) eliminate(k, s, s+4); }`;
  const LEFT_LOOKING = `for (s :- 0:16:4) <$ incore $> {
    for (t :- 0:s:4) { swaps(t, s); <$ incore $> update(t, s); }
    factor(s);
  }`;
  const EAGER = `for (t :- 0:16:4) <$ incore $> {
    factor(t);
    for (s :- t+4:16:4) <$ incore $> { swaps(t, s); update(t, s); }
  }`;
  const FACTORS = 'for (i :- 0:16, j :- 0:16) System.out.println(a[i,j]);';
  const TWO_SLABS = { processors: 1, memory: 2 * 64 * 8 };

  test('left-looking makes 10 reads and 4 writes, eager 10 and 10, and the factors are the same', () => {
    const [left, eager] = [new DiskLab(TWO_SLABS, LU), new DiskLab(TWO_SLABS, LU)];
    expect(left.io(LEFT_LOOKING)).toMatchObject({ reads: [10, 640], writes: [4, 256], peak: 128 });
    expect(eager.io(EAGER)).toMatchObject({ reads: [10, 640], writes: [10, 640], peak: 128 });
    const { output } = left.run(FACTORS);
    expect(output).not.toMatch(/NaN|Infinity/);
    expect(eager.run(FACTORS).output).toBe(output);
  });

  test('one slab of memory is too little', () => {
    const lab = new DiskLab({ processors: 1, memory: 1023 }, LU);
    expect(() => lab.run(LEFT_LOOKING)).toThrow('an incore block needs 1024 bytes on processor 0');
  });

  test('a prefetch needs room for a third slab', () => {
    const prefetched = (slabs: number) =>
      new DiskLab({ processors: 1, prefetch: 'on', memory: slabs * 512 }, LU).run(LEFT_LOOKING).disk!;
    expect(prefetched(3)).toMatchObject({ reads: 10, prefetches: 9, peakMemory: 3 * 512 });
    // Only those reads that follow a time with one slab in memory: the second slab's, and each first earlier slab's.
    expect(prefetched(2)).toMatchObject({ reads: 10, prefetches: 4, peakMemory: 2 * 512 });
  });
});
