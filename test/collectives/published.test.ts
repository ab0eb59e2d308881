/** The examples of Song's thesis on ACE and of Agrawal, Sussman and Saltz, with counts worked out by enumeration. */
import { describe, expect, test } from 'vitest';
import { Lab, matrixOf, placed } from '../placement/lab.ts';

const BLOCKS = '(block i), (block j)';

describe('16 elements on 4 processors', () => {
  const root = 'double[] <$ on=P[0] $> root = new double[16];';
  const lab = new Lab({}, placed('block', 16, '(block i)') + placed('cyclic', 16, '(cyclic i)') + root);

  test.each([
    ['shift(a, 0, 1)', [4, 4], [4, 16], 'shift by 1 along axis 0, wrapping'],
    ['shift(a, 0, 1, false)', [3, 3], [4, 15], 'shift by 1 along axis 0'],
    ['shift(a, 0, 4)', [4, 16], [0, 0], 'shift by 4 along axis 0, wrapping'],
    ['shift(a, 0, 5)', [8, 16], [4, 16], 'shift by 5 along axis 0, wrapping'],
    ['reflect(a, 0)', [4, 16], [4, 16], 'reflect along axis 0'],
    ['gather(a, root)', [3, 12], [3, 12], 'gather'],
    ['scatter(root, a)', [3, 12], [3, 12], 'scatter'],
    ['copy(a, 0, 1, 2)', [0, 0], [1, 1], 'copy along axis 0'],
    ['swap(a, 0, 1, 2)', [0, 0], [2, 2], 'swap along axis 0'],
    ['spread(a, 0, 5)', [3, 3], [3, 3], 'spread along axis 0'],
    ['reduce(a, 0, "+", 5)', [3, 3], [3, 3], 'reduce by + along axis 0'],
    ['reduce(a, "max")', [6, 6], [6, 6], 'reduce by max'],
    ['search(a, "minabs")', [6, 6], [6, 6], 'search for minabs along axis 0'],
  ])('%s', (call, block, cyclic, label) => {
    for (const [name, counts] of Object.entries({ block, cyclic })) {
      const text = `Collectives.${call.replace(/\ba\b/, name)}`;
      const { messages, elements, sites } = lab.traffic(`\n  ${text};`);
      expect([messages, elements]).toEqual(counts);
      const row = { site: { line: 2, column: 3, text }, motion: 'collective', pattern: label };
      expect(sites).toMatchObject(messages > 0 ? [row] : []);
    }
  });
});

test('a transpose on 2x2 is one exchange', () => {
  const { pairs, sites } = new Lab({}, placed('a', [8, 8], BLOCKS)).traffic('Collectives.transpose(a);');
  expect(pairs.map(({ from, to, bytes }) => [from, to, bytes / 8])).toEqual([
    [1, 2, 16],
    [2, 1, 16],
  ]);
  expect(sites[0].pattern).toBe('transpose');
});

test('columns are gathered in their order', () => {
  const { output, traffic } = new Lab({ processors: 2 }).run(`${placed('m', [4, 4], '(block j)', 'int')}
    int[*,*] <$ on=P[0] $> all = new int[4,4];
    foreach (i :- 0:4, j :- 0:4) m[i,j] = 4*i + j;
    Collectives.gather(m, all);
    for (i :- 0:4, j :- 0:4) System.out.print(all[i,j] + " ");`);
  expect(output).toBe('0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 ');
  expect(traffic.sites[0]).toMatchObject({ pattern: 'gather', messages: 1, elements: 8 });
});

test.each([
  ['2x2', [4, 32], [4, 16], [72, 320]],
  ['4x4', [24, 48], [16, 32], [304, 608]],
])("Cannon's product on %s", (processors, skew, shift, total) => {
  const fill = 'foreach (i :- 0:8, j :- 0:8) { a[i,j] = 8*i + j; b[i,j] = i + 2*j + 1; }';
  const lab = new Lab({ processors }, placed('a b c', [8, 8], BLOCKS, 'int') + fill);
  const { messages, elements, sites } = lab.traffic(`
    Collectives.skew(a, 1, -1);
    Collectives.skew(b, 0, -1);
    for (step :- 0:8) {
      c[:,:] += a[:,:] * b[:,:];
      Collectives.shift(a, 1, -1);
      Collectives.shift(b, 0, -1);
    }`);
  expect([messages, elements]).toEqual(total);
  const shifts = shift.map((count) => 8 * count);
  expect(sites.map((row) => [row.messages, row.elements])).toEqual([skew, skew, shifts, shifts]);
  expect(sites[0].pattern).toBe('skew along axis 1');
  const { output } = lab.run('System.out.print([c[0,0], c[1,2], c[7,7], Collectives.reduce(c, "+")]);');
  expect(output).toBe('[168, 824, 8848, 188160]');
});

