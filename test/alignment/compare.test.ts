import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { INTERRUPTED } from '../../kernel/workspace/errors.ts';
import { sum, upTo } from '../../runtime/layout/integer.ts';
import { Notebook } from '../checking/notebook.ts';
import { placed } from '../placement/lab.ts';
import { BLOCK, CYCLIC, ROWS } from './support.ts';

const BOTH = `%case block a=${BLOCK}\n%case cyclic a=${CYCLIC}`;
const book = new Notebook(
  `${placed('a b', 16, '(block i)')} foreach (i :- 0:16) a[i] = i; int count; int f() { return 1; }`,
);

function compare(code: string, notebook = book) {
  const result = notebook.run(`%%compare\n${code}`);
  const { cases = [], agree } = result.report.compare ?? {};
  return { ...result, cases, agree, problem: result.error?.lines.join('\n') };
}

test('published: the owner reads 24 elements, and the operands write back 12', () => {
  const arrays = new Notebook(placed('A', 16, '(cyclic i)') + placed('B C', 16, '(block i 4)'));
  const { cases, agree, shown } = compare(
    `%opt owner-selection off\n%case owner\n%case "with B" product=P[(block @i 4)]
     product: foreach (i :- 0:16) A[i] = B[i]*C[i];`,
    arrays,
  );
  expect(agree).toBe(true);
  expect(cases).toMatchObject([
    { name: 'owner', fetched: 24, writtenBack: 0, load: [12, 12, 12, 12] },
    { name: 'with B', fetched: 0, writtenBack: 12, load: [12, 12, 12, 12] },
  ]);
  expect(shown[1]).toMatch(/owner[^]*0 +1 +2 +3 +0[^]*with B[^]*0 +0 +0 +0 +1/);
  expect(arrays.value('%opt')).toMatch(/owner-selection +on/);
});

test('published: shortest paths and elimination come out the same under any mapping', () => {
  const { agree, report } = compare(`%processors 2
    %case dealt d=${CYCLIC}, h=${ROWS}
    %case together d=(lambda (i) P[0]), h=(lambda (i j) P[(cyclic j)])
    int[*,*] edges = {{0,1,4}, {0,2,1}, {1,3,1}, {2,1,2}, {2,3,5}, {3,4,3}};
    int[] d = {0, 99, 99, 99, 99};
    int[*,*] attempts = new int[2,2];
    void visit(int u) {
      for (e :- 0:6, edges[e,0] == u) {
        int v = edges[e,1];
        attempts[u % 2, v % 2]++;
        if (d[v] > d[u] + edges[e,2]) { d[v] = d[u] + edges[e,2]; visit(v); }
      }
    }
    visit(0);
    int[*,*] h = {{2,1,1}, {4,3,3}, {8,7,9}};
    for (k :- 0:2) foreach (i :- k+1:3, j :- k+1:3) h[i,j] -= h[i,k] * h[k,j] / h[k,k];
    for (int x : d) System.out.print(x);
    for (v :- :[2,2]) System.out.print(" " + attempts@v);
    for (v :- :[3,3]) System.out.print((v[1] == 0 ? " " : "") + h@v);`);
  expect([agree, report.stdout]).toEqual([true, '03147 1 3 2 2 211 411 832']);
});

test('each case moves what the cell would after %redistribute, and the workspace stays as it was', () => {
  const code =
    'count++; foreach (i :- 0:15) b[i] = a[i+1] + count; a[0] = -1; int f() { return 2; } int fresh = f();';
  const before = book.value('%who');
  const { cases, agree, report } = compare(`${BOTH}\n${code}`);
  expect([agree, report.traffic.messages]).toEqual([true, 0]);
  expect([book.value('%who'), book.value('f() + " " + a[0] + " " + b[0]')]).toEqual([before, '1 0.0 0.0']);
  for (const [k, placement] of [BLOCK, CYCLIC].entries()) {
    const real = new Notebook(`${placed('a b', 16, '(block i)')} int count;`);
    expect(real.run(`%redistribute a ${placement}`).report.traffic).toMatchObject(cases[k].setup);
    expect(cases[k].traffic.pairs).toEqual(real.run(code).report.traffic.pairs);
  }
});

