/** Asks the C compiler whether it vectorises the innermost loops of kernels. */
import { spawnSync } from 'node:child_process';
import { expect, test, vi } from 'vitest';
import { CCompiler, COMPILER_FLAGS } from '../../runtime/native/c-compiler.ts';
import { packagePath } from '../../runtime/package-root.ts';
import { Lab, placed } from '../placement/lab.ts';
import { describeWith } from '../support/outside.ts';

const ARRAYS = `int n = 32; ${placed('a b c', [32, 32], '(block i), (block j)')} ${placed('r s', [32, 32], '(cyclic i)')}
  ${placed('u v', [32, 32, 32], '(block i), (block j)')} ${placed('x y', 32, '(block i)')}
  ${placed('z w', 32, '(block i)', 'complex')} ${placed('t', [32, 32], '(block j)')} double[] table = new double[2*n];`;

const LOOPS = {
  triad: 'x[:] = y[:] + 0.3 * x[:];',
  'complex product': 'z[:] = z[:] * w[:];',
  'stencil in 2-D': 'foreach (i :- 1:n-1, j :- 1:n-1) a[i,j] = b[i-1,j] + b[i+1,j] + b[i,j-1] + b[i,j+1];',
  'stencil in 3-D':
    'foreach (i :- 1:n-1, j :- 1:n-1, k :- 1:n-1) v[i,j,k] = u[i-1,j,k] + u[i,j+1,k] + u[i,j,k-1] + u[i,j,k+1];',
  restriction: 'foreach (i :- 0:n, j :- 0:n/2) r[i,j] = s[i,2*j] + s[i,2*j+1];',
  'indices in the wrong order': 'foreach (j :- 0:n, i :- 0:n) a[i,j] += b[i,j];',
  'sweep down the columns': 'foreach (j :- 0:n) for (i :- 1:n) t[i,j] += 0.5 * t[i-1,j];',
  'textbook product': 'foreach (i :- 0:n, j :- 0:n) for (k :- 0:n) c[i,j] += a[i,k] * b[k,j];',
  'product with a sum':
    'foreach (i :- 0:n, j :- 0:n) { double sum = 0; for (k :- 0:n) sum += a[i,k] * b[k,j]; c[i,j] = sum; }',
  elimination: 'int k = 3; foreach (i :- k+1:n, j :- k+1:n) r[i,j] -= r[i,k] * r[k,j];',
  'rows with a factor':
    'foreach (i :- 0:n) { double f = 1 / s[i,0]; for (j :- 1:n) r[i,j] -= f * s[i,j-1]; }',
  'recurrence along lines, in an array of their own':
    'foreach (j :- 0:n) { double[] line = t[:,j]; for (k :- 1:n) line[k] += 0.5 * line[k-1]; t[:,j] = line; }',
  'band, whose bounds are tested': 'foreach (i :- 0:n) for (j :- i/2:i) r[i,j] += table[i+j];',
};

/** The first and the last line of each loop that has no other inside it, but for the one that measures rows. */
function innermostLoops(source: string): [number, number][] {
  const open: { line: number; isInnermost: boolean }[] = [];
  const found: [number, number][] = [];
  for (const [k, text] of source.split('\n').entries()) {
    for (const [token] of text.matchAll(/for\([^{]*\{|[{}]/g)) {
      const isLoop = token.startsWith('for') && !token.includes(' piece=');
      if (isLoop) for (const outer of open) outer.isInnermost = false;
      if (token !== '}') open.push({ line: k + 1, isInnermost: isLoop });
      else if (open.at(-1)!.isInnermost) found.push([open.pop()!.line, k + 1]);
      else open.pop();
    }
  }
  return found;
}

describeWith(['cc'], 'the C compiler', ({ cc }) => {
  const isClang = /clang/.test(spawnSync(cc, ['--version'], { encoding: 'utf8' }).stdout);
  const lab = new Lab({ processors: 4, backend: 'native' }, ARRAYS);

  /** For each innermost loop of a cell's kernels, whether it is vectorised. */
  function verdicts(cell: string): boolean[] {
    const start = vi.spyOn(CCompiler.prototype, 'start');
    lab.run(cell);
    const sources = start.mock.calls
      .map(([source]) => source)
      .filter((text) => text.includes('int spar_kernel('));
    start.mockRestore();
    const asking = isClang ? '-Rpass=loop-vectorize' : '-fopt-info-vec-optimized';
    const options = [
      ...COMPILER_FLAGS,
      asking,
      // A loop that only copies would otherwise become a call.
      '-fno-builtin',
      `-I${packagePath('runtime', 'native')}`,
      '-S',
      '-o-',
      '-xc',
      '-',
    ];
    return sources.flatMap((input) => {
      const { stderr } = spawnSync(cc, options, { input, encoding: 'utf8' });
      const remarks = stderr.matchAll(/^<stdin>:(\d+):.*(?:loop vectorized|vectorized loop)/gm);
      const lines = Array.from(remarks, ([, line]) => Number(line));
      return innermostLoops(input).map(([first, last]) =>
        lines.some((line) => line >= first && line <= last),
      );
    });
  }

  test.each(Object.entries(LOOPS))('vectorises every innermost loop: %s', (_, cell) => {
    expect([...new Set(verdicts(cell))]).toEqual([true]);
  });

  test('does not vectorise a recurrence', () => {
    expect(verdicts('foreach (i :- 0:n) for (j :- 1:n) r[i,j] = Math.sqrt(r[i,j-1]);')).toEqual([false]);
  });
});
