/** `spar run` and the kernel, started as users start them. */
import { readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isRank } from '../../kernel/cli/mpi.ts';
import { launchFor } from '../../kernel/ranks/launch.ts';
import type { CellReport } from '../../kernel/workspace/report.ts';
import { packagePath } from '../../runtime/package-root.ts';
import { placed } from '../placement/lab.ts';
import { ownKernel } from '../protocol/kernels.ts';
import { notebook, Running, spar, SPAR } from '../support/command.ts';
import { Folder } from '../support/folder.ts';
import { describeWith } from '../support/outside.ts';
import { CONFINED } from './environment.ts';
import { descendantsOf, isAlive, ranksUnder, until } from './processes.ts';

const transposing = (n: number) => `
  ${placed('a b', [n, n], '(block i)')}
  foreach (i :- 0:${n}, j :- 0:${n}) a[i,j] = i + 2*j;
  foreach (i :- 0:${n}, j :- 0:${n}) b[i,j] = a[j,i];
  double total = 0;
  foreach (i :- 0:${n}, j :- 0:${n}) total += b[i,j] - 2*i - j + 1;
  System.out.println((long) total);`;

const pairsIn = (folder: Folder, cell = 0) =>
  (folder.json('report.json').cells[cell] as CellReport).traffic.pairs!;

describeWith(['mpiexec', 'mpicc'], 'on ranks', ({ mpiexec }) => {
  test("Open MPI's own count of the bytes between each pair agrees with the ledger", async () => {
    const folder = new Folder({ 'turn.spar': `${transposing(2400)}\n%ownership b\n%stores b\nb` });
    const env = {
      ...CONFINED,
      OMPI_MCA_pml: 'ob1,monitoring',
      OMPI_MCA_pml_monitoring_enable: '1',
      OMPI_MCA_pml_monitoring_enable_output: '3',
      OMPI_MCA_pml_monitoring_filename: folder.path('counts'),
    };
    const args = ['run', 'turn.spar', '--mpi', '--procs', '3', '--report', 'report.json'];
    // What the displays fetch is no traffic, and must be too little to show.
    expect((await spar(folder, args, { env })).stdout).toMatch(/^5760000\nb .*2,400 × 2,400/);
    // With that setting, the lines that start with E have all bytes: those of collectives too.
    const text = readdirSync(folder.root).flatMap((name) =>
      name.startsWith('counts') ? [folder.read(name)] : [],
    );
    const counted = new Map(
      Array.from(text.join('').matchAll(/^E\t(\d+)\t(\d+)\t(\d+) bytes/gm), ([, from, to, bytes]) => [
        `${from}>${to}`,
        Number(bytes),
      ]),
    );
    const pairs = pairsIn(folder);
    expect([pairs.length, counted.size]).toEqual([6, 6]);
    for (const { from, to, bytes } of pairs) {
      expect(bytes).toBeGreaterThanOrEqual(8 * 800 ** 2);
      expect(Math.abs(counted.get(`${from}>${to}`)! / bytes - 1)).toBeLessThan(0.005);
    }
  });

  test('under the user’s own mpiexec, input, printing, files, clocks and random numbers happen once', async () => {
    const folder = new Folder({
      'books/in.txt': '17',
      'books/once.ipynb': notebook(
        `import java.io.*; ${placed('seen', 3, '(block i)', 'long')}
         long typed = new java.util.Scanner(System.in).nextLong();
         long read = Long.parseLong(new BufferedReader(new FileReader("in.txt")).readLine());
         long mixed = typed + read + System.nanoTime() + System.currentTimeMillis() + new java.util.Random().nextInt();
         // Each rank writes what it has.
         foreach (i :- 0:3) seen[i] = mixed;
         double chance = Math.random();
         foreach (i :- 0:3) seen[i] += (long) (1e9 * chance);
         System.out.println((typed + read) + " " + (seen[0] == seen[1] && seen[1] == seen[2]));`,
        `var log = new FileWriter("log.txt", true); log.write("line\\n"); log.close();
         try { new FileReader("missing.txt"); } catch (FileNotFoundException e) { System.out.println(e.getMessage()); }
         %backend`,
      ),
    });
    const command = [
      mpiexec,
      '-n',
      '3',
      process.execPath,
      SPAR,
      'run',
      'books/once.ipynb',
      '--report',
      'report.json',
    ];
    expect(await new Running(folder, command, { env: CONFINED, input: '25\n' }).ended).toEqual({
      status: 0,
      stdout: '42 true\nmissing.txt (No such file or directory)\n',
      stderr: 'The backend is mpi auto, on 3 ranks.\n',
    });
    expect(folder.read('books/log.txt')).toBe('line\n');
    expect(folder.json('report.json').cells[0]).toMatchObject({
      processors: 3,
      host: { measured: { ranks: 3 } },
    });
  });

  test('a message of more than 2 GB arrives', async () => {
    const folder = new Folder({
      'large.spar': `
        int n = 270000000;
        long[] <$ on=(lambda (i) P[0]) $> a = new long[n];
        foreach (i :- 0:n:999983) a[i] = i;
        a[n-1] = 5;
        %redistribute a (lambda (i) P[1])
        long total = 0;
        foreach (i :- 0:n:999983) total += a[i];
        System.out.println(total + a[n-1]);`,
    });
    const args = ['run', 'large.spar', '--mpi', '--procs', '2', '--report', 'report.json'];
    const { stdout } = await spar(folder, args, { env: CONFINED });
    expect(stdout).toBe(`${(999983 * 270 * 271) / 2 + 5}\n`);
    expect(pairsIn(folder)[0].bytes).toBeGreaterThan(2 ** 31);
  });

  test('when the kernel is killed in the middle of a cell, no rank outlives it', async () => {
    const { client, child } = await ownKernel({ env: CONFINED });
    const id = client.start(
      `%processors 2\n%backend mpi\n${placed('a', 8, '(block i)')} System.out.print("go"); for (;;) foreach (i :- 1:8) a[i] = a[i] + 1;`,
    );
    await client.child(id, 'stream');
    const started = descendantsOf(child.pid!);
    expect(ranksUnder(child.pid!)).toHaveLength(2);
    child.kill('SIGKILL');
    await until(() => !started.some(isAlive));
  });

  test('a launcher that fails has its say, and no cell runs', async () => {
    const folder = new Folder({
      'a.spar': 'System.out.println(1);',
      fail: 'echo "no nodes are free" >&2; exit 3',
    });
    const args = ['run', 'a.spar', '--launcher', 'sh fail', '--address', '127.0.0.1', '--allow-errors'];
    const { status, stdout, stderr } = await spar(folder, args, { env: CONFINED });
    expect([status, stdout]).toEqual([1, '']);
    expect(stderr).toMatch(/^MpiError: the ranks did not start: sh fail -n 4 .*\nno nodes are free\n$/);
  });
});

