import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { toJSONSchema } from 'zod/mini';
import { findMachine, machineFile, machineFrom, machineSchema } from '../../kernel/modelling/machine-file.ts';
import { formatSeconds } from '../../kernel/modelling/units.ts';
import { PRESETS } from '../../runtime/model/presets.ts';
import { packagePath } from '../../runtime/package-root.ts';
import { placed } from '../placement/lab.ts';
import { Folder } from '../support/folder.ts';
import { TestNotebook } from '../workspace/notebook.ts';
import { microseconds, notebookOn } from './support.ts';

const read = (...path: string[]) => readFileSync(packagePath(...path), 'utf8');
const STORED = packagePath('test', 'fixtures', 'machine-1.json');

/** Whole microseconds, which can be added up by hand. An element of 8 bytes takes 10 + 100 + 8 + 20. */
const ROUND =
  'cluster operation=1us sendOverhead=10us receiveOverhead=20us latency=100us bandwidth=1MB/s barrierPerLevel=0';
const ARRAYS = `${placed('a b', 400, '(block i)')} int[] index = new int[400];`;

function timeOf(cell: string, fields = ''): number {
  const notebook = notebookOn(ROUND);
  notebook.run(`%machine ${fields}\n${ARRAYS}`);
  return Number(microseconds(notebook.run(cell).report).toFixed(6));
}

describe('modelled time', () => {
  const SHIFT = 'foreach (i :- 0:397) a[i+3] = b[i];';
  const TWO_LOOPS = 'foreach (i :- 0:100) a[i] = 1; foreach (i :- 300:400) b[i] = 1;';
  test.each([
    ['nothing', 'int x;', '', 0],
    ['sequential code', 'double x = 1; for (k :- 0:50) x *= 2;', '', 50],
    ['the slowest host', 'double x = 1; for (k :- 0:50) x *= 2;', 'speeds=1,0.5,4', 100],
    ['a shift', SHIFT, '', 10 + 100 + 24 + 20 + 100],
    ['no aggregation', `%opt aggregation off\n${SHIFT}`, '', 10 + 100 + 8 + 3 * 20 + 100],
    ['no early sends', `%opt early-sends off\n${SHIFT}`, '', 97 + 3 * (154 + 100)],
    ['a GET', `%opt communication one-sided\n${SHIFT}`, '', 130 + 154 + 100],
    ['owner tests', `%opt narrowed-bounds off\n${SHIFT}`, 'ownerTest=3', 3 * 397 + 254],
    ['an operand', 'a[0] = a[399];', '', 138 + 1],
    ['a chain of operands', 'a[100] = a[0]; a[200] = a[100];', '', 2 * (138 + 1)],
    ['a broadcast', 'double x = a[0];', '', 20 + 138],
    ['broadcasts', 'double x = 0; for (i :- 0:400) x += a[i];', '', 400 * (158 + 1)],
    ['a reduction', 'double x = 0; foreach (i :- 0:400) x += a[i];', '', 100 + 4 * 138],
    ['two loops between two barriers', TWO_LOOPS, 'barrier=5us barrierPerLevel=1us', 100 + 2 * 7],
    [
      'two loops between four',
      `%opt barrier-removal off\n${TWO_LOOPS}`,
      'barrier=5us barrierPerLevel=1us',
      200 + 4 * 7,
    ],
    ['two hops in a hypercube', 'a[0] = a[399];', 'topology=hypercube hopLatency=7us', 139 + 7],
    ['one hop around a ring', 'a[0] = a[399];', 'torus=4 hopLatency=7us', 139],
    ['two hops in a ring', 'a[0] = a[200];', 'torus=4 hopLatency=7us', 139 + 7],
    ['a change of machine', 'a[:] = 1;\n%machine operation=2us\na[:] = 2;', '', 100 + 200],
    ['a change of processors', 'a[:] = 1;\n%processors 8\na[:] = 2;', '', 100 + 50],
  ])('of %s', (_, cell, fields, expected) => expect(timeOf(cell, fields)).toBe(expected));

  test("has each inspector's checks", () => {
    const gather = (strategy: string, cost: number) =>
      timeOf(
        `%opt owner-selection off\n%opt inspector ${strategy}\nforeach (i :- 0:400) a[i] = b[index[i]];`,
        `inspectorCheck=${cost}`,
      );
    const added = ['exchange', 'inverse', 'scan'].map(
      (strategy) => gather(strategy, 5) - gather(strategy, 0),
    );
    expect(added).toEqual([500, 1000, 2000]);
  });

  test('follows the link between two hosts, and the speed of a processor type', () => {
    const notebook = notebookOn(STORED);
    notebook.run(`<$ ProcessorType=((Cpu "a") (Gpu "b")), Processors=((Gpu g) (Cpu c[2])) $>
      double[] <$ on=g $> x = new double[1000];
      double[] <$ on=c[0] $> y = new double[1000];
      double[] <$ on=c[1] $> z = new double[1000];`);
    const time = (cell: string) => microseconds(notebook.run(`%machine barrierPerLevel=0\n${cell}`).report);
    expect(time('x[:] = 1;')).toBeCloseTo(0.05, 9);
    expect(time('y[:] = z[:];')).toBeCloseTo(20 + 25 + 6.4 + 0.5, 9);
    expect(time('y[:] = x[:];')).toBeCloseTo(20 + 2000 + 640 + 0.5, 9);
  });
});

