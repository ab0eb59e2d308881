import { describe, expect, test } from 'vitest';
import { OUTPUT_BYTES, VEGA_LITE } from '../../kernel/display/output.ts';
import { upTo } from '../../runtime/layout/integer.ts';
import { placed } from '../placement/lab.ts';
import { advise, expectPredicted, notebookOn, placementsOf } from './advising.ts';

const TRANSPOSE = 'foreach (i :- 0:16, j :- 0:16) b[i,j] = a[j,i];';
const SHIFT = 'foreach (i :- 0:16) a[i] = b[i+4];';
const ROWS = 'P[(block i)]';

describe('live arrays', () => {
  const start = () =>
    notebookOn(4, placed('a b', [16, 16], '(block i)'), 'foreach (i :- 0:16, j :- 0:16) a[i,j] = 16*i + j;');

  test('the advice runs, prints, declares and moves nothing', () => {
    const notebook = start();
    const state = () => notebook.run('%placement a b\n%who\n%processors\nb[2,1]').text;
    const before = state();
    const { report } = notebook.run(
      `%%align\n%processors 8\nint fresh = 1; System.out.print(fresh); ${TRANSPOSE}`,
    );
    expect([report.stdout, report.traffic.messages, report.align!.processors]).toEqual(['', 0, 8]);
    expect(state()).toBe(before);
    expectPredicted(notebook, report.align!.layouts[0]);
  });

  test('as few move as can be, with their values, and then they stay', () => {
    const notebook = start();
    const [best] = advise(notebook, TRANSPOSE).layouts;
    expect(best.magics).toHaveLength(1);
    expect([best.move.bytes, best.paysAfter]).toEqual([192 * 8, 1]);
    expectPredicted(notebook, best);
    expect(notebook.run('b[2,1]').text).toBe('18.0');
    expect(notebook.run(`%%align\n${TRANSPOSE}`).text).toContain('Advice: keep the layouts.');
    expect(advise(notebook, best.cell).layouts[0]).toMatchObject({ isExact: true, score: 0, magics: [] });
  });

  test('a move pays after the runs that it says, and not before', () => {
    const sweep = 'foreach (i :- 1:32, j :- 0:32) b[i,j] = a[i-1,j];';
    const [kept, moved] = [0, 1].map(() => notebookOn(4, placed('a b', [32, 32], '(block i)')));
    const options = 'idle=0 message=0';
    const [best] = advise(moved, sweep, options).layouts;
    expect(best.traffic.bytes).toBe(0);
    const bytes = (notebook: typeof kept, code: string) => notebook.run(code).report.traffic.bytes;
    const [saving, cost] = [bytes(kept, sweep), bytes(moved, best.cell)];
    expect(best.paysAfter).toBe(Math.ceil(cost / saving));

    const rows = 'foreach (i :- 1:31, j :- 0:32) b[i,j] = a[i-1,j] + a[i+1,j];';
    const { paysAfter, magics } = advise(kept, rows, options).layouts[0];
    expect([paysAfter, magics.length]).toEqual([8, 2]);
    expect(advise(kept, rows, `${options} repeats=2`).layouts[0].magics).toEqual([]);
    expect(advise(kept, rows, `${options} repeats=99`).layouts[0].magics).toEqual(magics);
  });

  test('those that cannot move are named, and the others follow them', () => {
    const notebook = notebookOn(
      4,
      `class Box { double[] <$ on=(lambda (i) P[(cyclic i 2)]) $> held = new double[20]; } Box box = new Box();
       double[] <$ on=(lambda (i) P[(cyclic i)]) $> x = new double[16];
       double[] <$ on=(lambda (i) @x[i]) $> y = new double[16];`,
    );
    const { layouts, leftAlone } = advise(
      notebook,
      'double[] a = new double[16], b = new double[16]; a[:] = box.held[4:]; b[:] = x[:];',
    );
    expect(leftAlone.map(({ reason }) => reason)).toEqual([
      'no top-level variable holds it',
      'other arrays are aligned with it',
    ]);
    expect(placementsOf(layouts[0])).toEqual({ a: 'P[(cyclic i+4 2)]', b: 'P[(cyclic i)]' });
    expectPredicted(notebook, layouts[0]);
  });
});

