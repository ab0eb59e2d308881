import { describe, expect, test } from 'vitest';
import { Notebook } from '../checking/notebook.ts';
import { predictAndRun, predictionOf } from '../explain/predictions.ts';
import { Lab, placed } from '../placement/lab.ts';
import { describeWith } from '../support/outside.ts';

const ARRAYS = `import java.util.Arrays;
  ${placed('a', 12, '(block i)', 'int')} ${placed('c', 12, '(cyclic i)', 'int')} ${placed('m n', [4, 6], '(block i)', 'int')}
  foreach (i :- 0:12) a[i] = i; foreach (i :- 0:4, j :- 0:6) m[i,j] = 10*i + j;
  int[] s = {5, 3, 9, 1, 7, 2};
  String show(int[] x) { return Arrays.toString(x).replace(" ", ""); }`;

const lab = new Lab();
const fresh = () => (lab.configure({}), lab.run(ARRAYS), lab);

test.each([
  ['show(m.column(2).reversed())', '[32,22,12,2]'],
  ['show(m.upperTriangle(3))', '[3,4,5,14,15,25]'],
  ['show(m.transposed().transposed()[1:, 1:].view()[1:, 1:].row(0))', '[22,23,24,25]'],
  ['show(a[5:5].reversed()) + m[2:2, :].reshaped([0, 7]).clone().length', '[]0'],
  ['Arrays.sort(s[0::2].view()); show(s)', '[5,3,7,1,9,2]'],
  ['int z = 0; for (int x : s.reversed()) z = 10*z + x; z', '271935'],
  ['new String("stressed".toCharArray().reversed())', 'desserts'],
  ['complex[] z = {1i, 2, 3+1i}; z[:] = z.reversed(); z[0] + " " + z[2]', '(3.0,1.0) (0.0,1.0)'],
  ['[int,long][] p = {[1,2L], [3,4L]}; p.reversed()[0][1] = 9; p[1]', '[3, 9]'],
  ['Object o = m.row(1); o instanceof int[] && !(o instanceof int[*,*])', 'true'],
  ['int[] k = {2, 0}; var v = s.selected(k); k[0] = 1; show(v)', '[9,5]'],
  ['System.arraycopy(s.reversed(), 0, s, 0, 6); show(s)', '[2,7,1,9,3,5]'],
  ['System.arraycopy(a, 0, a[2:].view(), 0, 4); show(a[:7].view())', '[0,1,0,1,2,3,6]'],
  [
    'var v = s[4:].view(); s.setSize(2); s.setSize(9); v[1] = 8; v.setRoom(7); show(s) + v.getRoom()',
    '[5,3,0,0,0,8,0,0,0]2',
  ],
  ['var v = m[1:3, 1].view(); m.setSize([9, 9]); show(v)', '[11,21]'],
  [
    'var v = s.reversed(); forall (i :- 0:6) { int x = v[i]; System.out.print(""); s[i] = x; } show(s)',
    '[2,7,1,9,3,5]',
  ],
  ['m.row(1)[:4] = m[:, 0]; show(m.row(1))', '[0,10,20,30,14,15]'],
  [
    'var v = a.reversed(); foreach (i :- 0:2) a[6*i:6*i+6] = v[6-6*i:12-6*i]; show(a)',
    '[5,4,3,2,1,0,11,10,9,8,7,6]',
  ],
  ['foreach (i :- 0:4) m.row(i)[1:] = m[i, :5]; show(m.row(2))', '[20,20,21,22,23,24]'],
  ['var v = a[1::2].view(); int sum = 0; foreach (i :- 0:6) sum += v[i]; sum', '36'],
])('%s', (code, output) => {
  expect(fresh().run(code).output).toBe(output);
});

