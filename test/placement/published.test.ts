/** Examples from the papers that docs/traffic.md lists, counted from 0 and with processors numbered row-major. */
import { describe, expect, test } from 'vitest';
import { upTo } from '../../runtime/layout/integer.ts';
import { treeToFirst } from '../../runtime/ledger/phase.ts';
import { ALL_OPTIMISATIONS, Lab, matrixOf, placed, type Setup } from './lab.ts';

const OWNER_COMPUTES: Setup = { off: ['owner-selection'] };
const BLOCKS = '(block i), (block j)';
const offDiagonal = (value: number, size = 4) =>
  upTo(size).map((from) => upTo(size).map((to) => (from === to ? 0 : value)));

describe('owner selection (Kuijlman and others)', () => {
  const misaligned = placed('A', 20, '(cyclic i)') + placed('B C', 20, '(block i)');
  const onBlocks = 'foreach (i :- 0:20) <$ on=P[(block @i 5)] $> A[i] = B[i]*C[i];';
  test.each([
    [OWNER_COMPUTES, misaligned, 'foreach (i :- 0:20) A[i] = A[i] + B[i]*C[i];', [12, 24]],
    [{}, misaligned, 'foreach (i :- 0:20) A[i] = A[i] + B[i]*C[i];', [12, 12]],
    [{}, misaligned, 'foreach (i :- 0:20) A[i] += B[i]*C[i];', [12, 12]],
    [{}, misaligned, 'A[:] = A[:] + B[:]*C[:];', [12, 12]],
    [{}, misaligned, 'foreach (i :- 0:20) A[i] = (A[i] + B[i])*C[i];', [12, 24]],
    [{}, placed('A B C', 20, '(cyclic i)'), onBlocks, [24, 36]],
    [{}, 'double[] A = new double[20], B = new double[20], C = new double[20];', onBlocks, [12, 60]],
  ])('%j %#', (setup, arrays, loop, expected) => {
    expect(new Lab(setup, arrays).counts(loop)).toEqual(expected);
  });
});

describe('communication sets (Stichnoth; Paalvast and others)', () => {
  test.each([
    [2, 30, '(cyclic i 3)', '(cyclic i 5)', 'foreach (k :- 0:30) A[k] = B[k];', offDiagonal(7, 2)],
    [2, 60, '(cyclic i 3)', '(cyclic i 5)', 'A[:] = B[:];', offDiagonal(14, 2)],
    [
      3,
      60,
      '(cyclic i 4)',
      '(cyclic i 2)',
      'foreach (k :- 0:20) A[1+3*k] = B[2+2*k];',
      [
        [0, 4, 1],
        [2, 0, 2],
        [2, 3, 0],
      ],
    ],
    [4, 12, '(block i)', '(cyclic i)', 'foreach (k :- 0:12) A[k] = B[11-k];', offDiagonal(1)],
    [4, 64, '(cyclic i)', '(block i)', 'A[:] = B[:];', offDiagonal(4)],
    [
      4,
      32,
      '(cyclic i 4)',
      '(cyclic i 4)',
      'A[0:27] = B[5:];',
      [
        [0, 0, 1, 3],
        [6, 0, 0, 1],
        [2, 6, 0, 0],
        [0, 2, 6, 0],
      ],
    ],
    [
      4,
      64,
      '(block i)',
      '(cyclic i 2)',
      'A[0:8] = B[3::8];',
      [
        [0, 0, 0, 0],
        [8, 0, 0, 0],
        [0, 0, 0, 0],
        [0, 0, 0, 0],
      ],
    ],
    [
      4,
      16,
      '(block i)',
      '(block i)',
      'A[0:14] = B[2:];',
      [
        [0, 0, 0, 0],
        [2, 0, 0, 0],
        [0, 2, 0, 0],
        [0, 0, 2, 0],
      ],
    ],
    [
      4,
      16,
      '(cyclic i 2)',
      '(block i)',
      'A[:] = B[:];',
      [
        [0, 2, 0, 0],
        [0, 0, 2, 2],
        [2, 2, 0, 0],
        [0, 0, 2, 0],
      ],
    ],
  ])('%i processors, %i elements, A %s, B %s: %s', (processors, length, a, b, loop, expected) => {
    const lab = new Lab({ ...OWNER_COMPUTES, processors }, placed('A', length, a), placed('B', length, b));
    expect(matrixOf(lab.traffic(loop))).toEqual(expected);
  });

  test.each([
    ['(block i)', [12, 74]],
    ['(cyclic i)', [18, 98]],
  ])('Gaussian elimination with rows %s', (rows, expected) => {
    const elimination = 'for (k :- 0:7) foreach (i :- k+1:8, j :- k+1:8) A[i,j] -= A[i,k]*A[k,j]/A[k,k];';
    expect(new Lab(OWNER_COMPUTES, placed('A', [8, 8], rows)).counts(elimination)).toEqual(expected);
  });
});

