import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CONFINED } from '../mpi/environment.ts';
import { spar } from '../support/command.ts';
import { Folder } from '../support/folder.ts';
import { describeWith } from '../support/outside.ts';

const PROGRAM = `%auto off
  %opt exchange reuse
  %load t "table.csv" on=(lambda (i j) P[(cyclic i)])
  %load s "sparse.mtx" on=(lambda (i j) P[(block j)])
  double[*,*] <$ on=(lambda (i j) P[(block i)]) $> a = new double[6,2000];
  foreach (i :- 0:6, j :- 0:2000) a[i,j] = j * t[i % 3, j % 2] + s[1, j % 3];
  %save a "a.npy"
  %load b "a.npy" on=(lambda (i j) P[(block i)]), slabs=(1 _)
  %load c "a.npy" on=(lambda (i j) P[(cyclic j)])
  foreach (i :- 1:6, j :- 0:2000) c[i,j] += b[i-1,j];
  %save c[:, 5:9] "out.csv"
  try { ArrayFile.load(new byte[0,0], "a.npy"); } catch (java.io.IOException e) { System.out.println(e.getMessage()); }`;

describeWith(['mpiexec', 'mpicc'], 'on ranks', () => {
  test('files are read and written as in one process, and slabs count the same', async () => {
    const run = async (...more: string[]) => {
      const folder = new Folder({
        'files.spar': PROGRAM,
        'table.csv': '1,2\n3,4\n5,6\n',
        'sparse.mtx': '%%MatrixMarket matrix coordinate real general\n2 3 2\n2 1 7\n2 3 -1\n',
      });
      const words = ['run', 'files.spar', '--procs', '3', '--report', 'report.json', ...more];
      const result = await spar(folder, words, { env: CONFINED });
      const [{ disk }] = folder.json('report.json').cells;
      return { ...result, disk, npy: readFileSync(folder.path('a.npy'), 'hex'), csv: folder.read('out.csv') };
    };
    const alone = await run();
    expect(alone).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('which no byte can hold') as string,
    });
    expect(await run('--mpi')).toEqual(alone);
  }, 120_000);
});