test.each([
  ['a[3:13].view()', 'Section 3:13 out of bounds for length 12'],
  ['a[0:4:0].view()', 'the step of a range must be positive'],
  ['m.row(4)', 'Index 4 out of bounds for dimension 0 of shape [4, 6]'],
  ['a[2:5].view()[3]', 'Index 3 out of bounds for length 3'],
  ['m.reshaped([4,6]).reshaped([3,8])[0,8]', 'Index [0, 8] out of bounds for shape [3, 8]'],
  ['m.reversed(2)', 'Dimension 2 out of bounds'],
  ['m.transposed([1,1])', '[1, 1] is no permutation'],
  ['m.reshaped([5,5])', 'shape [5, 5] has 25 elements, but shape [4, 6] has 24'],
  ['m.reshaped([-4,-6])', 'NegativeArraySizeException'],
  ['a.reshaped([3,4], [5,1])', 'reaches position 13, but there are 12 elements'],
  ['a.reshaped([3,4], [-1,1])', 'must not be negative'],
  ['a.where(new boolean[3])', 'a mask of shape [3] does not fit an array of shape [12]'],
  ['a.selected(new int[] {12})', 'Index 12 out of bounds for length 12'],
  ['a.where(null)', 'NullPointerException'],
  ['a.reversed().setSize(3)', 'a view cannot be resized'],
  [
    'var v = a.reversed(); a.setSize(11); c[:] = v;',
    'needs a base of shape [12] or more, but setSize has made that [11]',
  ],
  ['Object[] o = new String[2]; o.reversed()[0] = new Object();', 'ArrayStoreException'],
  ['foreach (i :- 0:5) { var r = m.row(i); if (i < 4) r[0] = 1; }', 'Index 4 out of bounds for dimension 0'],
  ['a.row(0)', 'row needs an array of rank 2 or more, not int[]'],
  ['a.lowerTriangle()', 'lowerTriangle needs an array of rank 2'],
  ['a.view(1, 2)', 'write the section before it'],
  ['(a[:] + 1).view()', 'computed elements have no view'],
  [
    'int[] <$ on=(lambda (i) P[(block i)]) $> v = m.lowerTriangle();',
    'would not follow from any one index of its base',
  ],
  ['var v = m.lowerTriangle(); int[] <$ on=(lambda (i) @v[i]) $> x = new int[3];', 'cannot align with v'],
])('%s fails', (code, message) => {
  expect(() => fresh().run(code)).toThrow(message);
});

describe('loops', () => {
  test.each([
    ['var v = a[1:].view();', 'foreach (i :- 0:11) c[i] = v[i];', 'foreach (i :- 0:11) c[i] = a[i+1];'],
    [
      'var v = a.reversed();',
      'foreach (i :- 0:12) if (i > 0) c[i] = v[i-1];',
      'foreach (i :- 0:12) if (i > 0) c[i] = a[12-i];',
    ],
    [
      'var v = m.transposed();',
      'foreach (j :- 0:6) for (i :- 0:4) c[j] += v[j,i];',
      'foreach (j :- 0:6) for (i :- 0:4) c[j] += m[i,j];',
    ],
    ['var v = a.reshaped([2,6]);', 'n[:2,:] = v;', 'foreach (i :- 0:2, j :- 0:6) n[i,j] = a[6*i+j];'],
    ['', 'foreach (j :- 0:6) c[j] = m.row(2).reversed()[j];', 'foreach (j :- 0:6) c[j] = m[2,5-j];'],
    [
      'void add(int[] to, int[] from) { for (j :- 0:to.length) to[j] += from[j]; }',
      'foreach (i :- 0:4) add(n.row(i), m.row(3-i));',
      'foreach (i :- 0:4) for (j :- 0:6) n[i,j] += m[3-i,j];',
    ],
    ['', 'foreach (i :- 0:4) { var r = n.row(i); r[1:] += i; }', 'foreach (i :- 0:4) n[i,1:] += i;'],
  ])('%s %s is planned like the loop on the base', (setup, throughView, onBase) => {
    const outcome = (loop: string) => {
      fresh().run(setup);
      const { traffic, loops } = lab.run(loop);
      const patterns = traffic.sites.map(({ pattern }) => pattern);
      const values = lab.run('show(c) + show(n.reshaped(24))').output;
      return { pairs: traffic.pairs, patterns, loops, values };
    };
    expect(outcome(throughView)).toEqual(outcome(onBase));
    expect(predictAndRun(lab, throughView).isExact).toBe(true);
  });

  test('a view and its base share fetched copies, and a write through either ends them', () => {
    const [direct, viewed] = ['c[:] = a;', 'c.reversed()[:] = a.reversed();'];
    const { elements } = fresh().traffic(direct);
    expect(lab.traffic(direct + viewed).elements).toBe(elements);
    expect(lab.traffic(`${direct} a.reversed()[0] = 77; ${direct}`).elements).toBe(2 * elements);
    expect(lab.run('c[11]').output).toBe('77');
  });

  test('a schedule serves again for the same listed view, and not for another', () => {
    fresh().run('var v = a.selected(new int[] {11, 0, 5}); void take() { foreach (i :- 0:3) c[i] = v[i]; }');
    expect(lab.traffic('take(); a[0] = 9; take();').effort).toMatchObject({
      scheduleBuilds: 1,
      scheduleHits: 1,
    });
    expect(lab.run('v = a.selected(new int[] {1, 8, 7}); take(); show(c[:3])').output).toBe('[1,8,7]');
  });
});