describe('message generation (Callahan and Kennedy)', () => {
  const product = (n: number) => `foreach (i :- 0:${n}, j :- 0:${n}, k :- 0:${n}) C[i,j] += A[i,k]*B[k,j];`;
  const nested = (n: number) =>
    `foreach (i :- 0:${n}, j :- 0:${n}) for (int k = 0; k < ${n}; k++) C[i,j] += A[i,k]*B[k,j];`;

  test.each([
    [8, 768, 384, 96],
    [10, 1440, 600, 96],
    [9, 972, 324, 36],
  ])(
    'the product of order %i takes %i, %i and %i messages down the ladder',
    (n, naive, distinct, combined) => {
      const ladder: [Setup['off'], number][] = [
        [ALL_OPTIMISATIONS, naive],
        [['aggregation'], distinct],
        [[], combined],
      ];
      for (const loop of [product(n), nested(n)]) {
        for (const [off, messages] of ladder) {
          const traffic = new Lab({ processors: '4x4', off }, placed('A B C', [n, n], BLOCKS)).traffic(loop);
          expect(traffic).toMatchObject({
            messages,
            remoteReads: naive,
            elements: messages === naive ? naive : distinct,
          });
        }
      }
    },
  );

  test('sending first undoes the chain of a neighbour sum', () => {
    const loop = 'foreach (i :- 1:15) A[i] = B[i-1] + B[i+1];';
    const run = (setup: Setup) => new Lab(setup, placed('A B', 16, '(block i)')).traffic(loop);
    expect(run({ processors: 16, off: ALL_OPTIMISATIONS })).toMatchObject({
      messages: 28,
      effort: { depth: 14 },
    });
    expect(run({ processors: 16 })).toMatchObject({ messages: 28, effort: { depth: 1 } });
    expect(run({ processors: 4 })).toMatchObject({ messages: 6, elements: 6 });
  });

  test('sequential indirection broadcasts the subscripts', () => {
    const lab = new Lab(
      {},
      placed('A B', 8, '(block i)'),
      placed('IP', 8, '(block i)', 'int'),
      'foreach (i :- 0:8) IP[i] = 7 - i;',
    );
    const rows = lab
      .traffic('for (i :- 0:8) B[i] = A[IP[i]];')
      .sites.map(({ motion, messages }) => [motion, messages]);
    expect(rows).toEqual([
      ['operand', 8],
      ['broadcast', 24],
    ]);
  });
});

test("a product that rotates one operand's column blocks until they are home (Ikei and Wolfe)", () => {
  const lab = new Lab(OWNER_COMPUTES, placed('a c', [8, 8], '(block i)'), placed('b', [8, 8], '(block j)'));
  const product = `a[:,:] = 1;
    foreach (k :- 0:8, j :- 0:8) b[k,j] = j;
    for (step :- 0:4) {
      for (p :- 0:4) foreach (i :- 2*p:2*p+2, j :- 0:2, k :- 0:8) c[i, (p+step) % 4 * 2 + j] += a[i,k] * b[k, 2*p+j];
      forall (k :- 0:8, j :- 0:8) b[k,j] = b[k, (j+2) % 8];
    }`;
  expect(lab.counts(product)).toEqual([16, 256]);
  expect(lab.run('c[6,3] + " " + b[0,5]').output).toBe('24.0 5.0');
});