describeWith(
  ['mpiexec', 'mpicc', 'ip', 'unshare', 'nsenter'],
  'between two network namespaces',
  ({ ip, unshare }) => {
    test('ranks from a host file transpose over TCP', async () => {
      const folder = new Folder({ 'turn.spar': transposing(600) });
      const env = {
        ...CONFINED,
        OMPI_MCA_btl: 'self,tcp',
        OMPI_MCA_oob_tcp_if_include: 'wire',
        OMPI_MCA_btl_tcp_if_include: 'wire',
        PATH: `${process.env.PATH}:${dirname(ip)}`,
      };
      const command = [
        ...[unshare, '--net', ...(process.getuid!() === 0 ? [] : ['--map-root-user'])],
        ...['sh', packagePath('test', 'mpi', 'two-hosts.sh'), process.execPath, SPAR, 'run', 'turn.spar'],
        ...['--procs', '2', '--hostfile', 'hosts', '--address', '192.0.2.1', '--report', 'report.json'],
        ...['--mpi-options', `--mca plm_rsh_agent ${folder.path('agent')}`],
      ];
      expect(await new Running(folder, command, { env }).ended).toMatchObject({
        status: 0,
        stdout: `${600 ** 2}\n`,
      });
      const [{ from, to, bytes }] = pairsIn(folder);
      expect([from, to, bytes]).toEqual([0, 1, 8 * 300 ** 2 + 8]);
      expect(Number(folder.read('received')) / bytes).toSatisfy((ratio: number) => ratio > 1 && ratio < 1.3);
    });
  },
);

test('without MPI, the error says what to install', async () => {
  const folder = new Folder({ 'a.spar': 'System.out.println(1);' });
  const { status, stderr } = await spar(folder, ['run', 'a.spar', '--mpi'], { env: { PATH: folder.root } });
  expect(status).toBe(1);
  expect(stderr).toMatch(/^MpiError: there is no program named mpiexec\.\nInstall Open MPI or MPICH/);
});

describe('the launcher', () => {
  test.each([
    [{}, 6, {}, 'mpiexec -n 6'],
    [{ hostfile: 'my hosts' }, 4096, {}, 'mpiexec -machinefile my hosts -n 4096'],
    [{ launcher: 'srun -c 8', hostfile: 'h', ranks: 2 }, 4, {}, 'srun -c 8 --nodefile h -n 2'],
    [{ options: `-np 3 -x 'A=$B c'` }, 4, {}, 'mpiexec -np 3 -x A=$B c'],
    [{}, 4, { SPAR_MPIEXEC: 'srun --ntasks=8' }, 'srun --ntasks=8'],
  ])('with %j on %i processors', (options, processors, environment, words) => {
    expect(launchFor(options, processors, environment).command.slice(0, -2).join(' ')).toBe(words);
  });

  test('starts few ranks on one computer, and there alone lets Open MPI run as root', () => {
    const [local, remote] = [launchFor({}, 1 << 20, {}), launchFor({ hostfile: 'h' }, 4, {})];
    expect(local.ranks).toBeLessThan(1000);
    expect([local, remote].map(({ environment }) => environment.OMPI_ALLOW_RUN_AS_ROOT)).toEqual([
      '1',
      undefined,
    ]);
  });

  test.each([
    [{}, { OMPI_COMM_WORLD_SIZE: '4' }, true],
    [{}, { PMI_SIZE: '4' }, true],
    [{}, { SLURM_STEP_ID: '0', SLURM_STEP_NUM_TASKS: '4', PMI_SIZE: '4' }, false],
    [{ mpi: true }, { SLURM_STEP_ID: '0', SLURM_STEP_NUM_TASKS: '4' }, true],
    [{ mpi: true }, { SLURM_STEP_ID: '0', SLURM_STEP_NUM_TASKS: '1' }, false],
    [{ mpi: true }, { SLURM_JOB_ID: '7' }, false],
  ])('has started a process with %j and %j: %s', (options, environment, expected) => {
    expect(isRank(options, environment)).toBe(expected);
  });
});
