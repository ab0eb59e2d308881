/** The examples of Paalvast, Sips and Breebaart's Booster, with values worked out by enumeration. */
import { describe, expect, test } from 'vitest';
import { upTo } from '../../runtime/layout/integer.ts';
import { predictionOf } from '../explain/predictions.ts';
import { Lab, matrixOf, placed } from '../placement/lab.ts';

describe('views of 20 elements', () => {
  const lab = new Lab({}, `${placed('A', 20, '(block i)', 'int')} foreach (i :- 0:20) A[i] = i;`);

  test.each([
    ['A[5:16].view()', '[V.length, V[0], V[5]]', '[11,5,10]'],
    ['A.reversed()', '[V[0], V[5]]', '[19,14]'],
    ['A.reshaped([4,5])', 'V[2,3]', '13'],
    ['A[0::2].view()', 'V[5]', '10'],
    ['A[1::2].view()', 'V[5]', '11'],
    ['A[:7].view()', '[V[0::2].view().length, V[1::2].view().length]', '[4,3]'],
  ])('%s', (view, probe, expected) => {
    expect(lab.run(`var V = ${view}; ${probe}`).output.replaceAll(' ', '')).toBe(expected);
  });

  test('the map 4i+j reaches 17 elements, and aliases three of them', () => {
    const { output, notes } = lab.run(`var V = A.reshaped([4,5], [4,1]); int[] hits = new int[20];
      for (i :- 0:4, j :- 0:5) hits[V[i,j]]++;
      V[2,3] + " " + java.util.Arrays.toString(hits)`);
    const hits = upTo(20).map((k) => (k > 16 ? 0 : [4, 8, 12].includes(k) ? 2 : 1));
    expect(output).toBe(`11 [${hits.join(', ')}]`);
    expect(notes).toEqual([
      expect.stringContaining('aliases itself: [0, 4] and [1, 0] are both element [4]'),
    ]);
    expect(lab.run('var W = A.clone().reshaped([4,5], [5,1]);').notes).toEqual([]);
  });
});

test('the lower triangles of four quadrants cover 24 elements', () => {
  const { output } = new Lab().run(`${placed('M', [6, 6], '(cyclic i)', 'int')}
    for (i :- 0:6:3, j :- 0:6:3) M[i:i+3, j:j+3].lowerTriangle()[:] += 1;
    M.where(M[:,:] == 1).length + " " + M.where(M[:,:] == 0).length`);
  expect(output).toBe('24 12');
});

test('element (5,3) of row blocks is at (1,3) on processor 2, also when it is seen transposed', () => {
  const { session } = new Lab({}, `${placed('M', [8, 8], '(block i)')} var T = M.transposed();`);
  const view = session.evaluator.variables().get('T')!.array!.data;
  const geometry = session.machine.geometryOf(view);
  expect(geometry.layout.ownerOf([3, 5])).toBe(2);
  expect(geometry.layout.regionOf(2)!.map((set, d) => set.rank([3, 5][d]))).toEqual([3, 1]);
});

test.each([
  ['(block i 5)', 'A[1::2].view()', '0,1|2,3,4|5,6|7,8,9'],
  ['(block i 5)', 'A.reversed()', '15,16,17,18,19|10,11,12,13,14|5,6,7,8,9|0,1,2,3,4'],
  ['(cyclic i)', 'B[1::3].view()', '1,5,9|0,4,8|3,7|2,6'],
  ['(cyclic i)', 'A[1::2].view()', '|0,2,4,6,8||1,3,5,7,9'],
])('under %s, the iterations over %s fall as published', (axes, view, sets) => {
  const lab = new Lab({}, `${placed('A', 20, axes)} ${placed('B', 30, axes)} var V = ${view};`);
  expect(
    iterationsOf(lab, 'foreach (q :- 0:V.length) V[q] = q;')
      .map(({ first }) => first)
      .join('|'),
  ).toBe(sets);
});

/** For each processor, its values of the first index, and how many iterations it has. */
function iterationsOf(lab: Lab, loop: string) {
  const [{ course }] = predictionOf(lab, loop).loops[0].runs;
  if (course.kind !== 'js') throw new Error(`${loop} has no schedule`);
  const { work } = course.schedule.steps.at(-1)!;
  return upTo(4).map((processor) => ({
    first: upTo(work.shape[0]).filter((t) => work.ownerOf([t, 0]) === processor),
    count: work.elementsOn(processor),
  }));
}

test('a shift between two ranges moves 6 elements in 3 messages', () => {
  const traffic = new Lab({}, placed('V W', 16, '(block i)')).traffic('V[:14].view()[:] = W[2:].view();');
  expect(matrixOf(traffic)).toEqual([
    [0, 0, 0, 0],
    [2, 0, 0, 0],
    [0, 2, 0, 0],
    [0, 0, 2, 0],
  ]);
});

test('a cyclic view copied to a block one takes 12 messages of one element', () => {
  const lab = new Lab({}, placed('V', 16, '(block i)') + placed('W', 16, '(cyclic i)'));
  expect(lab.counts('V.reversed()[:] = W.reversed();')).toEqual([12, 12]);
});

test('the reversal on which interleaved sends would hang finishes', () => {
  const lab = new Lab(
    { processors: 2 },
    `${placed('V W', 6, '(block i 4)', 'int')} foreach (q :- 0:6) W[q] = q;`,
  );
  expect(lab.counts('V[:] = W.reversed();')).toEqual([2, 4]);
  expect(lab.run('java.util.Arrays.toString(V)').output).toBe('[5, 4, 3, 2, 1, 0]');
});

const SHRINKING = '<$ on=(lambda (i j) P[(block i)]) $>';

test.each([
  ['(block i 2)', '', [7, 31, 47, 55], 55, 12, 74],
  ['(cyclic i)', '', [22, 32, 40, 46], 46, 18, 98],
  ['(block i 2)', SHRINKING, [22, 50, 45, 23], 50, 16, 87],
])('elimination with rows by %s %s', (axes, onView, updates, span, messages, elements) => {
  const lab = new Lab(
    { off: ['owner-selection'] },
    `${placed('A', [8, 8], axes)} foreach (i :- 0:8, j :- 0:8) A[i,j] = i == j ? 9 : 1.0 / (i + 2*j + 1);
     double[*,*] plain = A[:,:];
     for (k :- 0:7, i :- k+1:8, j :- k+1:8) plain[i,j] -= plain[i,k]*plain[k,j]/plain[k,k];`,
  );
  const update = 'foreach (i :- 1:V.getSize(0), j :- 1:V.getSize(1)) V[i,j] -= V[i,0]*V[0,j]/V[0,0];';
  const found = { updates: [0, 0, 0, 0], span: 0, messages: 0, elements: 0 };
  for (const k of upTo(7)) {
    lab.run(`double[*,*] ${onView} V = A[${k}:, ${k}:].view();`);
    const counts = iterationsOf(lab, update).map(({ count }) => count);
    counts.forEach((count, processor) => (found.updates[processor] += count));
    found.span += Math.max(...counts);
    const { traffic } = lab.run(update);
    found.messages += traffic.messages;
    found.elements += traffic.elements;
  }
  expect(found).toEqual({ updates, span, messages, elements });
  expect(lab.run('A.where(A[:,:] != plain[:,:]).length').output).toBe('0');
});
