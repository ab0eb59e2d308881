import { existsSync, readFileSync } from 'node:fs';
import * as vega from 'vega';
import { compile, type TopLevelSpec } from 'vega-lite';
import { describe, expect, test } from 'vitest';
import { OUTPUT_BYTES, VEGA_LITE } from '../../kernel/display/output.ts';
import { withPicture } from '../../kernel/display/picture.ts';
import type { Shown } from '../../kernel/workspace/cell.ts';
import { INTERRUPTED } from '../../kernel/workspace/errors.ts';
import type { Settings } from '../../kernel/workspace/settings.ts';
import { Workspace } from '../../kernel/workspace/workspace.ts';
import { packagePath } from '../../runtime/package-root.ts';
import { Notebook } from '../checking/notebook.ts';
import { rowsOf } from '../display/reading.ts';
import { placed } from '../placement/lab.ts';
import { Folder } from '../support/folder.ts';
import { TestNotebook } from '../workspace/notebook.ts';

const stencil = (n: number | string) => `final int n = ${n};
  double[*,*] <$ on=(lambda (i j) P[(block i), (block j)]) $> u = new double[n,n], v = new double[n,n];
  foreach (i :- 0:n, j :- 0:n) u[i,j] = i * j;
  foreach (i :- 1:n-1, j :- 1:n-1) v[i,j] = u[i-1,j] + u[i+1,j] + u[i,j-1] + u[i,j+1] + u[i-1,j];`;
const LIVE = `int count = 0, by = 1; String title = ""; ${placed('a', 16, '(block i)')} ${placed('b', 16, '(cyclic i)')}`;
const COPY = 'a[:] = b[:];';

const book = new TestNotebook({ backend: 'js' });
book.run(LIVE);
const sweep = (line: string, code = COPY) => book.run(`%%sweep ${line}\n${code}`);
const pointsOf = (line: string, code = COPY) => sweep(line, code).report.sweep!.points;
const levelsOf = (line: string, code = '') => pointsOf(line, code).map(({ levels }) => levels.join(' '));

function fresh(settings: Settings, code: string) {
  const { traffic, modelSeconds } = new TestNotebook({ backend: 'js', auto: false, ...settings }).run(
    code,
  ).report;
  return { modelSeconds, traffic: { ...traffic, pairs: undefined, sites: undefined } };
}

