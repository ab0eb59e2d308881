import { upTo } from '../../../runtime/layout/integer.ts';

export interface Job {
  readonly what: string;
  readonly usual: number;
  cells(size: number): string | string[];
}

export const cellsOf = (job: Job, factor: number) => [job.cells(factor * job.usual)].flat();

const lines = (count: number, line: (k: number) => string) => upTo(count).map(line).join('\n');
const vector = (name: string, length: number, placement = 'block') =>
  `double[] <$ on=(lambda (i) P[(${placement} i)]) $> ${name} = new double[${length}];`;

/** A stencil, a reduction, a redistribution and a heatmap. */
const arrayWork = (length: number, processors: number) => [
  `%processors ${processors}\n%backend js\n${vector('a', length)} ${vector('b', length)}`,
  `foreach (i :- 0:${length}) a[i] = i;
   foreach (i :- 1:${length - 1}) b[i] = a[i-1] + a[i+1];
   double sum = 0; foreach (i :- 0:${length}) sum += b[i];`,
  '%redistribute b (lambda (i) P[(cyclic i)])',
  '%ownership b',
];

export const JOBS: Readonly<Record<string, Job>> = {
  statements: {
    what: 'statements in a cell',
    usual: 500,
    cells: (size) => lines(size, (k) => `int v${k} = ${k > 0 ? `v${k - 1}` : 0} + 1;`),
  },
  classes: {
    what: 'classes in a cell, run twice',
    usual: 100,
    cells(size) {
      const declarations = lines(size, (k) => `class C${k} { int x = ${k}; int f(int y) { return x + y; } }`);
      const cell = `${declarations}\nint all() { int s = 0; ${lines(size, (k) => `s = new C${k}().f(s);`)} return s; } all()`;
      return [cell, cell];
    },
  },
  body: {
    what: 'statements in the body of a parallel loop',
    usual: 50,
    cells: (size) => `${vector('a', 100)} ${vector('b', 100)}
      foreach (i :- 1:100) {
        double t0 = b[i];
        ${lines(size, (k) => `double t${k + 1} = t${k} * 0.5 + b[i-1];`)}
        a[i] = t${size};
      }`,
  },
  loops: {
    what: 'parallel loops in a method',
    usual: 50,
    cells: (size) => `${vector('a', 100)} ${vector('b', 100)}
      void all() { ${lines(size, (k) => `foreach (i :- 1:100) a[i] += ${k} * b[i-1];`)} } all();`,
  },
  cells: {
    what: 'cells that each declare a method and an array',
    usual: 300,
    cells: (size) =>
      upTo(size).map(
        (k) => `double f${k}(int i) { return i + ${k}; } ${vector(`a${k}`, 16)}
          foreach (i :- 1:16) a${k}[i] = f${k}(i) + a${Math.max(0, k - 1)}[16 - i];`,
      ),
  },
  elements: { what: 'elements in two arrays', usual: 4_000_000, cells: (size) => arrayWork(size, 4) },
  processors: { what: 'processors', usual: 1024, cells: (size) => arrayWork(8 * size, size) },
};