test('an array on some of the processors stays there, and a collective counts', () => {
  const notebook = notebookOn('2x3', placed('b', [16, 16], ':, 1:3][(block i), (block j)'));
  const { layouts, leftAlone } = advise(
    notebook,
    `double[*,*] a = new double[16,16];\n${TRANSPOSE}\nCollectives.shift(a, 0, 5);`,
  );
  expect(leftAlone.map(({ name }) => name)).toEqual(['b']);
  expectPredicted(notebook, layouts[0]);
});

test('a loop over a view gives advice for its base', () => {
  const notebook = notebookOn(4, placed('a', [16, 16], '(block i)'), 'var flipped = a.transposed();');
  const [best] = advise(notebook, 'double[*,*] b = new double[16,16]; b[:,:] = flipped[:,:];').layouts;
  expect(placementsOf(best)).toEqual({ a: ROWS, b: 'P[(block j)]' });
  expectPredicted(notebook, best);
});

describe('answers that are none', () => {
  test('even if waiting were free, the arrays are neither replicated nor gathered', () => {
    const notebook = notebookOn(2);
    const loop = 'foreach (i :- 0:8, j :- 0:8) b[i,j] = a[i,j] + a[j,i] + a[7-i,j];';
    for (const pragma of ['', '<$ on=_all $>', '<$ on=P[0] $>', '<$ on=(lambda (i j) P[(block i 8)]) $>']) {
      const code = `double[*,*] ${pragma} a = new double[8,8], b = new double[8,8];\n${loop}`;
      const { layouts, present } = advise(notebook, code, 'idle=0');
      expect([present!.score, present!.isCandidate]).toEqual([0, false]);
      for (const layout of layouts)
        expect(Object.values(placementsOf(layout)).join()).toMatch(/^(?!.*_all).*(block|cyclic)/);
      expect(layouts[0].imbalance).toBe(1);
      expectPredicted(notebook, layouts[0]);
    }
  });

  test('the imbalance is that of the busiest processor', () => {
    const code = `${placed('a', [16, 16], '(block i)')}foreach (i :- 0:16, j :- 0:i+1) a[i,j] = 1;`;
    const { present, layouts } = advise(notebookOn(2), code);
    const share = (rows: number[]) => rows.reduce((total, i) => total + i + 1, 0) / (136 / 2);
    expect(present!.imbalance).toBeCloseTo(share(upTo(8).map((k) => 8 + k)), 3);
    expect(layouts[0].imbalance).toBeCloseTo(share(upTo(8).map((k) => 2 * k + 1)), 3);
  });
});

