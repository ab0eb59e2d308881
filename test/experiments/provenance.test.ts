import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Expectation } from '../../kernel/cli/expectation.ts';
import { VERSION } from '../../kernel/version.ts';
import type { CellReport } from '../../kernel/workspace/report.ts';
import { packagePath } from '../../runtime/package-root.ts';
import { notebook, spar } from '../support/command.ts';
import { Folder } from '../support/folder.ts';
import { TestNotebook } from '../workspace/notebook.ts';

const STUDY = `int[] <$ on=(lambda (i) P[(weighted i)]) $> a = new int[n], b = new int[n];
a[1:] = b[:n-1];
System.out.println(n + " " + Math.random());`;
const stored = (name: string) => packagePath('test', 'fixtures', 'reports', name);

describe("a cell's provenance", () => {
  test('has the version, the hash of the code, and the settings with which it ended', () => {
    const code =
      '%processors 2x3\n%opt reuse off\n%opt aggregation off\n%opt communication one-sided\n%machine ap1000';
    const book = new TestNotebook();
    expect(book.run(code.replaceAll('\n', '\r\n')).report.provenance).toEqual({
      version: VERSION,
      sourceHash: createHash('sha256').update(code).digest('hex'),
      seeds: [],
      processors: [2, 3],
      machine: 'ap1000',
      disabled: ['aggregation', 'reuse'],
      modes: expect.objectContaining({ communication: 'one-sided', shadows: 'direct' }),
    });
    expect(book.run('%machine ap1000 latency=1ms').report.provenance!.machine).toMatchObject({
      format: 1,
      parameters: { latency: { value: 0.001 } },
    });
  });

  test('lists the seeds of generators, in any order of a loop, which stays parallel', () => {
    const { report } = new TestNotebook().run(`double[] <$ dist="[cyclic]" $> a = new double[50];
      RandomFill.fill(a, Long.MIN_VALUE);
      foreach (i :- 0:50) a[i] = new java.util.Random(50 - i).nextDouble();`);
    const least = Array.from({ length: 31 }, (_, k) => `${k + 1}`);
    expect(report.provenance!.seeds).toEqual(['-9223372036854775808', ...least]);
    expect(report.provenance).not.toHaveProperty('seed');
    expect(report.host!.loops).toMatchObject({ sequential: 0, general: 0 });
  });

  test('gives the seed of an unseeded generator, and the one that makes it again', () => {
    const code = 'System.out.print(new java.util.Random().nextLong());';
    const book = new TestNotebook();
    const { stdout, provenance } = book.run(code).report;
    expect(book.run(`%reset\n${code}`).report.stdout).not.toBe(stdout);
    expect(book.run(code.replace('()', `(${provenance!.seeds[0]}L)`)).report.stdout).toBe(stdout);
    expect(new TestNotebook({ seed: provenance!.seed }).run(code).report.stdout).toBe(stdout);
    expect(new TestNotebook().run(code).report.stdout).not.toBe(stdout);
  });
});

