/** Which way each kind of loop runs, and what it then computes and moves. */
import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import type { Tier } from '../../runtime/machine.ts';
import { Lab, placed } from './lab.ts';

const ARRAYS = `${placed('A B', 16, '(block i)')}${placed('C', 16, '(cyclic i)')}${placed('M N', [8, 8], '(block i), (block j)')}${placed('R', [8, 8], '(block i)')}
  foreach (i :- 0:16) { B[i] = i; }  foreach (i :- 0:16) C[i] = 2*i;
  foreach (i :- 0:8, j :- 0:8) N[i,j] = 8*i + j;  R[:,:] = 1;`;

function tierOf(loops: Readonly<Record<Tier, number>>): string {
  return Object.keys(loops)
    .filter((tier) => loops[tier as Tier] > 0)
    .join();
}

describe('a loop', () => {
  test.each([
    ['with a stencil', 'foreach (i :- 1:15) A[i] = B[i-1] + B[i+1]; A[14]', 'js', '28.0'],
    ['with a recurrence', 'foreach (i :- 1:16) B[i] += B[i-1]; B[15]', 'sequential', '120.0'],
    [
      'with a recurrence through an alias',
      'var X = B; foreach (i :- 1:16) X[i] = B[i-1] + 2; B[15]',
      'sequential',
      '30.0',
    ],
    ['whose halves do not meet', 'foreach (i :- 0:8) B[i] = B[i+8]; B[7]', 'js', '15.0'],
    ['over the odd elements', 'foreach (i :- 1:15:2) B[i] = B[i-1] * B[i+1]; B[13]', 'js', '168.0'],
    [
      'over the red squares',
      'foreach (i :- 1:7, j :- 1:7, (i+j) % 2 == 0) N[i,j] = N[i-1,j] + N[i,j+1]; N[4,4]',
      'js',
      '65.0',
    ],
    [
      'with a recurrence along rows that are whole',
      'foreach (i :- 0:8, j :- 1:8) R[i,j] += R[i,j-1]; R[5,7]',
      'js',
      '8.0',
    ],
    ['that mirrors a triangle', 'foreach (i :- 0:8, j :- 0:i) N[i,j] = N[j,i]; N[7,0]', 'js', '7.0'],
    ['over a band', 'foreach (i :- 1:7, j :- i-1:i+2) R[i,j] = 5; R[6,7]', 'js', '5.0'],
    [
      'around a for over elements',
      'foreach (i :- 0:8) for (int j = 0; j < 8; j++) M[i,j] = N[j,i]; M[1,7]',
      'js',
      '57.0',
    ],
    [
      'through calls',
      'double f(int k) { return k < 8 ? B[k] : -B[k]; } void set(double[] x, int k) { x[k] = f(k); } foreach (i :- 0:16) set(A, i); A[9]',
      'js',
      '-9.0',
    ],
    [
      'with a dependence in a call',
      'void step(int k) { B[k] = B[k-1] + 2; } foreach (i :- 1:16) step(i); B[15]',
      'sequential',
      '30.0',
    ],
    [
      'with a pure recursion',
      'int fib(int n) { return n < 2 ? n : fib(n-1) + fib(n-2); } foreach (i :- 0:16) A[i] = fib(i); A[15]',
      'js',
      '610.0',
    ],
    [
      'with fields of one object',
      'class G { double[] x = B; double h = 0.5; } G g = new G(); foreach (i :- 0:16) A[i] = g.h * g.x[i]; A[15]',
      'js',
      '7.5',
    ],
    [
      'with an array of its own',
      'foreach (i :- 0:16) { int[] t = new int[2]; t[i % 2] = i; A[i] = t[1]; } A[15]',
      'js',
      '15.0',
    ],
    [
      'that makes objects',
      `class Q { int k; Q(int k) { this.k = k; } } ${placed('q', 16, '(cyclic i)', 'Q')} foreach (i :- 0:16) q[i] = new Q(i); q[9].k`,
      'js',
      '9',
    ],
    [
      'that makes strings',
      `${placed('w', 16, '(cyclic i)', 'String')} foreach (i :- 0:16) w[i] = "b" + B[i]; w[9]`,
      'js',
      'b9.0',
    ],
    ['that prints', 'foreach (i :- 0:3) System.out.print(B[i]);', 'sequential', '0.01.02.0'],
    [
      'that is promised to be independent',
      '<$ independent $> foreach (i :- 0:3) System.out.print(B[i]);',
      'general',
      '0.01.02.0',
    ],
    [
      'with flattened subscripts',
      'foreach (i :- 0:4, j :- 0:4) A[4*i + j] = B[4*j + i]; A[1]',
      'general',
      '4.0',
    ],
    [
      'that catches',
      'foreach (i :- 0:16) try { A[i] = B[i+1]; } catch (RuntimeException e) { A[i] = -1; } A[15]',
      'general',
      '-1.0',
    ],
    ['that scatters by a permutation', 'foreach (i :- 0:16) A[5*i % 16] = B[i]; A[10]', 'js', '2.0'],
    [
      'that scatters twice to one element',
      'foreach (i :- 0:16) A[i/2 * 5 % 16] = B[i] + A[0]; A[0]',
      'sequential',
      '1.0',
    ],
    ['that makes a histogram', 'foreach (i :- 0:16) A[(int) C[i] % 3 * 7] += B[i]; A[7]', 'js', '40.0'],
    [
      'with a complex sum',
      'complex z = 1i; foreach (i :- 0:16) z += B[i] * 1i + C[i]; z',
      'js',
      '(240.0,121.0)',
    ],
    [
      'over complex elements',
      `${placed('Z', 16, '(cyclic i)', 'complex')} foreach (i :- 0:16) Z[i] = B[i] + 1i; Z[1:] = Z[:15] * Z[1:]; Z[3]`,
      'js',
      '(5.0,5.0)',
    ],
    [
      'that assigns part of a tuple',
      `${placed('T', 16, '(cyclic i)', '[int, double]')} T[:] = [7, 0.5]; foreach (i :- 0:16) <$ on=P[0] $> T[i][1] = i; T[9]`,
      'js',
      '[7, 9.0]',
    ],
    [
      'that keeps the last value',
      'int last = -1; foreach (i :- 0:16) if (C[i] < 19) last = i; last',
      'js',
      '9',
    ],
    [
      'whose sum is cut short at each step',
      'long n = 0; foreach (i :- 0:16) n = (byte) (n + (int) C[i]); n',
      'sequential',
      '-16',
    ],
    ['that counts', 'int n = 0; foreach (i :- 0:16, C[i] > 9) n++; n', 'js', '11'],
    ['that shifts in a forall', 'forall (i :- 1:16) B[i] = B[i-1]; B[15]', 'js', '14.0'],
    [
      'that reads its own write in a forall',
      'forall (i :- 1:16) { B[i] = 100; A[i] = B[i-1] + B[i]; } A[15]',
      'general',
      '114.0',
    ],
  ])('%s', (_, code, tier, expected) => {
    const { output, loops } = new Lab({}, ARRAYS).run(code);
    expect([tierOf(loops), output]).toEqual([tier, expected]);
  });
});

