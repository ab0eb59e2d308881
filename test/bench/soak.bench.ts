/** A long session, in which everything is declared again and again. Memory must not creep. */
import { startKernel, type TestKernel } from '../support/kernel.ts';
import { runCell, statusOf } from './growth/kernel.ts';
import type { Comparison } from './measure.ts';

const CELLS = 10_000;
/** By then the caches of schedules and of compiled code are full. */
const WARM = 4000;
const TIMED = 1000;

const BLOCKS = '<$ on=(lambda (i) P[(block i)]) $>';
const STOPPED = 'Interrupted';

/** Ten cells, each with the error that it ends in. */
const round = (k: number): [code: string, error?: string][] => [
  [`double[] ${BLOCKS} a = new double[${1000 + (k % 7)}]; double[] ${BLOCKS} b = new double[a.length];`],
  [`double f(double x) { return x * ${k}; }`],
  [
    `class Point { int x = ${k}; public String toString() { return "point ${k} " + x; } } Point p = new Point(); p`,
  ],
  [`foreach (i :- 1:1000) b[i] = f(a[i-1]) + ${k};`],
  [`int broken${k} = ;`, 'CompileError'],
  [`class Box(|type t|) { t value; } Box(|double|) box = new Box(|double|)(); box.value = b[${k % 1000}];`],
  [`foreach (i :- 0:1000) a[i] = b[i + ${k + 10}];`, 'java.lang.ArrayIndexOutOfBoundsException'],
  ['%redistribute b (lambda (i) P[(cyclic i)])'],
  k % 10 === 0
    ? ['System.out.print("started"); while (true) foreach (i :- 1:1000) b[i] += a[i-1];', STOPPED]
    : [`undeclared${k}++;`, 'CompileError'],
  [`double sum = 0; foreach (i :- 0:1000) sum += b[i]; "sum ${k}: " + sum`],
];

async function runAndStop({ client }: TestKernel, code: string): Promise<void> {
  const id = client.start(code, { stop_on_error: false });
  await client.child(id, 'stream');
  client.send('control', 'interrupt_request', {});
  const { ename } = (await client.exchange(id)).reply.content;
  if (ename !== STOPPED) throw new Error(`Stop ended a cell with ${ename}`);
}

/** In MB, after a collection. */
async function liveHeap(kernel: TestKernel): Promise<number> {
  const { published } = await runCell(kernel, '%heap');
  const text = published.find(({ type }) => type === 'display_data')!.content.data['text/plain'];
  return Number(/take ([\d.]+) MB/.exec(text)![1]);
}

export default async function soak(): Promise<Comparison[]> {
  const kernel = await startKernel();
  const marks = new Map<number, { heap: number; resident: number; milliseconds: number }>();
  try {
    await runCell(kernel, '%heap 1GB\n%auto off');
    let since = performance.now();
    for (let done = 0, k = 0; done < CELLS; k++) {
      for (const [code, error] of round(k)) {
        await (error === STOPPED ? runAndStop(kernel, code) : runCell(kernel, code, error));
        if (++done % TIMED !== 0) continue;
        const milliseconds = (performance.now() - since) / TIMED;
        marks.set(done, { milliseconds, heap: await liveHeap(kernel), resident: statusOf(kernel, 'VmRSS') });
        since = performance.now();
      }
    }
  } finally {
    await kernel.stop();
  }
  const [last, warm] = [marks.get(CELLS)!, marks.get(WARM)!];
  const row = (what: string, unit: string, field: keyof typeof last, target: number) => ({
    measure: `After ${CELLS.toLocaleString('en')} cells with redeclarations, errors and interrupts: ${what}`,
    unit,
    ours: last[field],
    peerName: `after ${WARM.toLocaleString('en')}`,
    peer: warm[field],
    target,
  });
  return [
    row('live arrays and objects', 'MB', 'heap', 1.2),
    ...(process.platform === 'linux' ? [row('the whole process', 'MB', 'resident', 1.2)] : []),
    row('time for a cell', 'ms', 'milliseconds', 1.5),
  ];
}