const ELIMINATE = `
  void eliminate(double[*,*] a, int[] updates) {
    int n = a.getSize(0);
    double[] row = new double[n+1];
    for (k :- 0:n-1) {
      int pivot = k + Collectives.search(a[k:, k], "maxabs")[1];
      System.out.print(pivot + " ");
      Collectives.swap(a, 0, k, pivot);
      Collectives.spread(a, 0, k, row);
      foreach (i :- k+1:n) {
        double factor = a[i,k] / row[k];
        for (j :- k:n+1) { a[i,j] -= factor * row[j]; updates[i]++; }
      }
    }
  }`;

test.each(['block', 'cyclic'])('elimination with %s rows', (kind) => {
  const lab = new Lab({}, ELIMINATE + placed('a', [4, 5], `(${kind} i)`));
  const { output } = lab.run(`
    a[:,:] = new double[*,*] {{2,1,1,0,7}, {4,3,3,1,23}, {-8,7,9,5,53}, {6,7,9,8,79}};
    eliminate(a, new int[4]);
    double[] x = new double[4];
    for (int i = 3; i >= 0; i--) {
      x[i] = a[i,4];
      for (j :- i+1:4) x[i] -= a[i,j] * x[j];
      x[i] /= a[i,i];
    }
    for (i :- 0:4) System.out.print(a[i,i] + " ");
    for (i :- 0:4) System.out.print(x[i] + " ");`);
  const expected = [2, 3, 3, -8, 49 / 4, -6 / 7, -10 / 21, 1, 2, 3, 4];
  expect(output.trim().split(' ').map(Number)).toEqual(expected.map((value) => expect.closeTo(value, 10)));
});

test.each([
  ['block', 'i / 4', '[98, 322, 482, 578]'],
  ['cyclic', 'i % 4', '[308, 352, 392, 428]'],
])('the load of elimination with %s rows', (kind, owner, load) => {
  const arrays = placed('a', [16, 17], `(${kind} i)`) + placed('updates', 16, `(${kind} i)`, 'int');
  const lab = new Lab({}, ELIMINATE + arrays);
  const { sites } = lab.traffic('RandomFill.fill(a, 1); eliminate(a, updates);');
  // Each update is made where its row is.
  expect(new Set(sites.map(({ motion }) => motion))).toEqual(new Set(['collective']));
  const { output } = lab.run(`int[] load = new int[4];
    for (i :- 0:16) load[${owner}] += updates[i];
    System.out.print(java.util.Arrays.toString(load));`);
  expect(output).toBe(load);
});

