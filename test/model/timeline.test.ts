import { expect, test } from 'vitest';
import { OUTPUT_BYTES } from '../../kernel/display/output.ts';
import { withPicture } from '../../kernel/display/picture.ts';
import { sum, upTo } from '../../runtime/layout/integer.ts';
import { draw, rowsOf } from '../display/reading.ts';
import { placed } from '../placement/lab.ts';
import { TestNotebook } from '../workspace/notebook.ts';
import { exported, notebookOn } from './support.ts';

/** Processor 0 computes for 100 µs, and sends to 1 in 10 + 108 + 20 µs, which then computes for 50. */
function relay(): TestNotebook {
  const notebook = notebookOn(
    'cluster operation=1us sendOverhead=10us receiveOverhead=20us latency=100us bandwidth=1MB/s barrierPerLevel=0',
    3,
  );
  notebook.run(placed('a', 300, '(block i)'));
  notebook.run('foreach (i :- 0:100) a[i] = 1;\nforeach (i :- 100:150) a[i] = a[7];');
  return notebook;
}

test('the tables give each processor and each line its time', () => {
  const { text, outputs } = relay().run('%timeline');
  expect(
    rowsOf(outputs[1])
      .slice(0, 3)
      .map(({ Computing, Overhead, Idle }) => [Computing, Overhead, Idle]),
  ).toEqual([
    ['100 µs', '10 µs', '178 µs'],
    ['50 µs', '20 µs', '218 µs'],
    ['0', '0', '288 µs'],
  ]);
  expect(text).toMatch(/In\[3\]:2 .* 188 µs +65.3%\nIn\[3\]:1 .* 100 µs +34.7%/);
  expect(text).toContain('The critical path: 150 µs computing, 30 µs overhead, 108 µs network.');
  expect(text).not.toContain('Thinned');
});

test('the picture has each span, the message and the critical path in their places', async () => {
  const marks = await draw(relay().run('%timeline').outputs[0]);
  const [{ x: left, width }, second] = marks('idle');
  const time = (pixels: number) => Math.round((288 * pixels) / width);
  const spans = marks('spans').map(({ x, y, width }) => [
    Number(y === second.y),
    time(x - left),
    time(width),
  ]);
  expect(spans).toEqual([
    [0, 0, 100],
    [0, 100, 10],
    [1, 218, 20],
    [1, 238, 50],
  ]);
  const starts = (layer: string) => marks(layer).map(({ x }) => time(x - left));
  expect([starts('messages'), starts('path')]).toEqual([[100], [0, 110, 218]]);
});

test('a critical path that keeps changing processor is bold only along the rows', async () => {
  const notebook = relay();
  notebook.run(`for (t :- 0:20) {
    foreach (i :- 0:100) a[i] = a[107] + 1;
    foreach (i :- 100:200) a[i] = a[7] + 1;
  }`);
  const marks = await draw(notebook.run('%timeline').outputs[0]);
  expect(marks('hops').length).toBeGreaterThan(38);
  expect(marks('path').length).toBeGreaterThan(38);
  for (const line of marks('path')) expect(line).toMatchObject({ y2: line.y });
});

test('the export has slices that do not overlap, with their lines, and flows between slices', () => {
  const { traceEvents } = exported(relay());
  const slices = traceEvents.filter(({ ph, pid, dur }) => ph === 'X' && pid === 1 && dur > 0);
  expect(
    slices.filter(({ tid }) => tid === 2).map(({ cat, ts, dur, args }) => [cat, ts, dur, args.line]),
  ).toEqual([
    ['idle', 0, 100, 1],
    ['idle', 100, 118, 2],
    ['overhead', 218, 20, 2],
    ['computing', 238, 50, 2],
  ]);
  const flows = traceEvents.filter(({ id }) => id === 1).map(({ ph, tid, ts }) => [ph, tid, ts]);
  expect(flows).toEqual([
    ['s', 1, 100],
    ['f', 2, 218],
  ]);
  const path = traceEvents
    .filter(({ cat }) => cat === 'critical path')
    .map(({ name, ts, dur }) => [name, ts, dur]);
  expect(path).toEqual([
    ['P0', 0, 110],
    ['P1', 218, 70],
  ]);
});

test('a window cuts the detail, and another machine gives other times', () => {
  const notebook = relay();
  const { traceEvents } = exported(notebook, 'processors=1 from=230us to=250us');
  const slices = traceEvents.filter(({ ph, pid }) => ph === 'X' && pid === 1);
  expect(slices.map(({ cat, ts, dur }) => [cat, ts, dur])).toEqual([
    ['overhead', 230, 8],
    ['computing', 238, 12],
  ]);
  expect(notebook.run('%timeline machine=ap1000').text).toContain('Modelled time: 64.51 µs on ap1000');
});

test('4,096 processors give a small picture that says how it is thinned, and counters with the same totals', async () => {
  const notebook = notebookOn('ap1000', 4096);
  notebook.run(`${placed('a b', 8 * 4096, '(block i)')}
    for (t :- 0:5) { foreach (i :- 1:8*4096-1) a[i] = b[i-1] + b[i+1]; [a, b] = [b, a]; }`);
  const { outputs, text } = notebook.run('%timeline');
  expect(text).toContain("Thinned: a bar's height is its share of 64 processors");
  const pictured = await withPicture(outputs[0]);
  expect(pictured.data['image/png']).toBeDefined();
  expect(JSON.stringify(pictured).length).toBeLessThan(OUTPUT_BYTES);
  const { traceEvents, otherData } = exported(notebook);
  expect(otherData.thinned).toEqual(['spans', 'messages']);
  const counter = traceEvents.filter(({ name }) => name === 'Share of time, P64 to P127');
  const area = sum(
    upTo(counter.length - 1).map((k) => counter[k].args.computing * (counter[k + 1].ts - counter[k].ts)),
  );
  expect(area).toBeCloseTo(5 * 8 * 0.212, 1);
  expect(notebook.run('%timeline processors=64:68').text).not.toContain('Thinned');
});

test("a machine's name stays text", () => {
  const notebook = relay();
  const html = notebook
    .run('%machine name="<img src=x>"\n%machine\n%replay')
    .outputs.map(({ data }) => data['text/html']);
  expect(html.map((each) => [each!.includes('<img'), each!.includes('&#60;img')])).toEqual([
    [false, true],
    [false, true],
  ]);
});

test.each([
  ['%timeline processors=3:9', 'the cell ran on only 3 processors'],
  ['%timeline processors=2:1', 'processors must be a range'],
  ['%timeline from=1s', 'the cell ended after 288 µs'],
  ['%timeline from=2ms to=1ms', 'to must be later than from'],
  ['%timeline cell=1', 'cell needs trace=FILE'],
  ['%timeline export=.', 'cannot write .: it is a folder'],
  ['%replay on', 'expected a machine after on'],
])('%s is an error', (magic, message) => expect(relay().failure(magic)).toContain(message));

test('there is no timeline of nothing', () => {
  const notebook = new TestNotebook();
  expect(notebook.run('%timeline').text).toBe('There is no timeline: no cell has run code yet.');
  expect(notebook.run('int x;\n%timeline').text).toBe(
    'There is no timeline: the cell took no modelled time.',
  );
});