test('a live template takes its arrays along in the copy alone', () => {
  const aligned = new Notebook(`<$ template=T[17], on=${CYCLIC} $>
    int[] <$ on=T $> x = new int[16]; int[] <$ on=(lambda (i) T[i+1]) $> y = new int[16];
    %redistribute T ${BLOCK}`);
  const { cases } = compare(`%case now\n%case dealt T=${CYCLIC}\nx[:] = y[:];`, aligned);
  expect(cases.map(({ fetched }) => fetched)).toEqual([3, 16]);
  expect(aligned.run('x[:] = y[:];').report.traffic.elements).toBe(3);
});

test.each([
  ['a triangle', 'foreach (i :- 0:16, j :- 0:i) m[i,j] = 1;', (i: number) => i],
  [
    'an inner loop',
    'foreach (i :- 0:16) { int s = 0; for (j :- i:16) s += m[i,j]; m[i,0] = s; }',
    (i: number) => 17 - i,
  ],
  [
    'a mask that changes',
    'for (t :- 0:3) foreach (i :- 0:16) if (m[i,0] < i) m[i,0]++;',
    (i: number) => 3 + 2 * Math.min(i, 3),
  ],
  [
    'the general path',
    'foreach (i :- 0:16) <$ independent $> try { for (j :- 0:i) m[i,j] = 1; } finally {}',
    (i: number) => i,
  ],
])('the load of %s is what each processor touches', (_, loop, touches) => {
  const { cases, problem } = compare(
    `%case block m=${ROWS}\n%case cyclic m="[cyclic, collapsed]"\nint[*,*] m = new int[16,16] <$ on=P[0] $>; ${loop}`,
  );
  expect(problem).toBeUndefined();
  const loads = [(i: number) => i >> 2, (i: number) => i % 4].map((owner) =>
    upTo(4).map((p) => sum(upTo(16).map((i) => (owner(i) === p ? touches(i) : 0)))),
  );
  expect(cases.map(({ load }) => load)).toEqual(loads);
  expect(cases[0].imbalance).toBeCloseTo(Math.max(...loads[0]) / (sum(loads[0]) / 4));
});

test('unequal jobs that touch one element each are unbalanced', () => {
  const { cases, shown } = compare(`%case block r=${BLOCK}\n%case cyclic r=${CYCLIC}
    double job(int size) { double x = 0; for (k :- 0:1000 * size) x = Math.sqrt(x + k); return x; }
    double[] r = new double[16];
    foreach (k :- 0:16) r[k] = job(k + 1);`);
  // The sizes add up to 136. The last processor has 13 + 14 + 15 + 16, or 4 + 8 + 12 + 16.
  expect(cases[0].imbalance).toBeCloseTo(58 / 34);
  expect(cases[1].imbalance).toBeCloseTo(40 / 34);
  expect(shown.at(-1)).toMatch(/Load +4 +4 +4 +4 .*\nOps +20,0\d\d +52,0\d\d +84,0\d\d +116,0\d\d/);
});

test('an aligned array has heatmaps only if it lies differently from those already drawn', () => {
  const { shown } = compare(`%case block x=${BLOCK}\n%case cyclic x=${CYCLIC}
    int[] x = new int[16];
    int[] <$ on=@x $> twin = new int[16];
    int[] <$ on=(lambda (i) @x[15-i]) $> mirror = new int[16], again = new int[16];`);
  expect(shown.flatMap((text) => /Owners of (\w+)/.exec(text)?.[1] ?? [])).toEqual(['x', 'mirror']);
});

