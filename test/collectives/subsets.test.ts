import { describe, expect, test } from 'vitest';
import { Lab, matrixOf, placed } from '../placement/lab.ts';

function onto(name: string, shape: readonly number[], parameters: string, where: string): string {
  const type = `double[${shape.map(() => '*')}]`;
  return `${type} <$ on=(lambda (${parameters}) ${where}) $> ${name} = new double[${shape}];\n`;
}

/** The owner of each element of a vector `a`, as processor 0 sees it arrive. */
function ownersOf(lab: Lab, length: number): number[] {
  lab.run('double[] <$ on=P[0] $> probe = new double[1];');
  return Array.from({ length }, (_, k) => lab.traffic(`probe[0] = a[${k}];`).pairs[0]?.from ?? 0);
}

describe('processor subsets', () => {
  test.each([
    ['P[:]', 'P[:]', 12, 192],
    ['P[:@half]', 'P[@half:]', 4, 64],
  ])('two meshes on %s and %s', (first, second, messages, elements) => {
    const meshes = [first, second].flatMap((subset, k) =>
      ['u', 'v'].map((name) => onto(name + k, [16, 16], 'i j', `${subset}[(block i)]`)),
    );
    const lab = new Lab({}, `int half = 2;\n${meshes.join('')}`);
    const halo = (k: number) => `foreach (i :- 1:15, j :- 0:16) v${k}[i,j] = u${k}[i-1,j] + u${k}[i+1,j];`;
    expect(lab.counts(halo(0) + halo(1))).toEqual([messages, elements]);
    expect(lab.counts('v1[0,:] = u0[15,:]; v0[15,:] = u1[0,:];')).toEqual([2, 32]);
  });

  test('restriction to a coarse mesh on half the processors', () => {
    const lab = new Lab({}, placed('fine', 16, '(block i)') + onto('coarse', [8], 'i', 'P[2:4][(block i)]'));
    expect(matrixOf(lab.traffic('foreach (i :- 0:8) coarse[i] = fine[2*i];'))).toEqual([
      [0, 0, 2, 0],
      [0, 0, 2, 0],
      [0, 0, 0, 2],
      [0, 0, 0, 0],
    ]);
  });

  test('a range of columns skips processors', () => {
    const lab = new Lab({ processors: '2x4' }, onto('a', [4, 4], 'i j', 'P[:, 1:3][(block i), (block j)]'));
    const { pairs } = lab.traffic('double[*,*] <$ on=P[0] $> b = new double[4,4]; b[:,:] = a[:,:];');
    expect(pairs.map(({ from, bytes }) => [from, bytes / 8])).toEqual([1, 2, 5, 6].map((from) => [from, 4]));
  });

  test('a range of the line forms a grid of its own, and alone it replicates', () => {
    const lab = new Lab({ processors: 8 }, onto('a', [4, 4], 'i j', 'P[3:7][(block i), (block j)]'));
    const { pairs } = lab.traffic('double[] <$ on=P[:2] $> b = new double[1]; b[0] = a[3,0];');
    expect(pairs.map(({ from, to }) => `${from}>${to}`)).toEqual(['5>0', '5>1']);
  });

  test.each([
    ['scheduled', 'foreach (i :- 0:8) <$ on=P[@low:4][(block @i)] $> a[i] = i;'],
    ['general', 'foreach (i :- 0:8) <$ on=P[@low+@i/4:@low+@i/4+1] $> a[i] = i;'],
  ])('work on a subset, on the %s path', (path, loop) => {
    const lab = new Lab({}, 'int low = 2; double[] <$ on=P[0] $> a = new double[8];');
    const { traffic, loops } = lab.run(loop);
    expect(matrixOf(traffic).map(([first]) => first)).toEqual([0, 0, 4, 4]);
    expect(loops.general).toBe(path === 'general' ? 1 : 0);
  });

  test('a schedule is not reused for another range', () => {
    const method = 'void fill(int p) { foreach (i :- 0:8) <$ on=P[@p:@p+1][(block @i)] $> a[i] = i; }';
    const lab = new Lab({}, `double[] <$ on=P[0] $> a = new double[8]; ${method}`);
    expect(lab.traffic('fill(1); fill(3);').pairs.map(({ from }) => from)).toEqual([1, 3]);
  });

  test('the range of a field is read from its own object', () => {
    const block = 'class Block { int low; double[] <$ on=(lambda (i) P[@low:@low+2][(block i)]) $> u; }';
    const lab = new Lab({}, `${block} var b = new Block(); b.low = 1; b.u = new double[4]; var a = b.u;`);
    expect(ownersOf(lab, 4)).toEqual([1, 1, 2, 2]);
  });

  test('a range slides down when its processors go, and comes back with them', () => {
    const lab = new Lab({}, `${onto('a', [4], 'i', 'P[2:4][(block i)]')} foreach (i :- 0:4) a[i] = i;`);
    for (const [processors, owners] of [
      [3, [1, 1, 2, 2]],
      [1, [0, 0, 0, 0]],
      [6, [2, 2, 3, 3]],
    ] as const) {
      lab.configure({ processors });
      expect(ownersOf(lab, 4)).toEqual(owners);
      expect(lab.run('System.out.print(java.util.Arrays.toString(a));').output).toBe('[0.0, 1.0, 2.0, 3.0]');
    }
  });
});