describe('traffic', () => {
  test.each([
    ['a mask saves what it skips', 'foreach (i :- 0:16, i < 3) A[i] = C[i];', [2, 2]],
    ['a guard on data does too', 'foreach (i :- 0:15) if (B[i] > 9) A[i] = B[i+1];', [1, 1]],
    ['a triangle fetches no more than it reads', 'foreach (i :- 0:8, j :- 0:i) M[i,j] = N[j,i];', [1, 16]],
    [
      'the general path counts by the same rules',
      'foreach (i :- 0:16) try { A[i] = C[i] + C[i]; } finally {}',
      [12, 12],
    ],
    ['a copy is reused by another loop', 'A[:] = C[:]; foreach (i :- 0:8) B[i] = C[i];', [12, 12]],
    ['but not after a write', 'A[:] = C[:]; C[0] = 1; A[:] = C[:];', [24, 24]],
    [
      'a forall of unplaced data moves nothing',
      'int[] a = new int[100]; forall (i :- 1:100) a[i] = a[i-1];',
      [0, 0],
    ],
    ['tasks run on different processors', 'each { A[0] = B[0]; A[4] = B[4]; A[8] = B[15]; }', [1, 1]],
    ['a task may be placed', 'each { <$ on=P[3] $> A[15] = B[15]; <$ on=P[0] $> A[0] = B[4]; }', [1, 1]],
    ['the scalars of tasks go to everyone', 'double x, y; each { x = B[0]; y = B[4]; }', [6, 6]],
    ['a placed statement fetches, and writes back', '<$ on=P[1] $> A[0] = B[15] + B[14];', [2, 3]],
    [
      'a placed method returns to everyone',
      '<$ on=P[3] $> double tail() { return B[14] + B[15]; } double x = tail();',
      [3, 3],
    ],
    [
      'a loop in a placed method runs there',
      '<$ on=P[0] $> void copy() { foreach (i :- 0:16) A[i] = B[i]; } copy();',
      [6, 24],
    ],
    ['a placed expression is sent once', 'double x = <$ on=P[3] $> B[14] * B[15];', [3, 3]],
    [
      'owners may come from an array',
      'int[] part = {3,2,1,0}; foreach (i :- 0:4) <$ on=P[@part[@i]] $> B[4*i] = 1;',
      [4, 4],
    ],
    [
      'an aliased parameter stays',
      'void f(double[] <$ dist="[cyclic]" $> x, double[] y) { x[:] = 1; } f(A, A);',
      [0, 0],
    ],
    [
      'a field places its new',
      'class H { double[] <$ dist="[cyclic]" $> x = new double[16]; } H h = new H(); h.x[:] = C[:];',
      [0, 0],
    ],
  ])('%s', (_, code, expected) => {
    expect(new Lab({}, ARRAYS).counts(code)).toEqual(expected);
  });

  test('without reuse, every loop fetches', () => {
    expect(new Lab({ off: ['reuse'] }, ARRAYS).counts('A[:] = C[:]; A[:] = C[:];')).toEqual([24, 24]);
  });

  test('the vote follows the commonest mapping, and identical accesses vote once', () => {
    const lab = new Lab({}, placed('A B C E F', 64, '(cyclic i)'), placed('D', 64, '(block i)'));
    const { sites } = lab.traffic(
      'foreach (i :- 1:31) F[i+2] = A[i]*B[i+1] + A[i]*C[i+1] + A[i]*D[2*i] + E[i-1];',
    );
    expect(sites.map(({ site }) => site.text)).not.toEqual(expect.arrayContaining(['B[i+1]']));
    expect(sites.map(({ site }) => site.text)).toContain('A[i]');
  });
});

