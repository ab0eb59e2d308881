import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import type { CellReport } from '../../kernel/workspace/report.ts';
import { upTo } from '../../runtime/layout/integer.ts';
import { packagePath } from '../../runtime/package-root.ts';
import { placed } from '../placement/lab.ts';
import { RandomProgram } from '../placement/random-programs.ts';
import { notebook as notebookFile, spar } from '../support/command.ts';
import { Folder } from '../support/folder.ts';
import { describeWith } from '../support/outside.ts';
import { TestNotebook } from '../workspace/notebook.ts';
import { notebookOn } from './support.ts';

const [STORED_TRACE, STORED_MACHINE] = ['trace-1.jsonl', 'machine-1.json'].map((name) =>
  packagePath('test', 'fixtures', name),
);

const timeOf = ({ modelSeconds, model }: Pick<CellReport, 'modelSeconds' | 'model'>) => ({
  modelSeconds,
  model,
});

test('the replay of a random program equals a fresh run, to the last digit', () => {
  const path = new Folder().path('cell.trace');
  const kinds = new Set<string>();
  for (const seed of upTo(4)) {
    const program = new RandomProgram(seed + 1);
    const [{ processors, off = [], communication, shadows, inspector }, { placed }] = [
      program.setup(),
      program.declarations(),
    ];
    const switches = [
      ...off.map((name) => `${name} off`),
      ...Object.entries({ communication, shadows, inspector }).map((mode) => mode.join(' ')),
    ];
    const other = seed % 2 ? STORED_MACHINE : 'ap1000-put';
    // Weighted blocks follow the speeds, so both machines have the same.
    const first = seed % 2 ? `${STORED_MACHINE} sharing=shared operation=1us` : 'shared-memory';
    const [traced, fresh] = [first, other].map((machine) => notebookOn(machine, processors));
    for (const notebook of [traced, fresh])
      notebook.run(`${switches.map((each) => `%opt ${each}\n`).join('')}${placed}`);
    for (const cell of upTo(6)) {
      const code = `%%time\n${program.cell().parallel}`;
      traced.attempt(cell % 2 ? `%%record ${path}\n${code}` : code);
      if (cell % 2 === 0) traced.run(`%trace ${path}`);
      const { report } = fresh.attempt(code);
      const [replayed] = traced.run(`%replay ${path} on ${other}`).report.replay!;
      expect(timeOf(replayed), `seed ${seed}\n${code}`).toEqual(timeOf(report));
      for (const line of readFileSync(path, 'utf8').trim().split('\n')) kinds.add(JSON.parse(line).kind);
    }
  }
  expect([...kinds]).toEqual(
    expect.arrayContaining(['work', 'exchange', 'checks', 'message', 'broadcasts', 'sequential', 'again']),
  );
});

test('a stored trace with every kind of step still gives its times', () => {
  const { replay } = new TestNotebook().run(`%replay ${STORED_TRACE} ap1000 ${STORED_MACHINE}`).report;
  expect(replay!.map(({ cell, modelSeconds }) => [cell, modelSeconds])).toEqual([
    ['every.spar', 0.04245847914565005],
    ['every.spar', 0.0013681560500000008],
  ]);
});