describe('a point', () => {
  test('is what a fresh run gives with the same processors, variables, machine, modes and switches', () => {
    const line = 'processors=4x1,6 n=8,12 machine=ap1000,ethernet communication=one-sided aggregation=on,off';
    const { factors, points } = sweep(line, stencil(4)).report.sweep!;
    expect(factors.map(({ name }) => name)).toEqual([
      'n',
      'machine',
      'communication',
      'aggregation',
      'processors',
    ]);
    expect(new Set(points.map(({ modelSeconds }) => modelSeconds)).size).toBe(16);
    for (const { levels, modelSeconds, traffic } of points) {
      const [n, machine, communication, aggregation, processors] = levels;
      const magics = `%processors ${processors}\n%machine ${machine}\n%opt communication ${communication}\n%opt aggregation ${aggregation}\n`;
      expect({ modelSeconds, traffic }, `${levels}`).toEqual(fresh({}, magics + stencil(n)));
    }
  });

  test('has the fields that its own machine or the cell gives', () => {
    const points = pointsOf(
      'machine=ethernet,"ethernet speeds=1,2 sharing=shared"',
      `%machine latency=1ms\n${stencil(8)}`,
    );
    const machines = ['ethernet', 'ethernet speeds=1,2 sharing=shared'];
    expect(points).toMatchObject(
      machines.map((each) => ({
        levels: [each],
        modelSeconds: fresh({}, `%machine ${each} latency=1ms\n${stencil(8)}`).modelSeconds,
      })),
    );
  });

  test('has its own memory for slabs, and is refused if one does not fit', () => {
    const code = `double[*,*] <$ on=(lambda (i j) P[(block j)]), slabs=(_ 2) $> c = new double[16,16], d = new double[16,16];
      foreach (i :- 0:16, j :- 1:15) d[i,j] = (c[i,j-1] + c[i,j+1]) / 2;`;
    const { report, error, text } = book.attempt(`%%sweep memory=1kB,100\n${code}`);
    const { disk } = new TestNotebook().run(`%memory 1kB\n${code}`).report;
    expect(report.sweep!.points).toMatchObject([
      { disk: { reads: disk!.reads, peakMemory: disk!.peakMemory } },
    ]);
    expect(text).toContain('Disk reads');
    expect(error!.lines.join()).toContain('in the point memory=100');
  });

  test('has its own advice for on=_, and overrides a declaration of processors', () => {
    const open = (
      n: number,
    ) => `int n = ${n}; double[*,*] <$ on=_ $> u = new double[n,n], v = new double[n,n];
      foreach (i :- 1:n, j :- 0:n) v[i,j] = u[i-1,j];`;
    expect(pointsOf('n=8,16 processors=2,4', open(4)).map(({ traffic }) => traffic.messages)).toEqual([
      0, 0, 0, 0,
    ]);
    const declared = `<$ ProcessorType=((Cpu "x")), Processors=((Cpu line[3])) $>
      int[] <$ on=(lambda (i) line[(block i)]) $> c = new int[16], d = new int[16]; c[1:] = d[:15];`;
    expect(pointsOf('processors=2,8', declared).map(({ traffic }) => traffic.messages)).toEqual([1, 7]);
  });

  test('starts from the workspace, with the same random numbers, and leaves it as it was', () => {
    const code =
      'int made; count += by; a[3] += 2; System.out.print(count + " " + a[3] + " " + title + Math.random());';
    const { report } = sweep('by=5,1 << 3 title="x, y=(", "z" processors=1,2', code);
    const printed = report.sweep!.points.map(({ stdout }) => stdout);
    const random = printed[0].split('(')[1];
    expect(printed).toEqual(
      ['5 2.0 x, y=(', '5 2.0 z', '8 2.0 x, y=(', '8 2.0 z'].flatMap((text) => [
        text + random,
        text + random,
      ]),
    );
    expect(report).toMatchObject({ stdout: '', processors: 4, modelSeconds: 0, traffic: { messages: 0 } });
    expect(book.run('System.out.print("" + count + by + a[3]);').report.stdout).toBe('010.0');
    expect(book.failure('made')).toContain('made');
  });

  test('takes its placements from a %case, without the moves that bring them about', () => {
    const cases = '%case as_is\n%case aligned b=(lambda (i) P[(block i)])\n';
    const points = pointsOf('processors=2,4', cases + COPY);
    expect(points.map(({ levels, traffic }) => `${levels} ${traffic.bytes}`)).toEqual([
      'as_is,2 64',
      'as_is,4 96',
      'aligned,2 0',
      'aligned,4 0',
    ]);
  });

  test('is told apart if its results are not those of its fellows', () => {
    const { report, stderr } = sweep('processors=1,2,4', 'count = Mesh.processors() / 4;');
    expect(report.sweep!.points.map(({ results }) => results)).toEqual(['same', 'same', 'different']);
    expect(stderr).toContain(
      'warning: the results differ: count is 1 at processors=4, but 0 at processors=1',
    );
  });
});

test('the example in the manual sends what it says', () => {
  const [, code, messages] = /```spar\n([^`]*)\/\/ messages: (.*)/.exec(
    readFileSync(packagePath('docs', 'experiments.md'), 'utf8'),
  )!;
  expect(
    book
      .run(code)
      .report.sweep!.points.map(({ traffic }) => traffic.messages)
      .join(', '),
  ).toBe(messages);
});

test('lists are continued by a step or a factor, and a ladder changes one switch at a time', () => {
  expect(levelsOf('by=1, 4,16,...,256')).toEqual(['1', '4', '16', '64', '256']);
  expect(levelsOf('by = 1,2,3,...,5, 9')).toEqual(['1', '2', '3', '4', '5', '9']);
  expect(levelsOf('machine=cluster,"latency=1ms name=far"')).toEqual(['cluster', 'far']);
  expect(levelsOf('@by=4,2,…,-2')).toEqual(['4', '2', '0', '-2']);
  expect(levelsOf('by=16,8,4,...,1')).toEqual(['16', '8', '4', '2', '1']);
  const ladder = pointsOf('opt=-aggregation,-duplicate-removal,+aggregation,none,all', stencil(8));
  const states: Settings['disabled'][] = [
    ['aggregation'],
    ['aggregation', 'duplicate-removal'],
    ['duplicate-removal'],
  ];
  expect(ladder.slice(0, 3)).toMatchObject(
    states.map((disabled) => ({ modelSeconds: fresh({ disabled }, stencil(8)).modelSeconds })),
  );
  expect(ladder[3].modelSeconds).toBe(fresh({}, `%opt all off\n${stencil(8)}`).modelSeconds);
  expect(ladder[4].modelSeconds).toBe(fresh({}, stencil(8)).modelSeconds);
});