describe('a schedule', () => {
  const effort = (lab: Lab, code: string) => {
    const { scheduleBuilds, scheduleHits } = lab.traffic(code).effort;
    return [scheduleBuilds, scheduleHits];
  };

  test('serves a time loop, and the same loop in a later cell', () => {
    const lab = new Lab({}, ARRAYS);
    const sweeps = 'for (t :- 0:10) foreach (i :- 1:15) A[i] = B[i-1] + B[i+1];';
    expect([effort(lab, sweeps), effort(lab, sweeps)]).toEqual([
      [1, 9],
      [0, 10],
    ]);
  });

  test('with indirection lasts until the index array changes', () => {
    const lab = new Lab({}, ARRAYS, 'int[] p = new int[16];');
    const gather = 'foreach (i :- 0:16) A[i] = B[p[i]];';
    expect([
      effort(lab, gather),
      effort(lab, `B[0] = 7; ${gather}`),
      effort(lab, `p[3] = 12; ${gather}`),
    ]).toEqual([
      [1, 0],
      [0, 1],
      [1, 0],
    ]);
    expect(lab.run('A[2] + " " + A[3]').output).toBe('7.0 12.0');
  });

  test('whose subscripts come from fields is never trusted again', () => {
    const lab = new Lab(
      {},
      ARRAYS,
      'class K { int k; } K[] keys = new K[16]; for (i :- 0:16) keys[i] = new K();',
    );
    const gather = 'foreach (i :- 0:16) A[i] = B[keys[i].k]; A[3]';
    expect([lab.run(gather).output, lab.run(`keys[3].k = 12; ${gather}`).output]).toEqual(['0.0', '12.0']);
  });

  test('keeps no array alive', async () => {
    setFlagsFromString('--expose-gc');
    const cell = `${placed('X', 16, '(cyclic i)')} int[] p = new int[16]; foreach (i :- 0:16) X[i] = B[p[i]];`;
    const lab = new Lab({}, ARRAYS, cell);
    const old = ['X', 'p'].map(
      (name) => new WeakRef(lab.session.evaluator.variables().get(name)!.array!.data),
    );
    lab.run(cell);
    await setImmediate();
    runInNewContext('gc')();
    expect(old.map((array) => array.deref())).toEqual([undefined, undefined]);
  });

  test('follows a method that is redefined', () => {
    const lab = new Lab(
      {},
      ARRAYS,
      'double f(int i) { return B[i]; } void fill() { foreach (i :- 0:16) A[i] = f(i); } fill();',
    );
    expect(lab.run('double f(int i) { return C[i]; } fill(); A[9]').output).toBe('18.0');
  });

  test('sees through a method, and through the one that overrides it', () => {
    const grid =
      'class G { double[] x = B; double at(int i) { return x[i]; } void fill() { foreach (i :- 0:16) A[i] = at(i); } }';
    const lab = new Lab({}, ARRAYS, grid);
    const run = (code: string) => {
      const { loops, output } = lab.run(code);
      return [tierOf(loops), output];
    };
    expect(run('new G().fill(); A[9]')).toEqual(['js', '9.0']);
    expect(run('new G() { double at(int i) { return -x[i]; } }.fill(); A[9]')).toEqual(['js', '-9.0']);
  });

  test('follows a change of processors', () => {
    const lab = new Lab({}, ARRAYS, 'void copy() { A[:] = C[:]; } copy(); A[:] = 0;');
    expect(lab.run('%processors 2\ncopy();').traffic).toMatchObject({ messages: 2, elements: 8 });
    expect(lab.run('A[9]').output).toBe('18.0');
  });
});