describe('owner-computes optimisations (Miyoshi, Goto and others)', () => {
  test('a four-point stencil on 64 row blocks', () => {
    const loop = 'foreach (i :- 1:511, j :- 1:511) A[i,j] = B[i-1,j] + B[i+1,j] + B[i,j-1] + B[i,j+1];';
    const run = (off: Setup['off']) =>
      new Lab({ processors: 64, off }, placed('A B', [512, 512], '(block i)')).traffic(loop);
    expect(run([])).toMatchObject({ messages: 126, elements: 64_260, effort: { ownerTests: 0 } });
    expect(run(['narrowed-bounds']).effort.ownerTests).toBe(64 * 260_100);
  });

  test('a product that replicates one operand', () => {
    const loop = 'foreach (i :- 0:64, k :- 0:512, j :- 0:512) C[8*i,j] += A[8*i,k]*B[k,j];';
    expect(
      new Lab({ ...OWNER_COMPUTES, processors: 64 }, placed('A B C', [512, 512], '(block i)')).traffic(loop)
        .elements,
    ).toBe(16_515_072);
  });

  test.each([
    ['(block i)', 'for (i :- 0:16) { double t = b[i]; a[i] = a[i] + t; }', 48, 0],
    ['(block i)', 'for (i :- 1:16) { double t = b[i]; a[i-1] = a[i-1] + t; }', 45, 3],
    ['(cyclic i)', 'for (i :- 1:16) { double t = b[i]; a[i-1] = a[i-1] + t; }', 45, 15],
  ])('a private scalar under %s: %s', (layout, loop, without, withIt) => {
    const messages = (off: Setup['off']) =>
      new Lab({ off }, placed('a b', 16, layout)).traffic(loop).messages;
    expect([messages(['private-scalars']), messages([])]).toEqual([without, withIt]);
  });

  test("the pivot search's 56 broadcasts fall to none", () => {
    const arrays = `${placed('a', [8, 8], '(cyclic j)')}${placed('pivots', 8, '(cyclic i)')} foreach (i :- 0:8, j :- 0:8) a[i,j] = i + 1;`;
    const search = `for (k :- 0:8) {
      double max = 0;
      for (i :- k+1:8) if (Math.abs(a[i,k]) > max) max = Math.abs(a[i,k]);
      pivots[k] = max;
    }`;
    const messages = (off: Setup['off']) => new Lab({ off }, arrays).traffic(search).messages;
    expect([messages(['private-scalars']), messages([])]).toEqual([56 * 3, 0]);
  });
});