describe('the transposing strided move', () => {
  const move = 'Mesh.move(s[10:61:2, 10:71:3].transposed(), d[10:31, 5:81:3]);';
  const meshes = (target: string) => `${placed('s', [100, 100], BLOCKS)}
    double[*,*] <$ on=(lambda (i j) ${target}) $> d = new double[50,100];
    foreach (i :- 0:100, j :- 0:100) s[i,j] = 100*i + j;`;
  const apart = (target: string) => meshes(target).replace('P[(block i), ', 'P[:4][(block i), ');

  test('carries 546 elements over 10 pairs', () => {
    const lab = new Lab({ processors: 8 }, apart('P[4:][(block j)]'));
    const traffic = lab.traffic(move);
    expect([traffic.messages, traffic.elements]).toEqual([10, 546]);
    expect(
      matrixOf(traffic)
        .slice(0, 4)
        .map((row) => row.slice(4)),
    ).toEqual([
      [98, 112, 70, 0],
      [49, 56, 35, 0],
      [0, 0, 56, 28],
      [0, 0, 28, 14],
    ]);
    const { output } = lab.run(`int right = 0, written = 0;
      foreach (a :- 0:26, b :- 0:21) if (d[10+b, 5+3*a] == 100*(10+2*a) + 10+3*b) right++;
      foreach (i :- 0:50, j :- 0:100) if (d[i,j] != 0) written++;
      System.out.print([right, written]);`);
    expect(output).toBe('[546, 546]');
  });

  test('has 8 pairs if the target is split by rows', () => {
    expect(new Lab({ processors: 8 }, apart('P[4:][(block i)]')).counts(move)).toEqual([8, 546]);
  });

  test('keeps 224 local on shared processors, and builds one schedule for 50 moves', () => {
    const lab = new Lab({}, meshes('P[(block j)]'));
    expect(lab.traffic(`for (k :- 0:50) ${move}`)).toMatchObject({
      messages: 50 * 6,
      elements: 50 * 322,
      effort: { scheduleBuilds: 1, scheduleHits: 49 },
      sites: [{ pattern: 'section move' }],
    });
    lab.run(meshes('P[(block j)]'));
    expect(lab.traffic(move).effort).toMatchObject({ scheduleBuilds: 0, scheduleHits: 1 });
    lab.configure({ processors: 2 });
    expect(lab.traffic(move).effort).toMatchObject({ scheduleBuilds: 1, scheduleHits: 0 });
  });
});

describe('100x100 on 2x2', () => {
  const lab = new Lab({ off: ['owner-selection'] }, `int n = 30; ${placed('a b', [100, 100], BLOCKS)}`);

  test('a halo is 2 messages of 50', () => {
    expect(lab.counts('Mesh.move(b[1:, :], a[:99, :]);')).toEqual([2, 100]);
  });

  test('a strided transpose is 3 messages of 625', () => {
    const { pairs } = lab.traffic('Mesh.move(b[1::2, ::2].transposed(), a[::2, :50]);');
    expect(pairs.map(({ from, to, bytes }) => [from, to, bytes / 8])).toEqual([
      [1, 2, 625],
      [2, 0, 625],
      [3, 2, 625],
    ]);
  });
});

describe('an operand is local, a halo or a move', () => {
  /** A halo shows as a shift. */
  function classify(arrays: string, assignment: string): string {
    const lab = new Lab({ off: ['owner-selection'] }, `int n = 20; ${arrays}`);
    const { messages, sites } = lab.traffic(`foreach (i :- 1:40, j :- 1:90) ${assignment};`);
    return messages === 0 ? 'local' : sites[0].pattern;
  }

  test.each([
    ['b[j+2,i+1]', 'transpose'],
    ['b[2*i,j]', 'remap along axis 0'],
    ['b[i+n,j+2]', 'shift by -20 along axis 0, then shift by -2 along axis 1'],
    ['b[i+1,j+2]', 'shift by -1 along axis 0, then shift by -2 along axis 1'],
    ['b[i,j]', 'local'],
  ])('a[i,j] = %s is: %s', (operand, pattern) => {
    expect(classify(placed('a b', [100, 100], BLOCKS), `a[i,j] = ${operand}`)).toBe(pattern);
  });

  test.each([
    ['a[i,j] = b[i,j]', 'transpose'],
    ['a[i,j] = b[j,i]', 'remap along axis 1'],
    ['a[2*i,j] = b[j,i]', /^shift by -1 along axis 0$/],
    ['a[2*i,j] = b[j,i+3]', /^shift by -3 along axis 1, then shift by -1 along axis 0$/],
    ['a[2*i,j] = b[j,i+1]', /^shift by -1 along axis 1, then shift by -1 along axis 0$/],
    ['a[2*i,j] = b[j-1,i]', 'local'],
  ])('with ghost cells, %s is: %s', (assignment, pattern) => {
    const b =
      'double[*,*] <$ on=(lambda ((ghost x 2 0) y) P[(block 2*y 50), (block x+3 50)]) $> b = new double[100,100];';
    expect(classify(placed('a', [100, 100], BLOCKS) + b, assignment)).toMatch(pattern);
  });
});