describe('ghost cells', () => {
  test.each([
    ['ghost i 2', '(block i)', 4, '000011223333'],
    ['(ghost i 2)', '(block i)', 2, '000000111111'],
    ['(ghost i 4 0)', '(block i)', 4, '000000112233'],
    ['(ghost i 1)', '(cyclic i)', 4, '301230123012'],
    ['i', '(block i)', 4, '000111222333'],
  ])('(%s) with %s, after a change to %i processors', (parameters, axis, processors, owners) => {
    const lab = new Lab({ processors: 3 }, onto('a', [12], parameters, `P[${axis}]`));
    lab.configure({ processors });
    expect(ownersOf(lab, 12).join('')).toBe(owners);
  });
});

test.each([
  ['i', 'P[2:5][(block i)]', 'the processor range 2:5 does not fit an axis of extent 4'],
  ['i', 'P[4:][(block i)]', 'the processor range 4: does not fit an axis of extent 4'],
  ['i', 'P[2:2][(block i)]', 'the processor range 2:2 is empty'],
  ['i', 'P[@n:1][(block i)]', 'the processor range 3:1 is empty'],
  ['i', 'P[0:i][(block i)]', 'a range of processors cannot depend on the index'],
  ['i', 'P[0:4:2][(block i)]', 'a range of processors has no step'],
  ['i', 'P[(block i), 0:2]', 'expected a range of processors here'],
  ['i', 'P[:, :][(block i)]', 'these processors have rank 2, but the placement gives them 1 subscript'],
  ['i', 'P[0:2][0:1]', 'only the first brackets can hold ranges'],
  ['i', 'P[(block (range 0 2))]', 'a range can only follow the name of processors'],
  ['i', 'P[0:2][3]', 'processor coordinate 3 is out of range for an axis of extent 2'],
  ['(ghost i)', 'P[(block i)]', 'ghost takes an index and one or two widths'],
  ['(ghost i -1)', 'P[(block i)]', 'a ghost width cannot be negative, as -1 is'],
  ['(ghost i 1 (0-@n))', 'P[(block i)]', 'a ghost width cannot be negative, as -3 is'],
  ['(ghost i i)', 'P[(block i)]', 'a ghost width cannot depend on the index'],
  ['(ghost i @n 6)', 'P[(block i)]', '3 + 6 ghost cells do not fit dimension 0, whose extent is 8'],
])('(lambda (%s) %s) is an error', (parameters, where, message) => {
  expect(() => new Lab({}, `int n = 3; ${onto('a', [8], parameters, where)}`)).toThrow(message);
});