describe('inspector and executor (Kubota and others)', () => {
  const gather = (n: number) => `foreach (k :- 0:${n}) X[k] = Y[idx[k]];`;
  const permutation = 'int[] idx = new int[16]; for (k :- 0:16) idx[k] = (5*k + 3) % 16;';

  test.each([
    ['3,6,0,5,2,7,4,1', offDiagonal(2, 2), offDiagonal(2, 2)],
    [
      '7,7,7,0,0,0,7,7',
      [
        [0, 2],
        [3, 0],
      ],
      offDiagonal(1, 2),
    ],
  ])('idx = {%s}', (indices, raw, distinct) => {
    const run = (off: Setup['off']) =>
      matrixOf(
        new Lab({ processors: 2, off }, placed('X Y', 8, '(block i)'), `int[] idx = {${indices}};`).traffic(
          gather(8),
        ),
      );
    expect([run(['duplicate-removal']), run([])]).toEqual([raw, distinct]);
  });

  test('a permutation of blocks and of cycles', () => {
    const run = (layout: string) =>
      matrixOf(new Lab({}, placed('X Y', 16, layout), permutation).traffic(gather(16)));
    expect(run('(block i)')).toEqual([
      [0, 1, 1, 0],
      [0, 0, 1, 1],
      [1, 0, 0, 1],
      [1, 1, 0, 0],
    ]);
    expect(run('(cyclic i)')).toEqual([
      [0, 4, 0, 0],
      [0, 0, 4, 0],
      [0, 0, 0, 4],
      [4, 0, 0, 0],
    ]);
  });

  test.each([
    ['exchange', 4, 12],
    ['inverse', 8, 0],
    ['scan', 16, 0],
    ['auto', 8, 0],
  ] as const)(
    'the %s strategy makes %i checks on each processor, and sends %i messages',
    (inspector, checks, own) => {
      const traffic = new Lab({ inspector }, placed('X Y', 16, '(block i)'), permutation).traffic(gather(16));
      expect([traffic.effort.inspectorChecks / 4, traffic.messages - 8]).toEqual([checks, own]);
    },
  );

  test.each([
    [
      0,
      28,
      [
        [0, 0],
        [7, 0],
      ],
    ],
    [
      1,
      18,
      [
        [0, 6],
        [0, 0],
      ],
    ],
  ])('step %i of LU through a pivot vector', (k, reads, expected) => {
    const lab = new Lab(
      { ...OWNER_COMPUTES, processors: 2 },
      placed('A', [8, 8], '(block i)'),
      `int[] p = {5,2,7,0,3,6,1,4}; int k = ${k};`,
    );
    const { traffic, loops } = lab.run('foreach (i :- k+1:8, j :- k+1:8) A[p[i],j] -= A[p[i],k]*A[p[k],j];');
    expect([traffic.remoteReads, matrixOf(traffic), loops.js]).toEqual([reads, expected, 1]);
  });
});