describe('the manual', () => {
  const examples = ['machines.md', 'timeline.md'].flatMap((page) =>
    Array.from(
      read('docs', page).matchAll(/```spar\n(.*?\/\/ modelled: (.*?))\n```/gs),
      ([, ...parts]) => parts,
    ),
  );
  test.each(examples)('example %# takes what it says', (code, expected) => {
    expect(formatSeconds(new TestNotebook().run(code).report.modelSeconds)).toBe(expected);
  });

  test('has the presets as they are, the stored machine, and the schema', () => {
    const rows = new TestNotebook().run('%machine list').text.split('\n').slice(1, -1);
    const manual = read('docs', 'machines.md').replace(/ +/g, ' ');
    expect(rows).toHaveLength(7);
    for (const row of rows) expect(manual).toContain(`| ${row.split(/ {2,}/).slice(1, 4).join(' | ')} |`);
    expect(machineFrom(JSON.parse(/```json\n(.*?)```/s.exec(manual)![1]))).toEqual(findMachine(STORED));
    expect(JSON.parse(read('docs', 'machine.schema.json'))).toEqual(toJSONSchema(machineSchema));
  });
});

describe('machine files', () => {
  test('hold all of a machine', () => {
    for (const model of [...PRESETS, findMachine(STORED)])
      expect(machineFrom(JSON.parse(JSON.stringify(machineFile(model))))).toEqual(model);
  });

  test('keep the marks, and a changed parameter is assumed', () => {
    const path = new Folder().path('my machine.json');
    notebookOn('ap1000 latency=2.5us').run(`%machine save "${path}"`);
    const { name, parameters } = findMachine(path);
    expect([name, parameters.latency, parameters.bandwidth.basis]).toEqual([
      'ap1000, changed',
      { value: 2.5e-6, basis: 'assumed' },
      'derived',
    ]);
  });

  test.each([
    [
      { format: 2, novelty: 1 },
      'format must be 1, which is the format that this version of Spar reads, not 2',
    ],
    [{ format: undefined }, 'format is missing'],
    [{ base: undefined }, 'parameters.operation is missing'],
    [{ parameters: { latncy: 1 } }, 'parameters.latncy is unknown; did you mean latency?'],
    [
      { parameters: { latency: '5us' } },
      'parameters.latency must be a number of seconds from 0 to 1e6, not "5us"',
    ],
    [{ parameters: { bandwidth: 0 } }, 'parameters.bandwidth must be a number of bytes a second'],
    [
      { parameters: { latency: { value: -1, basis: 'measured' } } },
      'parameters.latency.value must be a number',
    ],
    [
      { parameters: { latency: { value: 1, basis: 'guessed' } } },
      'parameters.latency.basis must be one of measured',
    ],
    [{ parameters: { latency: { value: 1 } } }, 'parameters.latency.basis is missing'],
    [{ parameters: { topology: 'ring' } }, 'parameters.topology must be one of full, torus, hypercube'],
    [{ torus: [4, 4] }, 'torus needs the topology torus'],
    [{ hosts: [{ name: 'a' }, { name: 'b', speed: 0 }] }, 'hosts[1].speed must be'],
    [{ hosts: [{ name: 'a' }, { name: 'a' }] }, "hosts[1].name repeats the name 'a'"],
    [
      { hosts: [{ name: 'a' }], links: [{ between: ['a', 'b'] }] },
      "links[0].between names 'b', which is no host",
    ],
  ])('%j is refused, and the machine stays', (change, message) => {
    const text = JSON.stringify({ format: 1, name: 'wrong', base: 'cluster', ...change });
    const [notebook, path] = [notebookOn('ethernet'), new Folder({ 'm.json': text }).path('m.json')];
    expect(notebook.failure(`%machine ${path}`)).toContain(`${path} is not a machine: ${message}`);
    expect(notebook.failure(`%%machine\n${text}`)).toContain(message);
    expect(notebook.run('').report.model!.machine).toBe('ethernet');
  });
});

test.each([
  ['%machine ap100', "1:10: error: no machine is named 'ap100'; did you mean ap1000?"],
  ['%machine latency=fast', "1:18: error: latency must be a time such as 2.5us, 1ms or 1e-6, not 'fast'"],
  ['%machine bandwidth=0', '1:20: error: bandwidth must be a number of bytes a second'],
  ['%machine speeds=1,0', '1:17: error: hosts[1].speed must be'],
  ['%machine latncy=1', 'did you mean latency?'],
  ['%machine latency=1 latency=2', 'latency is given twice'],
  ['%machine save', 'expected the name of a file'],
  ['%machine fit 10=1us', 'at least two sizes'],
  ['%machine fit 10=2us 20=1us', 'the times do not grow with the size'],
  ['%%machine\n{ "format": 1,\n  name }', 'it is not valid JSON at line 3, column 3'],
])('%j is an error', (cell, message) => expect(new TestNotebook().failure(cell)).toContain(message));

test('ping-pong files may have comments, headings, units and any line ends', () => {
  const folder = new Folder({
    'a.csv': '\ufeff"bytes","seconds"\r\n10,32.8e-6\r\n10240,491us\r\n',
    'b.txt': '# Size   Latency (us)\n10\t32.8\n\n10240   491\n',
    'd.csv': 'seconds,bytes\n32.8e-6,10\n491e-6,10240\n',
    'e.csv': '10,0.0328,\n10240,0.491,\n',
    'c.csv': 'bytes;time\n10;32,8\n',
  });
  const notebook = new TestNotebook();
  for (const file of [folder.path('a.csv'), folder.path('b.txt'), `${folder.path('e.csv')} unit=ms`])
    expect(notebook.run(`%machine fit ${file}`).text).toContain(
      'takes 32.8 µs of modelled time, and one of 10,240 bytes 491 µs',
    );
  expect(notebook.failure(`%machine fit ${folder.path('d.csv')}`)).toContain(
    'the bytes must be a whole number',
  );
  expect(notebook.failure(`%machine fit ${folder.path('c.csv')}`)).toContain(
    'on line 2, there must be 2 columns',
  );
});
