import { describe, expect, test } from 'vitest';
import { upTo } from '../../runtime/layout/integer.ts';
import { predictAndRun } from '../explain/predictions.ts';
import { Lab, placed } from '../placement/lab.ts';
import { BLOCK, CYCLIC, indicesOf, layoutOf, ownersOf } from './support.ts';

const vector = (name: string, length: number, on: string) =>
  `double[] <$ on=${on} $> ${name} = new double[${length}];\n`;

describe('published alignments', () => {
  /** Of the iterations 0, 3, …, 45, those on each processor. */
  const iterations = (distribution: string) => {
    const template = `<$ template=T[50], on=(lambda (t) P[${distribution}]) $>`;
    const owners = ownersOf(
      new Lab({ processors: 5 }, template + vector('a', 46, '(lambda (i) T[i+3])')),
      'a',
    );
    return upTo(5).map((p) =>
      upTo(46)
        .filter((i) => i % 3 === 0 && owners[i] === p)
        .join(' '),
    );
  };

  test('an offset on a block template takes the block size from the template', () => {
    expect(iterations('(block t)')).toEqual(['0 3 6', '9 12 15', '18 21 24', '27 30 33 36', '39 42 45']);
  });

  test('an offset on a block-cyclic template', () => {
    expect(iterations('(cyclic t 5)')).toEqual(['0 24', '3 6 27 30', '9 33 36', '12 15 39', '18 21 42 45']);
  });

  test('a shifted copy is free once the shift is in the alignment', () => {
    const copy = 'foreach (i :- 0:15) a[i] = b[i+1];';
    const costs = [BLOCK, CYCLIC].map((on) => {
      const lab = new Lab({}, vector('b', 16, on) + vector('a', 15, '@b'));
      const before = lab.counts(copy);
      lab.run('%redistribute a (lambda (i) @b[i+1])');
      return [before, lab.counts(copy)].join(' ');
    });
    expect(costs).toEqual(['3,3 0,0', '4,15 0,0']);
  });

  test('replicated and pinned', () => {
    const spread = (column: string) =>
      new Lab(
        {},
        placed('b', [8, 8], '(block i), (block j)') + vector('a', 8, `(lambda (i) @b[i, ${column}])`),
      ).traffic('foreach (i :- 0:8, j :- 0:8) b[i,j] = a[i];');
    expect(spread('_all').messages).toBe(0);
    const { remoteReads, pairs } = spread('0');
    expect(remoteReads).toBe(32);
    expect(pairs.map(({ from, to, bytes }) => [from, to, bytes / 8].join())).toEqual(['0,1,4', '2,3,4']);
  });
});

test('each element lies with its cell, through chains, new processors and redistributions', () => {
  type Cells = (index: number[]) => number[][];
  const all = upTo(24);
  const arrays: [string, number[], string, string, Cells][] = [
    ['same', [24, 24], 'T', 'T', ([i, j]) => [[i, j]]],
    ['shifted', [9, 9], 'T', '(lambda (i j) T[i+5, j+2])', ([i, j]) => [[i + 5, j + 2]]],
    ['strided', [4, 9], 'shifted', '(lambda (i j) @shifted[2*i+1, 8-j])', ([i, j]) => [[2 * i + 1, 8 - j]]],
    ['turned', [9, 4], 'strided', '(lambda (i j) @strided[j, i])', ([i, j]) => [[j, i]]],
    ['pinned', [9], 'turned', '(lambda (i) @turned[i, 3])', ([i]) => [[i, 3]]],
    ['collapsed', [3, 4, 2], 'pinned', '(lambda (i j k) @pinned[8-2*j])', ([, j]) => [[8 - 2 * j]]],
    ['spread', [12], 'same', '(lambda (j) @same[_all, 2*j])', ([j]) => all.map((i) => [i, 2 * j])],
    ['diagonal', [24], 'T', '(lambda (i) T[i, i])', ([i]) => [[i, i]]],
  ];
  const declarations = arrays.map(
    ([name, shape, , on]) => `int[${shape.map(() => '*')}] <$ on=${on} $> ${name} = new int[${shape}];`,
  );
  const lab = new Lab({}, '<$ template=T[24,24], dist="[block, collapsed]" $>', declarations.join('\n'));
  lab.run('foreach (i :- 0:9, j :- 0:4) turned[i,j] = 4*i + j;');
  for (const step of [
    '%processors 6',
    '%redistribute T (lambda (i j) P[(cyclic j 2), (block i)])',
    '%processors 3x4',
    '%redistribute T (lambda (i j) P[(i*i+i/2)%3, (cyclic -1*j)])',
    '%redistribute T (lambda (i j) P[1:3, 1:4][(block i), (cyclic j)])',
    '%redistribute T (lambda ((ghost i 2) j) P[(block i), (block j)])',
    '%processors 2',
    '%redistribute T (lambda (i j) P[_all, (block j)])',
  ]) {
    lab.run(step);
    for (const [name, shape, anchor, , cells] of arrays) {
      const [own, base] = [layoutOf(lab, name), layoutOf(lab, anchor)];
      const expected = indicesOf(shape).map(
        (index) => new Set(cells(index).flatMap((at) => base.holdersOf(at))),
      );
      expect(
        indicesOf(shape).map((index) => new Set(own.holdersOf(index))),
        `${name}: ${step}`,
      ).toEqual(expected);
    }
  }
  lab.run('for (i :- 0:9, j :- 0:4) assert turned[i,j] == 4*i + j;');
});