describe('data motion (Offner and others)', () => {
  const stencil = (offsets: number[][]) =>
    `foreach (i :- 1:15, j :- 1:15) A[i,j] = ${offsets.map(([di, dj]) => `B[i+(${di}),j+(${dj})]`).join(' + ')};`;
  const grid = (setup: Setup) => new Lab({ processors: '4x4', ...setup }, placed('A B', [16, 16], BLOCKS));
  const ninePoint = stencil([-1, 0, 1].flatMap((di) => [-1, 0, 1].map((dj) => [di, dj])));

  test('stencils, with corners sent directly and axis by axis', () => {
    expect(
      grid({}).counts(
        stencil([
          [-1, 0],
          [1, 0],
          [0, -1],
          [0, 1],
        ]),
      ),
    ).toEqual([48, 168]);
    expect(grid({}).traffic(ninePoint)).toMatchObject({ remoteReads: 468, elements: 228, messages: 84 });
    expect(grid({ shadows: 'axis-by-axis' }).traffic(ninePoint)).toMatchObject({
      remoteReads: 468,
      elements: 228,
      messages: 48,
    });
  });

  test('shadows are as wide as the offsets', () => {
    const lab = grid(OWNER_COMPUTES);
    lab.run('foreach (i :- 3:16, j :- 2:15) A[i,j] = B[i-1,j-2] + B[i-3,j+1];');
    const { machine, evaluator } = lab.session;
    expect(machine.geometryOf(evaluator.variables().get('B')!.array!.data).shadow).toEqual([
      { below: 3, above: 0 },
      { below: 2, above: 1 },
    ]);
  });

  test.each([
    ['(block i)', '(block i)', [3, 3]],
    ['(cyclic i)', '(cyclic i)', [4, 15]],
  ])('a shift with A %s and B %s', (a, b, expected) => {
    expect(
      new Lab({}, placed('A', 16, a), placed('B', 16, b)).counts('foreach (i :- 0:15) A[i] = B[i+1];'),
    ).toEqual(expected);
  });

  test('operands that are aligned with each other are added before they move', () => {
    const arrays = placed('A', 16, '(block i)') + placed('B C', 16, '(cyclic i)');
    expect(
      [OWNER_COMPUTES, {}].map((setup) => new Lab(setup, arrays).traffic('A[:] = B[:] + C[:];').elements),
    ).toEqual([24, 12]);
  });

  test('a replicated axis moves nothing, and a pinned one spreads', () => {
    const run = (axes: string) =>
      new Lab({ processors: '2x2' }, placed('B', [8, 8], BLOCKS), placed('A', 8, axes)).traffic(
        'foreach (i :- 0:8, j :- 0:8) B[i,j] = A[i];',
      );
    expect(run('(block i), _all').messages).toBe(0);
    expect(run('(block i), 0')).toMatchObject({
      remoteReads: 32,
      pairs: [
        { from: 0, to: 1, bytes: 32 },
        { from: 2, to: 3, bytes: 32 },
      ],
    });
  });

  test.each([
    [1, '1.0', 0],
    [2, '0.0', 2],
    [4, '0.0', 6],
  ])('a sum on %i processors follows the tree', (processors, sum, messages) => {
    const lab = new Lab(
      { processors },
      placed('A', 4, '(block i)'),
      'A[0] = 1e16; A[1] = 1; A[2] = -1e16; A[3] = 1;',
    );
    expect(lab.run('double s = 0; foreach (i :- 0:4) s += A[i]; s')).toMatchObject({
      output: sum,
      traffic: { messages },
    });
  });

  test('a tree of five processors, rooted at the third', () => {
    expect(treeToFirst([2, 3, 4, 0, 1])).toEqual([
      [3, 2, 0, 4],
      [4, 2],
      [1, 2],
    ]);
  });

  test('an offset block array moves to another', () => {
    const lab = new Lab(
      { processors: 9 },
      placed('A', 12, '(block i+10 8)'),
      placed('B', 12, '(block i+21 4)'),
    );
    const moved = lab
      .traffic('A[:] = B[:];')
      .pairs.map(({ from, to, bytes }) => `${from}>${to}:${bytes / 8}`);
    expect(moved).toEqual(['5>1:3', '6>1:3', '6>2:1', '7>2:4', '8>2:1']);
  });

  test('a maximum keeps its location', () => {
    const lab = new Lab({}, placed('A', 4, '(block i)'), 'A[0] = 1; A[1] = 9; A[2] = 5; A[3] = 9;');
    const search =
      'double max = 0; int at = -1; foreach (i :- 0:4) if (A[i] > max) { max = A[i]; at = i; } at';
    expect(lab.run(search)).toMatchObject({ output: '1', traffic: { messages: 6, bytes: 72 } });
  });
});

describe('one-sided communication (Shindo and others)', () => {
  test('a reversal by single and by strided GETs', () => {
    const run = (off: Setup['off']) =>
      new Lab({ communication: 'one-sided', off }, placed('A B', 16, '(block i)')).counts(
        'foreach (i :- 0:16) A[i] = B[15-i];',
      );
    expect([run(['aggregation']), run([])]).toEqual([
      [32, 16],
      [8, 16],
    ]);
  });

  test('384 remote reads of a product become 24 column fetches', () => {
    const lab = new Lab(
      { ...OWNER_COMPUTES, communication: 'one-sided' },
      placed('A C', [8, 8], '(block i)'),
      placed('B', [8, 8], '(block j)'),
    );
    const traffic = lab.traffic('for (j :- 0:8) foreach (i :- 0:8, k :- 0:8) C[i,j] += A[i,k]*B[k,j];');
    expect(traffic).toMatchObject({ remoteReads: 384, elements: 192, messages: 2 * 24 });
  });

  test.each([
    ['1:5, 2:5', 1],
    ['0:3, 0:8:2', 1],
    [':, 3:4', 1],
    ['0:3, 0:8:3', 3],
  ])('the section [%s] takes %i descriptors, to get and to put', (section, descriptors) => {
    const lab = new Lab({ communication: 'one-sided' }, placed('A', [6, 8], '0'), placed('B', [6, 8], '1'));
    expect(lab.traffic(`A[${section}] = B[${section}];`).messages).toBe(2 * descriptors);
    expect(lab.traffic(`<$ on=P[1] $> A[${section}] = B[${section}];`).sites).toMatchObject([
      { motion: 'write-back', messages: 2 * descriptors },
    ]);
  });

  test('barriers stay only where a dependence crosses processors', () => {
    const barriers = (cell: string, off: Setup['off'] = []) =>
      new Lab({ off }, placed('A B', 16, '(block i)')).traffic(cell).effort.barriers;
    const local = 'for (t :- 0:5) foreach (i :- 0:16) A[i] += B[i];';
    expect([barriers(local, ['barrier-removal']), barriers(local), barriers(local + local)]).toEqual([
      10, 2, 2,
    ]);
    expect(barriers('for (t :- 0:5) forall (i :- 1:16) A[i] = A[i-1];')).toBe(10);
  });
});

