import { expect, test } from 'vitest';
import { upTo } from '../../runtime/layout/integer.ts';
import type { Backend } from '../../runtime/settings.ts';
import { RandomProgram } from '../placement/random-programs.ts';
import { spar } from '../support/command.ts';
import { Folder } from '../support/folder.ts';
import { describeWith } from '../support/outside.ts';
import { TestNotebook } from '../workspace/notebook.ts';

const portable = (json: string) =>
  JSON.parse(json, (key, value) => (key === 'wall' || key === 'host' ? undefined : value));

/** Heavy enough for threads, with sums that round by their order. */
const HEAVY = `int n = 400;
  double[*,*] <$ on=(lambda (i j) P[(weighted i), (block j)]) $> u = new double[n,n], v = new double[n,n];
  double[] whole = new double[n*n];
  RandomFill.fill(u, 7);
  double sum = 0, unplaced = 0;
  for (step :- 0:2) {
    foreach (i :- 1:n-1, j :- 1:n-1) { v[i,j] = (u[i-1,j] + u[i,j+1]) / 3; if (v[i,j] > 0.2) sum += v[i,j]; }
    foreach (k :- 0:n*n) { whole[k] = 1.0 / (k + 1); unplaced += whole[k]; }
  }
  System.out.println(sum + " " + unplaced);`;

describeWith(['cc'], 'reports are the same outside wall and host', () => {
  test('on each tier and with any number of threads', async () => {
    const folder = new Folder({ 'a.spar': HEAVY });
    const reportOf = async (backend: Backend, threads: number) => {
      const args = ['run', 'a.spar', '--procs', '3', '--backend', backend, '--report', 'r.json'];
      expect(await spar(folder, args, { env: { SPAR_THREADS: `${threads}` } })).toMatchObject({
        status: 0,
        stderr: '',
      });
      expect(folder.json('r.json').cells[0].host.loops[backend]).toBe(5);
      return portable(folder.read('r.json'));
    };
    const first = await reportOf('js', 1);
    expect(await reportOf('native', 1)).toEqual(first);
    expect(await reportOf('native', 5)).toEqual(first);
  });

  function expectSameReports(cells: readonly string[], context = ''): void {
    const books = (['js', 'native'] as const).map((backend) => new TestNotebook({ backend, auto: false }));
    for (const code of cells) {
      const [js, native] = books.map((book) => portable(JSON.stringify(book.attempt(code).report)));
      expect(native, context + code).toEqual(js);
    }
  }

  test('for loops so small that only the backend native schedules them', () => {
    const shift = 'a[1:] = b[:7];';
    const small = 'foreach (i :- 0:4) c[at[i]] = i;';
    expectSameReports([
      `int[] <$ dist="[block]" $> a = new int[8], b = new int[8]; int[] c = new int[300], at = {3, 1, 2, 0}; ${small}`,
      // More schedules than are kept.
      `${shift} for (n :- 1:300) foreach (i :- 0:n) c[i] += n; ${shift}`,
      `%%sweep processors=2,3\n${shift} ${small}`,
      `%%explain\n${shift} ${small}`,
      '%%explain\nforeach (i :- 0:4) at[i] = 7 - i; foreach (i :- 0:4) a[i] = b[at[i]];',
      `%%check\n${shift} ${small}`,
    ]);
  });

  /** `SEEDS=1000:2000` searches further. */
  const [first, end] = (process.env.SEEDS ?? '1:3').split(':').map(Number);
  test.each(upTo(end).slice(first))('for random program %d, placed or not', (seed) => {
    const program = new RandomProgram(seed);
    const { placed, plain } = program.declarations();
    expectSameReports(
      [seed % 2 ? placed : plain, ...upTo(4).map(() => program.cell().parallel)],
      `seed ${seed}\n`,
    );
  });
});