describe('when an anchor moves', () => {
  const chain = `<$ template=T[16], on=${BLOCK} $> ${vector('a', 16, 'T')}${vector('b', 16, '@a')}`;
  const [blocks, dealt] = [upTo(16).map((i) => i >> 2), upTo(16).map((i) => i % 4)];

  test('an array that is redistributed leaves its anchor, and takes its followers along', () => {
    const lab = new Lab({}, chain);
    expect(lab.counts(`%redistribute a ${CYCLIC}`)).toEqual([12, 24]);
    expect(lab.counts('%redistribute T (lambda (i) P[0])')).toEqual([0, 0]);
    expect(ownersOf(lab, 'b')).toEqual(dealt);
    expect(lab.counts('%redistribute a T')).toEqual([3, 24]);
    lab.run(`%redistribute T ${BLOCK}`);
    expect(ownersOf(lab, 'b')).toEqual(blocks);
  });

  test('an array out of scope follows when it is next used, and a dead one never', () => {
    const lab = new Lab({}, `${chain} class Box { double[] <$ on=@b $> v = new double[16]; }`);
    lab.run('Box box = new Box(); new Box(); box.v[1] = 7;');
    expect(lab.counts(`%redistribute T ${CYCLIC}`)).toEqual([12, 24]);
    const { actual, isExact } = predictAndRun(lab, 'foreach (i :- 0:16) a[i] = box.v[i];');
    expect(actual.sites).toMatchObject([{ pattern: 'realignment', elements: 12, site: { source: 'In[3]' } }]);
    expect([isExact, lab.run('a[1]').output]).toEqual([true, '7.0']);
  });

  test('locals move at once, in a method', () => {
    const body = `${chain} <$ redistribute=(T ${CYCLIC}) $>; <$ nocommunication $> a[:] = b[:];`;
    const { actual, isExact } = predictAndRun(new Lab(), `void f() { ${body} } f();`);
    expect([actual.messages, actual.elements, isExact]).toEqual([12, 24, true]);
  });

  test('a resize is followed without traffic, and may not leave the anchor', () => {
    const lab = new Lab({}, vector('a', 8, BLOCK) + vector('b', 8, '@a'));
    expect(() => lab.run('b.setSize(16);')).toThrow('index 15 would lie at index 15 of a, outside 0:8');
    expect(lab.counts('a.setSize(16); b.setSize(16); double[] c = b.clone();')).toEqual([0, 0]);
    expect(ownersOf(lab, 'b')).toEqual(blocks);
    lab.run(`%redistribute a ${CYCLIC}`);
    expect(ownersOf(lab, 'c')).toEqual(dealt);
  });

  test('a placed parameter moves only its argument, and may be aligned with another', () => {
    const lab = new Lab({}, chain + vector('c', 16, CYCLIC));
    const copy = 'void copy(double[] x, double[] <$ on=@x $> y) { <$ nocommunication $> x[:] = y[:]; }';
    expect(lab.counts(`${copy} copy(c, a);`)).toEqual([24, 24]);
    expect([ownersOf(lab, 'a'), ownersOf(lab, 'b')]).toEqual([blocks, blocks]);
  });

  test('a chain may be very long', () => {
    const lab = new Lab({ processors: 1 }, `${chain} for (t :- 0:12000) b = new double[16] <$ on=@b $>;`);
    lab.run(`%processors 4\n%redistribute T ${CYCLIC}`);
    expect(ownersOf(lab, 'b')).toEqual(dealt);
  });
});

test.each([
  [
    vector('x', 8, '@y') + vector('y', 8, '(lambda (i) @z[i])') + vector('z', 8, '@x'),
    'x with y with z with x',
  ],
  [vector('x', 8, '@x'), 'cyclic: x with x'],
  ['<$ template=S[4], on=S $>', 'cyclic: S with S'],
  [vector('x', 8, '(lambda (i) T[i, 8])'), 'the array would lie at index 8 of dimension 1 of T, outside 0:8'],
  [vector('x', 8, '(lambda (i) T[i-1, 0])'), 'index 0 would lie at index -1'],
  [vector('x', 8, '(lambda (i) T[i])'), 'T has rank 2, but is given 1 subscript'],
  [vector('x', 8, 'T'), 'T has rank 2, but the array has rank 1'],
  [vector('x', 8, '(lambda (i) T[i*i, 0])'), 'must be affine in one index'],
  [vector('x', 8, '(lambda (i) T[(cyclic i), 0])'), 'cyclic contradicts the alignment'],
  [vector('x', 8, '(lambda (i) T[i, 0]), on=_all'), "'on' contradicts the 'on' before it"],
  [`int n; ${vector('x', 8, '@n')}`, 'has type int and is no array'],
  ['foreach (i :- 0:8) <$ on=T[@i, 0] $> {}', 'only an array can be aligned'],
  ['T[1, 1]', 'a template has no elements'],
  ['T = null;', 'final'],
  ['<$ template=S[4] $>', 'needs a placement'],
  ['<$ template=S, on=_all $>', "expected a template's name and extents"],
  ['<$ template=S[n], on=_all $>', 'written @n'],
  ['<$ template=S[-1], on=_all $>', 'NegativeArraySize'],
  ['class C { <$ template=S[4], on=_all $> int k; }', 'at top level or in a block'],
])('%s is an error', (code, message) => {
  expect(() => new Lab({}, '<$ template=T[8,8], dist="[block, collapsed]" $>').run(code)).toThrow(message);
});