test('--expect runs a notebook again from its report alone, and fails if an option is changed', async () => {
  const hosts = [1, 3].map((speed) => ({ name: `h${speed}`, speed }));
  const folder = new Folder({
    'study.ipynb': notebook('int n = 1;', { source: 'final int n = 8;', tags: ['parameters'] }, STUDY),
    'lab.json': JSON.stringify({ format: 1, name: 'lab', base: 'ethernet', hosts }),
  });
  const options = '--set n=24 --procs 3 --machine lab.json --no-opt reuse --opt communication=one-sided';
  const first = await spar(folder, `run study.ipynb --report r.json ${options}`.split(' '));
  expect(first).toMatchObject({ status: 0, stdout: expect.stringMatching(/^24 0\./) });
  expect(folder.json('r.json').provenance).toMatchObject({
    ...{
      version: VERSION,
      file: 'study.ipynb',
      parameters: ['n=24'],
      processors: [3],
      seed: expect.any(Number),
    },
    ...{ machine: { name: 'lab', hosts }, disabled: ['reuse'], modes: { communication: 'one-sided' } },
  });
  folder.write('lab.json', '');
  const again = await spar(folder, ['run', 'study.ipynb', '--expect', 'r.json']);
  expect(again).toEqual({ status: 0, stdout: first.stdout, stderr: 'The run is as r.json records.\n' });
  expect(await spar(folder, ['run', 'study.ipynb', '--expect', 'r.json', '--set', 'n=25'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(
      /^error: the run differs from r.json at cells\[2\].stdout\n {2}expected: "24 .*\n {2}actual: {3}"25 /,
    ),
  });
});

describe('a stored report', () => {
  const report = JSON.parse(readFileSync(stored('shift.json'), 'utf8'));
  const failureWith = (edit: (cell: CellReport & Record<string, unknown>) => object, now = {}) =>
    new Expectation(stored('shift.json'))
      .failure([edit(structuredClone(report.cells[0])) as CellReport], { ...report.provenance, ...now })
      .join('\n');

  test('is met by its program, from another folder and with its arguments', async () => {
    const { status, stderr, stdout } = await spar(new Folder(), [
      'run',
      stored('Shift.spar'),
      '--expect',
      stored('shift.json'),
    ]);
    expect([status, stdout], stderr).toEqual([0, report.cells[0].stdout]);
  });

  test('from before provenance is compared by the fields that it has', () => {
    const old = new Expectation(stored('without-provenance.json'));
    const [cell] = JSON.parse(readFileSync(stored('without-provenance.json'), 'utf8')).cells;
    expect(old.failure([{ ...report.cells[0], ...cell, later: 1 }], report.provenance)).toEqual([]);
    expect(old.failure([{ ...cell, processors: 5 }], report.provenance)[0]).toContain('cells[0].processors');
  });

  test('names the first difference, outside wall and host', () => {
    expect(failureWith((cell) => ({ ...cell, wall: 7, host: undefined }))).toBe('');
    const pairs = report.cells[0].traffic.pairs;
    const withPairs = (changed: object[]) =>
      failureWith((cell) => ({ ...cell, traffic: { ...cell.traffic, pairs: changed }, modelSeconds: 1 }));
    expect(withPairs(pairs.with(1, { ...pairs[1], bytes: 1 }))).toMatch(
      /at cells\[0\].traffic.pairs\[1\].bytes\n {2}expected: 8\n {2}actual: {3}1$/,
    );
    expect(withPairs([...pairs, pairs[0]])).toMatch(/pairs\[2\]\n {2}expected: nothing/);
    expect(failureWith((cell) => ({ ...cell, stdout: `${cell.stdout}more` }))).toMatch(
      /stdout, line 3\n.*nothing\n.*"more"/,
    );
    expect(failureWith((cell) => ({ ...cell, exitStatus: 3 }))).toContain('cells[0].exitStatus');
    expect(
      failureWith((cell) => ({ ...cell, provenance: { ...cell.provenance, disabled: ['reuse'] } })),
    ).toContain('provenance.disabled[0]');
  });

  test('is not met by another source, but may be by another version', () => {
    expect(failureWith((cell) => cell, { sourceHash: '0' })).toContain('provenance.sourceHash differs');
    expect(failureWith((cell) => cell, { version: '9' })).toBe('');
    expect(failureWith((cell) => ({ ...cell, status: 'error' }), { version: '9', sourceHash: '0' })).toMatch(
      /status[^]*source has changed[^]*this is 9/,
    );
  });

  test.each([
    [{ format: 2 }, 'format'],
    [{ cells: [{}] }, 'cells.0.status'],
    [{ provenance: { ...report.provenance, seed: -1 } }, 'provenance.seed'],
    [{ provenance: { ...report.provenance, processors: [0] } }, 'provenance.processors'],
    [{ provenance: { ...report.provenance, machine: { format: 1 } } }, 'provenance.machine'],
  ])('is refused with %j', (changes, field) => {
    const folder = new Folder({ 'r.json': JSON.stringify({ ...report, ...changes }) });
    expect(() => new Expectation(folder.path('r.json'))).toThrow(`is not a report: ${field}`);
  });
});
