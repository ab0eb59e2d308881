/** Each job at a usual size and at ten times that, in a new kernel. Linear growth gives a ratio of at most 1. */
import { startKernel } from '../support/kernel.ts';
import { cellsOf, JOBS } from './growth/jobs.ts';
import { peakOf, runCell } from './growth/kernel.ts';
import { UsageError, type Comparison } from './measure.ts';

const FACTOR = 10;
/** The collector moves a peak by about this many MB, so a smaller one counts as this. */
const NOISE = 30;

async function cost(cells: readonly string[]): Promise<{ milliseconds: number; megabytes: number }> {
  const kernel = await startKernel();
  try {
    await runCell(kernel, '%auto off\n0');
    const [start, idle] = [performance.now(), peakOf(kernel)];
    for (const cell of cells) await runCell(kernel, cell);
    return { milliseconds: performance.now() - start, megabytes: Math.max(NOISE, peakOf(kernel) - idle) };
  } finally {
    await kernel.stop();
  }
}

export default async function growth(parts: readonly string[]): Promise<Comparison[]> {
  const names = Object.keys(JOBS);
  if (!parts.every((part) => names.includes(part)))
    throw new UsageError(`The parts of growth are ${names.join(', ')}.`);
  const rows: Comparison[] = [];
  for (const name of parts.length > 0 ? parts : names) {
    const job = JOBS[name];
    const [usual, large] = [await cost(cellsOf(job, 1)), await cost(cellsOf(job, FACTOR))];
    const measure = `${(FACTOR * job.usual).toLocaleString('en')} ${job.what}`;
    const common = { peerName: `${FACTOR} x that of ${job.usual.toLocaleString('en')}`, target: 1.5 };
    rows.push({
      measure,
      unit: 'ms',
      ours: large.milliseconds,
      peer: FACTOR * usual.milliseconds,
      ...common,
    });
    const memory = { unit: 'MB', ours: large.megabytes, peer: FACTOR * usual.megabytes, ...common };
    if (process.platform === 'linux') rows.push({ measure: `${measure}: peak memory`, ...memory });
  }
  return rows;
}
