/** Published and worked-out times, through real programs. */
import { describe, expect, test } from 'vitest';
import { placed } from '../placement/lab.ts';
import { taggedCode } from '../support/experiment.ts';
import { exported, microseconds, notebookOn } from './support.ts';

/** Processor 1 sends so many bytes to processor 0, and operations are free. */
function transferTime(machine: string, bytes: number, communication = 'messages', writes = false): number {
  const notebook = notebookOn(`${machine} operation=0`, 2);
  notebook.run(
    `byte[] <$ on=P[0] $> here = new byte[${bytes}];\nbyte[] <$ on=P[1] $> there = new byte[${bytes}];`,
  );
  const { report } = notebook.run(`%opt communication ${communication}
    foreach (i :- 0:${bytes}) <$ on=P[${Number(writes)}] $> here[i] = there[i];`);
  expect(report.traffic.bytes).toBe(bytes);
  return microseconds(report);
}

describe('the AP1000 (Shimizu and others; Hayashi and others)', () => {
  test.each([
    ['ap1000', 10, 32.8],
    ['ap1000', 10_240, 491],
    ['ap1000', 1024, 78.22],
    ['ap1000-dma', 10, 112],
    ['ap1000-dma', 10_240, 1590],
    ['ap1000-dma', 1024, 258.5],
    ['ap1000-put', 1000, 175],
    ['ap1000-plus', 1000, 41.8],
  ])('on %s, %i bytes take %f µs', (machine, bytes, expected) => {
    expect(transferTime(machine, bytes)).toBeCloseTo(expected, 2);
  });

  test.each([
    ['ap1000-put', 230],
    ['ap1000-plus', 43.6],
  ])(
    'on %s, a GET of 1,000 bytes takes %f µs, and so does a PUT with its acknowledgement',
    (machine, expected) => {
      for (const writes of [false, true])
        expect(transferTime(machine, 1000, 'one-sided', writes)).toBeCloseTo(expected, 9);
    },
  );

  test('on ap1000-put, 1,000 bytes take 60 µs of the sender and 75 of the receiver', () => {
    const notebook = notebookOn('ap1000-put', 2);
    notebook.run(`${placed('a', 2000, '(block i)', 'byte')} foreach (i :- 0:1000) a[i] = a[i+1000];`);
    const overheads = exported(notebook).otherData.processors.map(({ overhead }) => 1e6 * overhead);
    expect(overheads).toEqual([expect.closeTo(75, 9), expect.closeTo(60, 9)]);
  });

  test('a program with no communication is exactly 8 times as fast on ap1000-plus', () => {
    const [slow, fast] = ['ap1000', 'ap1000-plus'].map((machine) => {
      const { report } = notebookOn(machine, 64).run(`${placed('a', 1000, '(cyclic i)')}
        double x = 1;
        for (k :- 0:37) x = 0.5*x + k;
        foreach (i :- 0:1000) for (k :- 0:i) a[i] += Math.sqrt(k + x);`);
      expect(report.traffic.messages).toBe(0);
      return report.modelSeconds;
    });
    expect(fast).toBeGreaterThan(0);
    expect(slow).toBe(8 * fast);
  });

  test.each([
    ['10=112us 10240=1590us', 258.5],
    ['10=111us 10240=597us', 159.2],
    ['10=61.3us 10240=1550us', 208.9],
    ['10=32.8us 10240=491us', 78.2],
  ])('the line through %s gives %f µs for 1,024 bytes', (points, expected) => {
    const notebook = notebookOn(`fit ${points} operation=0 barrier=0`, 2);
    const { report } = notebook.run(`${placed('a', 256, '(block i)')} foreach (i :- 0:128) a[i] = a[i+128];`);
    expect(microseconds(report)).toBeCloseTo(expected, 1);
  });

  test("the notebook's speedups are those that it discusses, and near the published ones", () => {
    const notebook = notebookOn('ap1000', 64);
    notebook.run('%backend auto');
    for (const tag of ['parameters', 'arrays']) notebook.run(taggedCode('ap1000', tag));
    const speedups = (tag: string) =>
      notebook
        .run(taggedCode('ap1000', tag))
        .report.sweep!.points.filter(({ processors }) => processors === 64)
        .map(({ speedup }) => speedup!);
    const [[stencil, collapsed], [product, withLineSending]] = ['stencil', 'product'].map(speedups);
    for (const ratio of [stencil / 57.1, collapsed / 0.99, product / 45.9])
      expect(Math.abs(ratio - 1)).toBeLessThan(0.15);
    expect([stencil, collapsed, product, withLineSending].map((each) => each.toPrecision(3))).toEqual([
      '57.2',
      '0.941',
      '47.9',
      '58.0',
    ]);
  });
});

describe('a host and four workers of speeds 1, 1, 2 and 4', () => {
  /** Each gets 100 doubles, makes 200 operations in 80 ms at speed 1, and returns one double. */
  function run(sharing: string) {
    const notebook = notebookOn('cluster', 5);
    notebook.run(`%%machine
      { "format": 1, "name": "workstations",
        "parameters": { "operation": 0.0004, "latency": 0.001, "bandwidth": 1e6, "sharing": "${sharing}" },
        "hosts": [ { "name": "host" }, { "name": "slow", "processors": 2 },
                   { "name": "quick", "speed": 2 }, { "name": "quickest", "speed": 4 } ] }`);
    notebook.run('double[] <$ on=P[0] $> data = new double[100], results = new double[4];');
    const { report } = notebook.run(`foreach (w :- 0:4) <$ on=P[(@w + 1)] $> {
        double sum = 0;
        for (k :- 0:99) sum += data[k] * data[k];
        results[w] = sum + data[99] * data[99];
      }`);
    expect(report.traffic).toMatchObject({ messages: 8, bytes: 3232 });
    const replies = exported(notebook).traceEvents.filter(
      ({ name, tid }) => tid === 1 && name.startsWith('from'),
    );
    return { report, replies: replies.map(({ args, ts }) => [args.from - 1, ts / 1000]) };
  }

  test('finish after 82.808 ms on independent links', () => {
    expect(run('independent').report.modelSeconds).toBeCloseTo(0.082808, 12);
  });

  test('finish after 84.608 ms on one shared link, in the order 3, 2, 0, 1', () => {
    const { report, replies } = run('shared');
    expect(report.modelSeconds).toBeCloseTo(0.084608, 12);
    expect(replies).toEqual([
      [3, 28.208],
      [2, 46.408],
      [0, 82.808],
      [1, 84.608],
    ]);
  });
});