describe('named patterns (Li and Chen)', () => {
  test('a guard on a uniform shift selects ten transfers', () => {
    const lab = new Lab({ processors: '8x8' }, placed('a b', [8, 8], BLOCKS));
    expect(lab.counts('foreach (i :- 0:7, j :- 2:8, i > j) a[i,j] = b[i+1,j-2];')).toEqual([10, 10]);
  });

  test.each([
    ['i :- 0:8, j :- 0:8', 'b[i,2]', '0/0/0 32/8/2 48/24/3', 'spread along axis 1'],
    ['i :- 0:8, j :- 0:8', 'b[1,2]', '48/3/3 48/3/3 48/3/3', 'broadcast'],
    [
      'i :- 0:7, j :- 2:8',
      'b[i+1,j-2]',
      '18/18/3 18/18/5 42/42/3',
      'shift by -1 along axis 0, then shift by 2 along axis 1',
    ],
    ['i :- 0:8, j :- 0:8', 'b[j,i]', '48/48/12 32/32/2 48/48/12', 'transpose'],
  ])('(%s) reads %s', (ranges, element, counts, pattern) => {
    const runs = ['4x1', '2x2', '1x4'].map((processors) =>
      new Lab({ ...OWNER_COMPUTES, processors }, placed('a b', [8, 8], BLOCKS)).traffic(
        `foreach (${ranges}) a[i,j] = ${element};`,
      ),
    );
    expect(
      runs.map(({ remoteReads, elements, messages }) => `${remoteReads}/${elements}/${messages}`).join(' '),
    ).toBe(counts);
    expect(runs[1].sites).toMatchObject([{ site: { text: element }, pattern }]);
  });

  test.each([
    ['foreach (i :- 0:8, j :- 0:7) a[i,j] = b[2,j+1];', 'shift by -1 along axis 1, then spread along axis 0'],
    ['foreach (j :- 0:8) a[4,j] = b[3,j];', 'copy along axis 0'],
    ['foreach (i :- 0:8, j :- 0:8) a[i,j] = b[7-i,j];', 'reversal along axis 0'],
    ['foreach (i :- 0:8, j :- 0:8) a[i,j] = b[i*j % 8,j];', 'gather'],
    ['foreach (i :- 0:8, j :- 0:8, k :- 0:8) a[i,j] += b[i,k];', 'all-gather along axis 1'],
  ])('%s is a %s', (loop, pattern) => {
    expect(new Lab(OWNER_COMPUTES, placed('a b', [8, 8], BLOCKS)).traffic(loop).sites).toMatchObject([
      { pattern },
    ]);
  });

  test.each([
    ['32x1', [62, 992]],
    ['16x2', [92, 608]],
    ['8x4', [104, 608]],
    ['4x8', [104, 992]],
    ['2x16', [92, 1952]],
  ])('a stencil without wrap-around on %s', (processors, expected) => {
    const loop = `foreach (i :- 0:64, j :- 0:16)
      a[i,j] = (i > 0 ? b[i-1,j] : 0) + (i < 63 ? b[i+1,j] : 0) + (j > 0 ? b[i,j-1] : 0) + (j < 15 ? b[i,j+1] : 0);`;
    expect(new Lab({ processors }, placed('a b', [64, 16], BLOCKS)).counts(loop)).toEqual(expected);
  });
});