describeWith(['cc'], 'in C', () => {
  test('a kernel reaches a view, and tests its bounds', () => {
    fresh().configure({ backend: 'native' });
    lab.run('var v = s[1:5].reversed(); void bump(int by) { foreach (i :- 0:4) v[i*by % 5] += 10*i; }');
    const { loops, output } = lab.run('bump(1); show(s)');
    expect([loops.native, output]).toEqual([1, '[5,33,29,11,7,2]']);
    expect(() => lab.run('bump(2);')).toThrow('Index 4 out of bounds for length 4');
    expect(lab.run('show(s)').output).toBe('[5,33,39,11,7,2]');
  });
});

describe('placements', () => {
  const owners = (name: string) => {
    const { layout } = lab.session.machine.geometryOf(
      lab.session.evaluator.variables().get(name)!.array!.data,
    );
    return Array.from({ length: layout.shape[0] }, (_, i) => layout.ownerOf([i, 0])).join('');
  };

  test('one on part of an array leaves the rest where it is', () => {
    const { isExact, actual } = predictAndRun(
      fresh(),
      'var v = <$ on=(lambda (i) P[(cyclic i)]) $> a[4:8].view();',
    );
    expect([isExact, actual.elements, owners('a'), owners('v')]).toEqual([true, 2, '000101232333', '0123']);
    expect(lab.run('show(a)').output).toBe('[0,1,2,3,4,5,6,7,8,9,10,11]');
  });

  test('one on a whole reversal follows a change of processors', () => {
    fresh().run('int[] <$ on=(lambda (i) P[(block i)]) $> v = c.reversed();');
    lab.configure({ processors: 6 });
    expect([owners('v'), owners('c')]).toEqual(['001122334455', '554433221100']);
  });

  test('an array that is aligned with a view follows its base', () => {
    fresh().run('var v = a[1::2].reversed(); int[] <$ on=(lambda (i) @v[i]) $> x = new int[6];');
    expect(owners('x')).toBe('332110');
    lab.run('<$ redistribute=(@a (lambda (i) P[(cyclic i)])) $>;');
    expect(owners('x')).toBe('313131');
  });

  test('one on a subset of the processors passes to views and clones', () => {
    fresh().run(
      'int[] <$ on=(lambda (i) P[2:4][(cyclic i)]) $> v = a.reversed(); var x = v[1:5].view().clone();',
    );
    expect([owners('a'), owners('x')]).toEqual(['323232323232', '3232']);
  });

  test('a view stays where it is for a placed parameter', () => {
    const code =
      'void twice(int[] <$ on=(lambda (i) P[(cyclic i)]) $> x) { x[:] *= 2; } twice(a[6:].view());';
    expect(fresh().counts(code)).toEqual([0, 0]);
  });

  test('a clone that cannot have the inherited layout is gathered', () => {
    const { isExact, actual } = predictAndRun(fresh(), 'var x = c.reshaped([4,3]).clone();');
    expect([isExact, actual.messages, actual.elements]).toEqual([true, 12, 36]);
  });
});