describe('a failure', () => {
  test.each([
    ['foreach (i :- 0:16) A[i] = 1 + B[i+6];', 'Index 16 out of bounds for length 16'],
    ['foreach (i :- 0:16) A[i] = 1 + 0 / (i - 10);', '/ by zero'],
    ['int[] p = new int[16]; p[10] = -3; foreach (i :- 0:16) A[i] = 1 + B[p[i]];', 'Index -3 out of bounds'],
    ['foreach (i :- 0:16) { if (C[i] >= 20) throw new Exception("at " + i); A[i] = 1; }', 'at 10'],
  ])('in %s leaves what source order leaves', (code, message) => {
    const lab = new Lab({}, ARRAYS);
    expect(() => lab.run(code)).toThrow(message);
    expect(lab.run('String done = ""; for (i :- 0:16) done += A[i] > 0 ? "1" : "0"; done').output).toBe(
      '1111111111000000',
    );
  });

  test.each([
    ['A = <$ on=(lambda (i) Q[(block i)]) $> new double[4];', 'Q'],
    ['A = <$ on=(lambda (i j) P[(block i)]) $> new double[4];', /rank|dimension/],
    [
      'int m = 0; A = <$ on=(lambda (i) P[(block i @m)]) $> new double[4];',
      'a block size must be at least 1, not 0',
    ],
    ['A = <$ on=(lambda (i) P[i]) $> new double[5];', 'coordinate 4 is out of range'],
    ['foreach (i :- 0:16) <$ on=P[@i] $> A[i] = 1;', 'coordinate 15 is out of range'],
    ['<$ on=P[9] $> A[0] = 1;', 'coordinate 9 is out of range'],
  ])('of the placement in %s names its cause, and loses nothing', (code, cause) => {
    const lab = new Lab({}, ARRAYS, 'A[:] = 3;');
    expect(() => lab.run(code)).toThrow(cause);
    expect(lab.run('A.length + " " + A[0]').output).toBe('16 3.0');
  });

  test.each([
    ['<$ nocommunication $> { A[:] = B[:]; A[:] = C[:]; }', 'C[:] communicates'],
    ['{ double y; <$ nocommunication $> y = B[2]; A[15] = y; }', 'B[2] communicates'],
    ['<$ nocommunication $> System.out.println(B[3]);', 'B[3] communicates'],
    ['foreach (i :- 0:16) { A[i] = C[i]; <$ nocommunication $> B[i] = C[15-i]; }', 'C[15-i] communicates'],
    [
      'double s = 0; <$ nocommunication $> foreach (i :- 0:16) s += B[i];',
      'foreach (i :- 0:16) communicates',
    ],
  ])('of the promise in %s names the expression', (code, message) => {
    expect(() => new Lab({}, ARRAYS).run(code)).toThrow(message);
  });
});

test('a loop that slides through many schedules finds them all again, with the same traffic', () => {
  const lab = new Lab({ processors: 4 }, placed('A', 64, '(cyclic i)'));
  const cell = 'A[:] = 1; for (k :- 0:60) foreach (i :- k+1:64) A[i] += A[k];';
  const [first, second] = [lab.traffic(cell), lab.traffic(cell)];
  expect(first.effort).toMatchObject({ scheduleBuilds: 61, scheduleHits: 0 });
  expect(second.effort).toMatchObject({ scheduleBuilds: 0, scheduleHits: 61 });
  expect(second.pairs).toEqual(first.pairs);
  expect(lab.run('System.out.print(A[63] == Math.pow(2, 60));').output).toBe('true');
});