describe('results', () => {
  test('what the cell declares is compared, objects too', () => {
    const { cases, problem } = compare(`${BOTH}
      class Box { double last; static int made = 1; } Box box = new Box();
      double[] kept = a.clone();
      <$ independent $> foreach (i :- 1:16) kept[i] = kept[i-1];
      box.last = kept[15]; kept = null;`);
    expect(cases[1]).toMatchObject({ results: 'different', difference: { place: 'box.last' } });
    expect(problem).toMatch(/In\[\d+\]:3:1: error: the results differ: box.last is/);
    expect(
      compare(`${BOTH}\nclass Box { static int made = 1; long n = Box.made++; } Box box = new Box(); box.n`)
        .agree,
    ).toBe(true);
  });

  test('rounding is told from a difference', () => {
    const total = 'double s = 0; foreach (i :- 0:a.length) s += a[i];';
    const slight = compare(`${BOTH}\nforeach (i :- 0:16) a[i] = i == 0 ? 1 : i < 4 ? 1e-16 : 0; ${total}`);
    expect([slight.agree, slight.cases[1].results]).toEqual([true, 'rounding']);
    const lost = compare(
      `%case one a=P[0]\n%case four a=${BLOCK}\ndouble[] a = {1e16, 1, -1e16, 1}; ${total}`,
    );
    expect([lost.agree, lost.problem]).toEqual([false, undefined]);
    expect(lost.stderr).toContain('s is 0.0 here, but 1.0 in the case one');
  });

  test('the clock, random numbers and files read alike, and no file changes', () => {
    const folder = mkdtempSync(join(tmpdir(), 'spar-compare-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const [input, output] = ['in', 'out'].map((name) => join(folder, name));
    writeFileSync(input, 'A');
    const read = `System.nanoTime() + Math.random() + new java.io.FileReader(${JSON.stringify(input)}).read()`;
    expect(compare(`${BOTH}\n${read}`).agree).toBe(true);
    for (const code of [`new java.io.FileWriter(${JSON.stringify(output)});`, 'System.in.read();'])
      expect(compare(`${BOTH}\n${code}`).problem).toContain('could not be taken back');
    expect(existsSync(output)).toBe(false);
  });
});

test.each([
  ['%case only\ncount++;', 'needs two %case lines or more'],
  [
    upTo(7)
      .map((k) => `%case c${k}`)
      .join('\n'),
    'at most 6 cases',
  ],
  ['%case x\n%case x', 'two cases are named x'],
  [`%case x\n%case a=${BLOCK}`, 'expected a name for the case'],
  ['%case x\n%case y a, b=_all', 'expected = and a placement'],
  ['%case x\n%case y a=_all, a=_all', 'a is placed twice'],
  ['%case x\n%case y cuont=_all', 'no array or label is named cuont'],
  ['%case x\n%case y count=_all', 'count has type int, and is no array'],
  ['%case x\n%case y on=P[0]\ncount++;', 'no foreach or forall'],
  ['%case x\n%case y on=P[@k]\nforeach (i :- 0:4) a[i] = 0;', "'k'"],
  ['%case x\n%case y a=(lambda (i) P[i])\ncount++;', 'in the case y'],
  [`${BOTH}\ncount++; a[16] = 0;`, 'ArrayIndexOutOfBoundsException'],
  [`%%check\n${BOTH}`, 'no other cell magic can follow'],
  [`%reset\n${BOTH}`, '%reset cannot stand under %%compare'],
])('%s is an error', (code, message) => {
  expect(compare(code).problem).toContain(message);
  expect(book.value('count')).toBe('0');
});

test('%case needs %%compare, and a stop leaves no trace', () => {
  expect(book.run('count++;\n%case x').error?.lines.join()).toContain('%case needs %%compare');
  book.onPrint = () => void (book.stop[0] = 1);
  const { error } = compare(`${BOTH}\ncount++; System.out.println(count);`);
  [book.stop[0], book.onPrint] = [0, () => {}];
  expect([error?.name, book.value('count')]).toEqual([INTERRUPTED.name, '0']);
});