test('speedup is against the fewest processors of the same curve, or else against the first point', () => {
  const points = pointsOf('processors=8,2,4 n=8,16', stencil(4));
  for (const [k, { speedup, efficiency, modelSeconds, processors }] of points.entries()) {
    expect(speedup).toBe(points[k < 3 ? 1 : 4].modelSeconds / modelSeconds);
    expect(efficiency).toBe((speedup! * 2) / processors);
  }
  const [slow, fast] = pointsOf('machine=ap1000,ap1000-plus');
  expect([slow.speedup, fast.speedup, fast.efficiency]).toEqual([
    1,
    slow.modelSeconds / fast.modelSeconds,
    null,
  ]);
  expect(pointsOf('processors=4x1,2x2', stencil(8))).toMatchObject([{ speedup: 1 }, { efficiency: null }]);
  expect(pointsOf('by=1,2').map(({ speedup }) => speedup)).toEqual([null, null]);
});

test('the table, the chart and the CSV file give the figures of the report, and text stays text', async () => {
  const folder = new Folder();
  const line = `processors=1,4 title="<b>,\\"",-1+"x" csv="${folder.path('out', 'a, b.csv')}"`;
  const { report, outputs } = sweep(line);
  const { points } = report.sweep!;
  const [table, chart] = [
    outputs.findLast(({ data }) => data['text/html'])!,
    outputs.find(({ data }) => data[VEGA_LITE])!,
  ];
  expect(rowsOf(table)[1]).toMatchObject({
    title: '"<b>,\\""',
    processors: '4',
    Messages: '12',
    Bytes: '96 B',
  });
  expect(chart.data[VEGA_LITE]!.data).toMatchObject({
    values: points.map(({ speedup, efficiency, traffic: { bytes } }) => ({ speedup, efficiency, bytes })),
  });
  expect((await withPicture(chart)).data['image/png']).toBeDefined();
  const [heading, , second, , fourth] = folder.read('out/a, b.csv').split('\n');
  const { modelSeconds, speedup, efficiency } = points[1];
  expect(heading).toMatch(
    /^title,processors,processorCount,modelSeconds,speedup,efficiency,.*,messages,bytes,/,
  );
  expect(second).toContain(`"""<b>,\\""""",4,4,${modelSeconds},${speedup},${efficiency},`);
  expect(fourth).toMatch(/^"'-1\+""x""",4,/);
});

test('a long sweep has small outputs, which say what they leave out', () => {
  const { outputs, text, report } = sweep('by=1,2,...,13 processors=1,2,...,7', 'count = by + 1;');
  expect(report.sweep!.points).toHaveLength(91);
  expect(text).toContain('the report give every point');
  expect(outputs.find(({ data }) => data[VEGA_LITE])!.data[VEGA_LITE]!.title).toBe(
    'The first 84 of 91 points',
  );
  for (const output of outputs) expect(JSON.stringify(output).length).toBeLessThan(OUTPUT_BYTES);
});

test('progress is shown before each point, and the table then takes its place', () => {
  const shown: Shown[] = [];
  const host = {
    write() {},
    readInput: () => undefined,
    stop: new Int32Array(1),
    show: (each: Shown) => void shown.push(each),
  };
  new Workspace(host).execute({ name: 'In[1]', code: '%%sweep processors=1,2' });
  const texts = shown.filter(({ id }) => id === shown[0].id).map(({ output }) => output.data['text/plain']);
  expect(shown[0]).toMatchObject({ id: expect.any(String), isPassing: true });
  expect(texts).toEqual([
    ' Running: 0 of 2 points finished.',
    expect.stringMatching(/^ Running: 1 of 2 points finished.\nprocessors/),
    expect.stringMatching(/^processors +Modelled time/),
  ]);
});

describe('the finished points are kept', () => {
  test('after a failure, which names its point', () => {
    const { report, error, text } = book.attempt('%%sweep by=2,1,0,3\ncount = 4 / by;');
    expect(error!.lines.join('\n')).toMatch(/ArithmeticException[^]*in the point by=0/);
    expect(report.sweep).toMatchObject({ planned: 4, points: [{ levels: ['2'] }, { levels: ['1'] }] });
    expect(text).toContain('Stopped: 2 of 4 points finished');
  });

  test('after an interrupt, in the file too', () => {
    const [folder, stopping] = [new Folder(), new Notebook(LIVE)];
    stopping.onPrint = () => void (stopping.stop[0] = 1);
    // The warning about the second point is the first thing to be printed.
    const { report, error, shown } = stopping.run(
      `%%sweep processors=1,2,4 csv=${folder.path('a.csv')}\ncount = Mesh.processors();`,
    );
    expect(error!.name).toBe(INTERRUPTED.name);
    expect(report.sweep!.points).toHaveLength(2);
    expect(shown.join()).toContain('Stopped: 2 of 3 points finished');
    expect(folder.read('a.csv').trim().split('\n')).toHaveLength(3);
  });
});

