import { describe, expect, it } from 'vitest';
import { TestNotebook } from '../workspace/notebook.ts';
import { Lab, placed } from './lab.ts';

const ARRAYS = placed('a b', 16, '(block i)');

describe('placements', () => {
  it("apply to a section's copy", () => {
    const lab = new Lab({}, ARRAYS + 'foreach (i :- 0:16) a[i] = i;');
    const cyclic = 'double[] <$ on=(lambda (i) P[(cyclic i)]) $>';
    expect(lab.counts(`${cyclic} c = a[:];`)).toEqual([12, 12]);
    expect(lab.counts('c = 2 * c[:];')).toEqual([0, 0]);
    expect(lab.run('System.out.print(c[5]);')).toMatchObject({ output: '10.0', traffic: { messages: 3 } });
  });

  it('refuse a size that they cannot hold, and the array stays', () => {
    const lab = new Lab({}, placed('one', 4, 'i') + 'one[3] = 7;');
    expect(() => lab.run('one.setSize([6]);')).toThrow(/coordinate 5 is out of range/);
    expect(lab.run('System.out.print(one.length + " " + one[3]);').output).toBe('4 7.0');
    lab.configure({ processors: 2 });
    expect(lab.run('one.setSize([6]); System.out.print(one[3]);').output).toBe('7.0');
  });
});

describe('loops', () => {
  it('are parallel when each iteration has its own Random', () => {
    const lab = new Lab({}, ARRAYS);
    const draw =
      'var r = new java.util.Random(i); b[i] = a[i] + r.nextGaussian() + r.nextInt(10) + r.nextDouble();';
    const { loops, traffic } = lab.run(`foreach (i :- 0:16) { ${draw} }`);
    expect([loops.js, traffic.messages]).toEqual([1, 0]);
    const print = 'System.out.print(java.util.Arrays.toString(b));';
    expect(lab.run(print).output).toBe(lab.run(`for (i :- 0:16) { ${draw} } ${print}`).output);
  });

  it('see through a method of varying objects until a class overrides it', () => {
    const lab = new Lab(
      {},
      `${ARRAYS} class G { int at() { return 1; } } G[] gs = {new G(), new G()};
      void fill() { foreach (i :- 0:16) b[i] = gs[i % 2].at(); }`,
    );
    expect(lab.run('fill();').loops.js).toBe(1);
    const { loops, output } = lab.run(
      'gs[1] = new G() { int at() { return 2; } }; fill(); System.out.print(b[1]);',
    );
    expect([loops.sequential, output]).toEqual([1, '2.0']);
  });

  it('send nothing for boxing', () => {
    expect(new Lab({}, ARRAYS).counts('foreach (i :- 0:16) { Integer k = i; b[i] = k; }')).toEqual([0, 0]);
  });

  it('name the reading of a whole axis an all-gather', () => {
    const { sites } = new Lab({}, ARRAYS).traffic(
      'foreach (i :- 0:16) { double s = 0; for (j :- 0:16) s += a[j] * i; b[i] = s; }',
    );
    expect(sites.map(({ pattern }) => pattern)).toEqual(['all-gather along axis 0']);
  });

  it('list the references of called methods on the general path too', () => {
    const notebook = new TestNotebook({ backend: 'js' });
    notebook.run(`${ARRAYS} void turn(int i, int j) { b[4*i+j] = a[4*j+i]; }`);
    const { text } = notebook.run('%%explain\nforeach (i :- 0:4, j :- 0:4) turn(i, j);');
    expect(text).toContain('general path');
    expect(text).toMatch(/a\[4\*j\+i\] +read +fetch +12/);
  });

  it("blame the user's call for source order, and not the library's text", () => {
    const notebook = new TestNotebook({ backend: 'js' });
    notebook.run(ARRAYS);
    expect(notebook.run('%%explain\nforeach (i :- 0:16) b[i] = Math.random();').text).toMatch(
      /source order, because .*Math\.random\(\)/,
    );
  });
});

describe('calls on an object that all iterations share', () => {
  const FUNCTIONS = `${ARRAYS} foreach (i :- 0:16) a[i] = i;
    interface Fn { double at(double x); }
    class Square implements Fn { public double at(double x) { return x * x; } }
    class Cube extends Square { public double at(double x) { return x * super.at(x); } }
    class Counting implements Fn { int n; public double at(double x) { return ++n; } }
    class Solver { Fn f; void run() { foreach (i :- 0:16) b[i] = f.at(a[i]); } }
    Solver solver = new Solver();`;

  it("follow the object's class, each time the loop starts", () => {
    const lab = new Lab({}, FUNCTIONS);
    const runs = ['Square', 'Cube', 'Counting', 'Square'].map((name) => {
      const { loops, traffic } = lab.run(`solver.f = new ${name}(); solver.run();`);
      return [loops.js, traffic.messages, lab.run('System.out.print(b[3]);').output];
    });
    expect(runs).toEqual([
      [1, 0, '9.0'],
      [1, 0, '27.0'],
      [0, 48, '4.0'],
      [1, 0, '9.0'],
    ]);
    expect(() => lab.run('solver.f = null; solver.run();')).toThrow(/NullPointerException/);
    expect(
      lab.run('solver = null; foreach (i :- 0:16, i > 20) b[i] = solver.f.at(i);').traffic.messages,
    ).toBe(0);
  });

  it('see a variable that a called method changes', () => {
    const lab = new Lab({}, FUNCTIONS, 'Fn f = new Square(), cube = new Cube(); void change() { f = cube; }');
    const { output } = lab.run(
      'foreach (i :- 0:16) { change(); b[i] = f.at(a[i]); } System.out.print(b[3]);',
    );
    expect(output).toBe('27.0');
  });

  it('are predicted as they run', () => {
    const notebook = new TestNotebook({ backend: 'js' });
    notebook.run(FUNCTIONS);
    const cell = 'solver.f = new Cube(); foreach (i :- 1:16) b[i] = solver.f.at(a[i-1]);';
    expect(notebook.run(`%%explain\n${cell}`).text).toContain('moves 24 B in 3 messages');
    expect(notebook.run(cell).report.traffic).toMatchObject({ messages: 3, bytes: 24 });
  });
});