describe('the analyses', () => {
  const notebook = new Notebook(`${ARRAYS} var rev = a.reversed(); var grid = c.reshaped([4,3]);`);
  const shown = (code: string) => notebook.run(code).shown.join('\n');

  test('%ownership and %placement show what a view inherits', () => {
    expect(shown('%ownership grid')).toContain('0  0  1  2\n1  3  0  1\n2  2  3  0\n3  1  2  3');
    expect(shown('%placement grid')).toMatch(/Row-major positions.*\nP0 +\[0:12:4\] +3 /);
    expect(shown('%placement rev')).toMatch(/inherited\n.*\nP0 +\[9:12\] +3 /);
  });

  test('%%explain names the sets of the base as such', () => {
    expect(shown('%%explain\nc[:] = rev;')).toMatch(/P0 +P1 +fetch +rev\.base\[2\]/);
    const rows = '%%explain\nforeach (i :- 0:4) c[i] = m.row(3-i)[5];';
    expect(shown(rows)).toMatch(/fetch +m\.row\(3-i\)\.base\[0, 5\]/);
  });

  test('%%compare tries placements of a base and of a view', () => {
    const cases = ['a=(lambda (i) P[(block i)])', 'rev=(lambda (i) P[(cyclic i)])'];
    const lines = cases.map((placement, k) => `%case case${k} ${placement}`).join('\n');
    const { compare } = notebook.run(`%%compare\n${lines}\nc[:] = rev;`).report;
    expect([compare!.agree, compare!.cases.map(({ traffic }) => traffic.bytes)]).toEqual([true, [48, 0]]);
  });

  test('a prediction knows what was written through a view, and admits what it cannot know', () => {
    expect(predictAndRun(fresh(), 's.reversed()[0] = 11; foreach (i :- 0:s[5]) c[i] = a[i];').isExact).toBe(
      true,
    );
    const { gaps } = predictionOf(lab, 'a[:] *= 2; var v = a.where(a[:] > 6); c[:v.length] = v;');
    expect(gaps).not.toEqual([]);
  });

  test.each([
    [
      'foreach (i :- 0:12) a[i] = rev[i];',
      'race on a[5]: iteration i=5 writes it, and iteration i=6 reads it',
    ],
    ['foreach (i :- 0:4) grid[1,0] = i;', 'race on grid.base[3]'],
    ['var v = s.selected(new int[] {1, 1}); foreach (i :- 0:2) v[i] = i;', 'race on s[1]'],
    ['foreach (i :- 0:12) <$ on=P[(block @i)] $> c[i] = (<$ resident $> rev[i]);', 'reads rev.base[9]'],
    ['a[0] = (<$ resident $> rev[0]);', 'reads rev.base[11]'],
  ])('%%check finds fault with %s', (code, message) => {
    expect(notebook.check(code).messages[0]).toContain(message);
  });

  test('%%check has nothing against views that do not meet, or against an array statement', () => {
    const code = `var odd = a[1::2].view(); foreach (i :- 0:6) a[2*i] = odd[i];
      a[:] = rev[:] + 1; a.where(a[:] > 4)[:] = 0; int[] <$ on=(lambda (i) P[(cyclic i)]) $> x = a[2:].view();`;
    expect(notebook.check(code).messages).toEqual([]);
  });
});