describe('the cell to paste', () => {
  test.each([
    [
      'a pragma of its own',
      'double[] <$ on=(lambda (i) P[(cyclic i)]) $> a = new double[16]; double[] <$ on=P[1] $> b = new double[20];',
    ],
    [
      'a shared pragma',
      'double[] <$ on=P[0] $> a = new double[16], b = new double[20], unused = new double[4];',
    ],
    [
      'dist',
      'double[] <$ dist="[replicated]" $> a = new double[16]; double b[] <$ dist="[local 2]" $> = new double[20];',
    ],
    ['a pragma at new', 'double[] a = <$ on=P[0] $> new double[16], b = new double[20] <$ on=_all $>;'],
    ['initialisers', `double[] a = {${upTo(16)}}, b = new double[] {${upTo(20)}};`],
    ['a shape', 'double[] a = new double@[16], b; b = new double[20];'],
    ['a method', 'double[] make() { return new double[16]; } double[] a = make(), b = new double[20];'],
    ['a comment on the first line', '// two arrays\ndouble[] a = new double[16], b = new double[20];'],
    [
      'declared processors',
      '<$ ProcessorType=((Cpu "x")), Processors=((Cpu host) (Cpu ring[4])) $>\ndouble[] a = new double[16], b = new double[20];',
    ],
  ])('holds with %s', (_, declarations) => {
    const notebook = notebookOn(4);
    const { layouts, leftAlone } = advise(notebook, `${declarations}\n${SHIFT}`);
    expect([leftAlone, layouts[0].traffic.messages]).toEqual([[], 0]);
    expectPredicted(notebook, layouts[0]);
    expect(notebook.run('%placement a').text).toMatch(/Total +16 [^]*Imbalance 1.[02]/);
  });

  test.each(['%processors 6', '<$ ProcessorType=((Cpu "x")), Processors=((Cpu ring[3])) $>'])(
    'moves live arrays after %s',
    (line) => {
      const notebook = notebookOn(4, placed('a b', [16, 16], '(cyclic i)'));
      const [best] = advise(notebook, `${line}\n${TRANSPOSE}`).layouts;
      expect(best.cell.startsWith(`${line}\n%redistribute`)).toBe(true);
      expectPredicted(notebook, best);
    },
  );

  test('has the grid in place of its own %processors', () => {
    const notebook = notebookOn(4);
    const code = `%processors 12\ndouble[*,*] u = new double[72,24], v = new double[72,24];
      v[1:,:] += u[:71,:]; v[:,1:] += u[:,:23];`;
    const [best] = advise(notebook, code, 'idle=0 message=0').layouts;
    expect(best.cell).toMatch(/^%processors \d+(x\d+)?\ndouble/);
    expectPredicted(notebook, best);
  });

  test('follows a reversed and strided cycle', () => {
    const notebook = notebookOn(
      4,
      'double[] <$ on=(lambda (i) P[(cyclic 0-3*i-5 7)]) $> b = new double[99];',
      'Object[] both = {b}; b = null;',
    );
    const code = 'double[] a = new double[40], c = (double[]) both[0]; foreach (i :- 0:40) a[i] = c[2*i+1];';
    const [best] = advise(notebook, code).layouts;
    expect([placementsOf(best).a, best.traffic.bytes]).toEqual(['P[(cyclic 20-6*i 7)]', 0]);
    expectPredicted(notebook, best);
  });
});

describe('on=_', () => {
  const declarations = 'double[*,*] <$ on=_ $> a = new double[16,16], b = new double[16,16];\n';

  test('gets the advised layout, in a run, in %%explain and in %%check', () => {
    const notebook = notebookOn(3);
    const code = `${declarations}${TRANSPOSE}\nb[1:,:] += a[:15,:];`;
    const advised = advise(notebook, code.replace('<$ on=_ $>', '')).layouts[0];
    const explained = notebook.run(`%%explain\n${code}`).report.explain!.traffic;
    expect(notebook.run(`%%align\n${code}`).text).toContain('keep the layouts');
    for (const magic of ['%%check\n', '']) {
      const { pairs } = notebook.run(magic + code).report.traffic;
      expect([explained.pairs, advised.traffic.pairs]).toEqual([pairs, pairs]);
    }
    for (const { name, placement } of advised.arrays)
      expect(notebook.run(`%placement ${name}`).text).toContain(placement);
  });

  test('holds in the cases of %%compare', () => {
    const { report } = notebookOn(4).run(
      `%%compare\n%case own\n%case far on=P[0]\n${declarations}${TRANSPOSE}`,
    );
    expect(report.compare!.cases[0].traffic.bytes).toBe(0);
  });

  test('follows arrays that have a layout, and leaves those alone', () => {
    const notebook = notebookOn(4, placed('b', 20, '(cyclic i)'));
    const { report } = notebook.run(
      `double[] <$ on=_ $> a = new double[16]; foreach (i :- 0:16) a[i] = b[i+3];`,
    );
    expect(report.traffic.messages).toBe(0);
    expect(notebook.run('%placement a b').text).toMatch(/cyclic i\+3[^]*cyclic i\)/);
  });

  test('falls back on blocks of the first dimension, where the cell tells nothing', () => {
    const notebook = notebookOn(
      4,
      declarations,
      'double[*,*] make(int n) { return <$ on=_ $> new double[n,n]; }',
    );
    expect(notebook.run(TRANSPOSE).report.traffic.bytes).toBe(192 * 8);
    expect(notebook.run(`a = make(16); b = make(16); ${TRANSPOSE}`).report.traffic.bytes).toBe(192 * 8);
  });

  test('serves the locals of a method, and a cell that fails keeps its own error', () => {
    const notebook = notebookOn(4);
    const { report, error } = notebook.attempt(`void f() { ${declarations}${TRANSPOSE} b[16,0] = 1; } f();`);
    expect([report.traffic.messages, error!.name]).toEqual([0, 'java.lang.ArrayIndexOutOfBoundsException']);
  });
});