describe('a field that all iterations share', () => {
  const TOTALS = `${ARRAYS} foreach (i :- 0:16) a[i] = i * 7 % 16;
    class Totals { double sum = 1, best; int at; long count; complex z;
      void add(double x) { sum += x; count++; z += x * 1i; }
      double deep(int n) { return n == 0 ? sum : deep(n - 1); }
      public String toString() { return sum + " " + best + " " + at + " " + count + " " + z; } }
    Totals t = new Totals(), same = t, none;`;

  it.each([
    ['t.sum += a[i];', 6],
    ['t.add(a[i]);', 6],
    ['if (a[i] > t.best) { t.best = a[i]; t.at = i; }', 6],
    ['{ t.sum = a[i]; b[i] = t.sum; }', 3],
    ['t.sum = 2 * t.sum + a[i];', 48],
    ['{ t.sum += a[i]; t.best += same.sum; }', 48],
    ['{ t.sum += a[i]; t.best += t.deep(2); }', 48],
    ['if (a[i] < 0) none.sum += 1;', 48],
  ])('is reduced, or else left in source order: %s', (body, messages) => {
    const [parallel, sequential] = ['foreach', 'for'].map((keyword) =>
      new Lab({}, TOTALS).run(`${keyword} (i :- 0:16) ${body} System.out.print(t);`),
    );
    expect([parallel.output, parallel.traffic.messages]).toEqual([sequential.output, messages]);
  });

  it('is a reduction to %%explain and %%check too', () => {
    const notebook = new TestNotebook({ backend: 'js' });
    notebook.run(TOTALS);
    const loop = 'foreach (i :- 0:16) t.sum += a[i];';
    const { text } = notebook.run(`%%explain\n${loop} if (t.sum > 5) b[0] = a[15];`);
    expect(text).toMatch(/^Partial.*48 B in 6 messages/);
    expect(notebook.run(`%%check\n${loop} foreach (i :- 0:16) t.add(a[i]);`).text).toContain('no problems');
    expect(
      notebook.attempt('%%check\nforeach (i :- 0:16) t.sum = 2 * t.sum + i;').error?.lines.join(),
    ).toContain('race on t.sum');
  });
});

describe('magics', () => {
  const notebook = new TestNotebook({ backend: 'js' });
  notebook.run(`class Grid { static int[] all = new int[3]; int n; Grid next; ${placed('u', 8, '(cyclic i)')} }
    Grid g = new Grid(); Grid[] grids = {g}; double[][] levels = {null, g.u};`);

  it.each(['g.u', 'grids[0].u', 'levels[1]'])('find the array %s', (path) => {
    const { text, report } = notebook.run(`%placement ${path}\n%ownership ${path} ${path}[0:4]`);
    expect(text).toContain(`${path}  double[], 8 elements`);
    expect(text).toMatch(/P1 +\[1:8:4\]/);
    expect(text).toMatch(/0 +1 +2 +3 +0 +1 +2 +3/);
    expect(report.traffic.messages).toBe(0);
  });

  it('find a static field', () => {
    expect(notebook.run('%placement Grid.all').text).toContain('Grid.all  int[], 3 elements');
  });

  it.each([
    ['g.v', 'Grid has no field v'],
    ['g.n', 'g.n has type int, and is no array'],
    ['g.next.u', 'g.next is null'],
    ['Grid.u', 'Grid has no static field u'],
    ['levels[2]', 'levels[2] is no element of an array of shape [2]'],
  ])('say why %s is no array', (path, message) => {
    expect(notebook.attempt(`%placement ${path}`).error?.lines[0]).toContain(message);
  });
});

it('processors that read the same panel of a product share a buffer, and each is charged for it', () => {
  const n = 96;
  const lab = new Lab({ processors: '2x2' }, placed('a b c', [n, n], '(block i), (block j)'));
  lab.run(`foreach (i :- 0:${n}, j :- 0:${n}) { a[i,j] = i + 1; b[i,j] = i * j; }`);
  const product = `foreach (i :- 0:${n}, j :- 0:${n}) for (k :- 0:${n}) c[i,j] += a[i,k] * b[k,j];`;
  expect(lab.counts(product)).toEqual([8, 2 * n * n]);
  const { output } = lab.run(`
    int wrong = 0;
    foreach (i :- 0:${n}, j :- 0:${n}) if (c[i,j] != (i + 1) * j * ${(n * (n - 1)) / 2}) wrong++;
    System.out.print(wrong);`);
  expect(output).toBe('0');
});