describe('a wrong trace', () => {
  const text = readFileSync(STORED_TRACE, 'utf8');
  test.each([
    [/.*/s, '', 'it is empty'],
    [/.*/s, '{\n"traceEvents": []\n}', 'it does not start with {"kind":"spar-trace","format":1}'],
    ['"format":1', '"format":2', 'on line 1, format must be 1'],
    [/\{"kind":"end".*/s, '', 'it ends in the middle of a cell'],
    [/"steps".*/s, '"st', 'it is not valid JSON'],
    [/.*"barriers".*\n/, '', 'id must be 0 or'],
    [/.*"message".*\n/, '', 'steps is'],
    [/.*"processors","id".*\n/, '', 'on line 3, kind must be processors'],
    ['"kind":"work"', '"kind":"play"', 'kind must be one of cell, end'],
    [/"from":\d/, '"from":9', 'from is processor 9, but there are 4'],
    [/"transfers":\[\d/, '"transfers":[4', 'transfers[0] is processor 4'],
    [/"transfers":\[\d,/, '"transfers":[', 'transfers must have'],
    [/"operations":\[\d+/, '"operations":[-1', 'operations[0] must be a number from 0'],
    [/"site":0/, '"site":77', 'site is 77, which no earlier line describes'],
    [/"ids":\[\d+/, '"ids":[99', 'ids[0] is 99, which no earlier step has'],
  ])('with %s as %j is refused', (pattern, replacement, message) => {
    const path = new Folder({ t: text.replace(pattern, replacement) }).path('t');
    const error = new TestNotebook().failure(`%replay ${path}`);
    expect(error).toContain(`${path} is not a trace: `);
    expect(error).toContain(message);
  });
});

test('a long cell keeps exact totals and a thinned timeline, and %%record keeps all its steps', () => {
  const [folder, notebook] = [new Folder(), notebookOn('ap1000', 2)];
  const path = folder.path('long.trace');
  notebook.run(placed('a', 2, '(block i)'));
  const { report } = notebook.run(`%%record ${path}\nfor (k :- 0:180000) { a[0] = a[1]; a[1] = a[0]; }`);
  expect(report.modelSeconds).toBeCloseTo(360_000 * (32.710420332e-6 + 0.212e-6), 6);
  const { text } = notebook.run('%timeline');
  expect(text).toContain('Thinned: 200 of 360,000 transfers are drawn.');
  expect(text).toContain('The critical path: 76.32 ms computing, 11.647 s overhead, 128.99 ms network.');
  for (const magic of ['%timeline to=1ms', '%replay', `%trace ${folder.path('other')}`])
    expect(notebook.failure(magic)).toContain('run it under %%record');
  expect(timeOf(notebook.run(`%replay ${path}`).report.replay![0])).toEqual(timeOf(report));
  expect(readdirSync(folder.root)).toEqual(['long.trace']);
});

const JACOBI = `${placed('u v', [300, 300], '(block i), (block j)')}
  for (t :- 0:3) {
    foreach (i :- 1:299, j :- 1:299) v[i,j] = u[i,j] < t ? u[i-1,j] + u[i+1,j] + u[i,j-1] + u[i,j+1] : i;
    [u, v] = [v, u];
  }`;

test('spar replay costs each cell of a run that was traced, and exports a timeline', async () => {
  const folder = new Folder({ 'n.ipynb': notebookFile(JACOBI, '%who', 'double x = u[7,7];') });
  const run = await spar(folder, [
    'run',
    'n.ipynb',
    '--machine',
    STORED_MACHINE,
    '--trace',
    't',
    '--report',
    'run.json',
  ]);
  expect(run.status, run.stderr).toBe(0);
  const options = [
    '--machine',
    STORED_MACHINE,
    '--report',
    'replay.json',
    '--timeline',
    'events.json',
    '--cell',
    '1',
  ];
  expect((await spar(folder, ['replay', 't', ...options])).stdout).toMatch(
    /Modelled time.*\nIn\[1\] +two-sites.*\nIn\[3\]/,
  );
  const [first, , third] = folder.json('run.json').cells.map(timeOf);
  expect(folder.json('replay.json').replay.map(timeOf)).toEqual([first, third]);
  expect(folder.json('events.json').otherData.modelSeconds).toBe(first.modelSeconds);
  expect(await spar(folder, ['replay', 't', '--report', 't'])).toMatchObject({
    status: 2,
    stderr: 'error: that would overwrite t\n',
  });
  expect(await spar(folder, ['run', 'n.ipynb', '--trace', 'n.ipynb'])).toMatchObject({ status: 2 });
});

describeWith(['cc'], 'both tiers', () => {
  test('write the same trace', () => {
    const folder = new Folder();
    const [script, native] = (['js', 'native'] as const).map((backend) => {
      const { report } = new TestNotebook({ backend, auto: false }).run(
        `%%record ${folder.path(backend)}\n${JACOBI}`,
      );
      expect(report.host!.loops[backend]).toBe(3);
      return folder.read(backend);
    });
    expect(native).toBe(script);
  });
});

test('disks and prefetching are timed, drawn and replayed', () => {
  const path = new Folder().path('disk.trace');
  const cell = `double[*,*] <$ on=(lambda (i j) P[(block j)]), slabs=(_ 2) $> a = new double[64,32], b = new double[64,32];
    foreach (i :- 0:64, j :- 1:31) b[i,j] = Math.sin(a[i,j-1] + a[i,j+1]);`;
  const run = (fields: string, prefetch: string) =>
    notebookOn(`ap1000 ${fields}`).run(`%opt prefetch ${prefetch}\n${cell}\n%trace ${path}\n%timeline`);
  const [shared, plain, prefetched] = [run('disks=1', 'off'), run('', 'off'), run('', 'on')];
  expect(shared.report.modelSeconds).toBeGreaterThan(3 * plain.report.modelSeconds);
  expect(prefetched.report.modelSeconds).toBeLessThan(plain.report.modelSeconds);
  expect(plain.text).toMatch(/The critical path: .* disk/);
  const [replayed] = new TestNotebook().run(`%replay ${path} ap1000`).report.replay!;
  expect(timeOf(replayed)).toEqual(timeOf(prefetched.report));
});
