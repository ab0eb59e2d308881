/** Cells with a known good layout. Each declares its arrays unplaced. */
export interface Program {
  readonly processors: number;
  /** Its extent in the exhaustive search. */
  readonly small: number;
  code(n: number): string;
  /** The advice at an extent of 48, without the lambdas. */
  readonly advice: Readonly<Record<string, string>>;
}

const vectors = (extents: Record<string, number>) =>
  Object.entries(extents)
    .map(([name, extent]) => `double[] ${name} = new double[${extent}];\n`)
    .join('');

const matrices = (names: string, rows: number, columns = rows) =>
  `double[*,*] ${names
    .split(' ')
    .map((name) => `${name} = new double[${rows},${columns}]`)
    .join(', ')};\n`;

const ROWS = 'P[(block i)]';
const COLUMNS = 'P[(block j)]';
const TILES = 'P[(block i), (block j)]';

export const PROGRAMS: Readonly<Record<string, Program>> = {
  'neighbour sum': {
    processors: 4,
    small: 16,
    code: (n) => `${vectors({ a: n, b: n })}foreach (i :- 1:${n - 1}) b[i] = a[i-1] + a[i+1];`,
    advice: { a: ROWS, b: ROWS },
  },
  'Jacobi with swapped arrays': {
    processors: 4,
    small: 10,
    code: (n) => `${matrices('u v', n)}for (t :- 0:2) {
      foreach (i :- 1:${n - 1}, j :- 1:${n - 1}) v[i,j] = (u[i-1,j] + u[i+1,j] + u[i,j-1] + u[i,j+1]) / 4;
      [u, v] = [v, u];
    }`,
    advice: { u: TILES, v: TILES },
  },
  'nine-point stencil on a strip': {
    processors: 3,
    small: 6,
    code: (n) => `${matrices('u v', n, 4 * n)}foreach (i :- 1:${n - 1}, j :- 1:${4 * n - 1})
      v[i,j] = u[i-1,j-1] + u[i-1,j] + u[i-1,j+1] + u[i,j-1] + u[i,j+1] + u[i+1,j-1] + u[i+1,j] + u[i+1,j+1];`,
    advice: { u: COLUMNS, v: COLUMNS },
  },
  transpose: {
    processors: 4,
    small: 8,
    code: (n) => `${matrices('a b', n)}foreach (i :- 0:${n}, j :- 0:${n}) b[i,j] = a[j,i];`,
    advice: { a: COLUMNS, b: ROWS },
  },
  'transposes in conflict': {
    processors: 3,
    small: 6,
    code: (n) => `${matrices('a b c', n)}b[:,:] = a[:,:];
      foreach (i :- 0:${n}, j :- 0:${n}) c[i,j] = b[i,j] + a[j,i];`,
    advice: { a: ROWS, b: ROWS, c: ROWS },
  },
  'matrix product': {
    processors: 3,
    small: 4,
    code: (n) => `${matrices('a b c', n)}for (int k = 0; k < ${n}; k++)
      foreach (i :- 0:${n}, j :- 0:${n}) c[i,j] += a[i,k]*b[k,j];`,
    advice: { a: ROWS, b: '_all', c: ROWS },
  },
  'matrix times vector': {
    processors: 3,
    small: 9,
    code: (n) => `${matrices('A', n)}${vectors({ x: n, y: n })}x[:] = 1;
      foreach (i :- 0:${n}) for (k :- 0:${n}) y[i] += A[i,k]*x[k];`,
    advice: { A: ROWS, x: '_all', y: ROWS },
  },
  LU: {
    processors: 4,
    small: 12,
    code: (n) => `${matrices('a', n)}for (k :- 0:${n - 1}) {
      foreach (i :- k+1:${n}) a[i,k] /= a[k,k];
      foreach (i :- k+1:${n}, j :- k+1:${n}) a[i,j] -= a[i,k]*a[k,j];
    }`,
    advice: { a: 'P[(cyclic i), (cyclic j)]' },
  },
  ADI: {
    processors: 4,
    small: 8,
    code: (n) => `${matrices('x a', n)}for (j :- 1:${n}) foreach (i :- 0:${n}) x[i,j] -= a[i,j]*x[i,j-1];
      for (i :- 1:${n}) foreach (j :- 0:${n}) x[i,j] -= a[i,j]*x[i-1,j];`,
    advice: { x: TILES, a: TILES },
  },
  'sweep down the columns': {
    processors: 4,
    small: 6,
    code: (n) => `${matrices('x', n)}foreach (j :- 0:${n}) for (i :- 1:${n}) x[i,j] += x[i-1,j];`,
    advice: { x: COLUMNS },
  },
  'multigrid restriction': {
    processors: 4,
    small: 9,
    code: (n) => `${vectors({ fine: 2 * n + 1, coarse: n + 1 })}foreach (i :- 1:${n})
      coarse[i] = (fine[2*i-1] + 2*fine[2*i] + fine[2*i+1]) / 4;`,
    advice: { fine: 'P[(block i 26)]', coarse: ROWS },
  },
  'multigrid restriction of a plane': {
    processors: 3,
    small: 7,
    code: (n) => `${matrices('fine', 2 * n + 2)}${matrices('coarse', n)}foreach (i :- 0:${n}, j :- 0:${n})
      coarse[i,j] = fine[2*i+1,2*j+1] + fine[2*i+2,2*j+1] + fine[2*i+1,2*j+2] + fine[2*i+2,2*j+2];`,
    advice: { fine: 'P[(block i-1 32)]', coarse: ROWS },
  },
  prolongation: {
    processors: 4,
    small: 9,
    code: (n) =>
      `${vectors({ coarse: n + 4, fine: 2 * n })}foreach (i :- 0:${2 * n}) fine[i] += coarse[i/2];`,
    advice: { coarse: 'P[(block i 12)]', fine: ROWS },
  },
  'shifted copy': {
    processors: 4,
    small: 16,
    code: (n) => `${vectors({ a: n, b: n + 5 })}a[:] = b[5:];`,
    advice: { a: ROWS, b: 'P[(block i-5 12)]' },
  },
  'strided copy': {
    processors: 4,
    small: 12,
    code: (n) => `${vectors({ a: n, b: 3 * n + 7 })}foreach (i :- 0:${n}) a[i] = b[3*i+7];`,
    advice: { a: ROWS, b: 'P[(block i-7 36)]' },
  },
  reversal: {
    processors: 4,
    small: 10,
    code: (n) => `${vectors({ a: n, b: n })}foreach (i :- 0:${n}) a[i] = b[${n - 1}-i];`,
    advice: { a: ROWS, b: 'P[(block 47-i)]' },
  },
  triangle: {
    processors: 3,
    small: 9,
    code: (n) => `${matrices('a b', n)}foreach (i :- 0:${n}, j :- 0:i+1) a[i,j] = 2*b[i,j];`,
    advice: { a: 'P[(cyclic i)]', b: 'P[(cyclic i)]' },
  },
  'dot product of shifted vectors': {
    processors: 4,
    small: 12,
    code: (n) => `${vectors({ a: n, b: n + 3 })}double s = 0;\nforeach (i :- 0:${n}) s += a[i]*b[i+3];`,
    advice: { a: ROWS, b: 'P[(block i-3 12)]' },
  },
};