describe('what it says', () => {
  const notebook = notebookOn(4);
  const vectors = 'double[] a = new double[16], b = new double[20];\n';

  test.each([
    ['int x = 1;', 'no parallel loop of the cell reaches an array'],
    [`${vectors}for (i :- 0:16) a[i] = b[i];`, 'no parallel loop'],
    [`%processors 1\n${vectors}${SHIFT}`, 'there is only one processor'],
    [
      'double[] f(int n) { return new double[n]; } double[] a = f(16), b = f(20);' + SHIFT,
      'arrays of several shapes',
    ],
    [`${vectors}${SHIFT} a[16] = 1;`, 'It ends early, at'],
  ])('of %s', (code, expected) => expect(notebook.run(`%%align\n${code}`).text).toContain(expected));

  test('traffic that depends on what the cell computes is an estimate, and says so', () => {
    const code = `${vectors}double e = 1; while (e > 0.1) { e = 0; foreach (i :- 1:16) { a[i] = b[i-1] + b[i]; e += a[i]; } }`;
    const { report, text } = notebook.run(`%%align\n${code}`);
    expect([report.align!.layouts[0].isExact, placementsOf(report.align!.layouts[0]).a]).toEqual([
      false,
      ROWS,
    ]);
    expect(text).toMatch(/moves about [^]*Unknown at [^]*It depends on e/);
  });

  test('a billion elements and a million steps cost no more than a few', () => {
    const code = `float[*,*] u = new float[32000,32000], v = new float[32000,32000];
      for (t :- 0:1000000) { v[1:,:] = u[:31999,:] + u[1:,:]; [u, v] = [v, u]; }`;
    const [best] = advise(notebook, code).layouts;
    expect([placementsOf(best).u, best.isExact, best.score]).toEqual(['P[(block j)]', true, 0]);
  });

  test.each([
    ['repeat=3', "not 'repeat'"],
    ['repeats=0', 'repeats must be a whole number'],
    ['message=-1', 'message must be a number of bytes'],
    ['idle', 'idle must be a number of bytes'],
    ['idle=1 idle=2', 'idle is given twice'],
    ['implicit=maybe', 'expected on or off'],
  ])('%%align %s is refused', (options, expected) =>
    expect(notebook.failure(`%%align ${options}\n${vectors}${SHIFT}`)).toContain(expected),
  );

  test("a user's text stays text, and many arrays stay within the size of an output", () => {
    const arrays = upTo(60).map(
      (k) => `double[] v$${k} = new double[8];${k ? ` v$${k}[:] = v$${k - 1}[:];` : ''}`,
    );
    const { outputs } = notebook.run(`%%align\nString s = "</pre><script>";\n${arrays.join('\n')}`);
    expect(outputs[0].data['text/html']).not.toContain('<script>');
    expect(JSON.stringify(outputs[1].data[VEGA_LITE])).toContain('Not drawn: 44 dimensions');
    for (const output of outputs) expect(JSON.stringify(output).length).toBeLessThan(OUTPUT_BYTES / 2);
  });
});