test.each([
  ['', '', '1:1: error: %%sweep needs something to vary'],
  ['8', '', "1:9: error: expected NAME=VALUES, not '8'"],
  [
    'procesors=1,2',
    '',
    /1:9: error: no variable, switch or setting is named procesors[^]*did you mean processors/,
  ],
  ['processors=', '', 'processors: a value is missing'],
  ['processors=1,,2', '', 'processors: a value is missing'],
  ['processors=1,2x', '', '1:22: error: processors: expected a number of processors'],
  ['processors=0', '', 'processors: each extent'],
  ['processors=2,02', '', 'processors: 02 is given twice'],
  ['by=1 @by=2', '', '@by is given twice'],
  ['by=1,...,4', '', 'by: ... needs two whole numbers'],
  ['by=1,2,4,...,100', '', 'by: 1,2,4,... never comes to 100'],
  ['by=1,2,5,...,100', '', 'by: 1,2,5 have no common step or factor'],
  ['by=1,2,...,999999999', '', 'by: a sweep has at most 1000 points'],
  ['by=1,2,...,100 processors=1,2,...,20', '', '100 of by × 20 of processors make 2,000 points'],
  ['by=1,2;count++', '', "by: '2;count++' is not an expression"],
  ['by=1,2.5', '', /error: .*double[^]*by = 2\.5;/],
  ['machine=ap100', '', "machine: no machine is named 'ap100'; did you mean ap1000?"],
  ['machine=gone.json', '', 'machine: cannot read gone.json'],
  ['machine="cluster latency=soon"', '', '1:34: error: latency must be a time'],
  ['machine=cluster', '%machine ap1000', '%machine would undo the sweep over machine'],
  ['by=1', '%machine save m.json', '%machine cannot stand under %%sweep'],
  ['communication=put', '', "communication: expected messages or one-sided, not 'put'"],
  ['memory=lots', '', "memory: expected a size such as 64kB, or unlimited, not 'lots'"],
  ['reuse=yes', '', "reuse: expected on or off, not 'yes'"],
  ['opt=none,+agregation', '', /opt: expected [^]*did you mean aggregation/],
  ['opt=reuse', '', 'opt: expected all, none, +NAME or -NAME'],
  ['by=1 csv=a,b', '', 'csv: expected one file'],
  ['by=1 csv=.', '', 'cannot write .: it is a folder'],
  ['processors=1,2', '%processors 4', '2:1: error: %processors would undo the sweep over processors'],
  ['reuse=on,off', '%opt all on', '%opt would undo the sweep over reuse'],
  ['by=1,2', '%reset', '%reset cannot stand under %%sweep'],
  ['by=1,2', '%%time', 'no other cell magic can follow %%sweep'],
])('%%%%sweep %s %s is refused', (line, code, message) => {
  const { error, report } = book.attempt(`%%sweep ${line}\n${code}`);
  expect(error?.lines.join('\n')).toMatch(message);
  expect(report.sweep?.points ?? []).toEqual([]);
});

test('a point may not change a file', () => {
  const path = new Folder().path('made');
  const failure = book.failure(`%%sweep by=1,2\nnew java.io.FileOutputStream(${JSON.stringify(path)});`);
  expect([failure, existsSync(path)]).toEqual([
    expect.stringContaining('the point by=1 cannot be run'),
    false,
  ]);
});

test('an axis has several ticks over a narrow range, and none between whole messages', async () => {
  const ticks = async (line: string, code: string, title: string) => {
    const chart = sweep(line, code).outputs.find(({ data }) => data[VEGA_LITE])!.data[VEGA_LITE]!;
    const { concat, data } = chart as unknown as { concat: { title: string }[]; data: object };
    const panel = { data, ...concat.find((each) => each.title.startsWith(title)) } as TopLevelSpec;
    const svg = await new vega.View(vega.parse(compile(panel).spec), { renderer: 'none' }).toSVG();
    return Array.from(
      svg.matchAll(/<text text-anchor="end"[^>]*translate\(-7,[^>]*>([^<]*)/g),
      ([, text]) => text,
    );
  };
  const shift = 'foreach (i :- 1:15) a[i] = a[i] + by; forall (i :- 1:15) a[i] = a[i-1] + a[i+1];';
  expect(
    (await ticks('by=1,10,100 barrier-removal=on,off', shift, 'Modelled speedup')).length,
  ).toBeGreaterThan(2);
  expect(await ticks('processors=1,2', shift, 'Messages')).toEqual(['0', '1', '2']);
});
