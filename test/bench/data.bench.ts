import { findOutside } from '../support/find-outside.ts';
import { bestOf, output, runWithPeak, scratchFile, type Comparison } from './measure.ts';

const [ROWS, COLUMNS] = [12_500, 10_000];
const PLACEMENTS = { 'row blocks': 'P[(block i)]', '2 x 2 blocks': 'P[(block i), (block j)]' };

/** The file is in the system's cache for both. Each times its own call, and the peak is that of the whole process. */
export default function data(): Comparison[] {
  const python = findOutside('python');
  if (!python) throw new Error('this benchmark needs NumPy in .venv, which .ci/run installs');
  const path = scratchFile('large.npy', '');
  const numpy = (code: string) => Number(output(python, ['-c', `import sys, time, numpy\n${code}`, path]));
  numpy(`numpy.save(sys.argv[1], numpy.arange(${ROWS * COLUMNS}.0).reshape(${ROWS}, ${COLUMNS}))`);
  const peer = () =>
    numpy(
      'start = time.perf_counter()\na = numpy.load(sys.argv[1])\nprint(1000 * (time.perf_counter() - start))',
    );

  return Object.entries(PLACEMENTS).flatMap(([name, placement]) => {
    const program = scratchFile(
      'load.spar',
      `%auto off
       long start = System.nanoTime();
       %load a "${path}" on=(lambda (i j) ${placement})
       double time = (System.nanoTime() - start) / 1e6;
       for (i :- 0:${ROWS}:97, j :- 0:${COLUMNS}:1111) if (a[i,j] != i * ${COLUMNS} + j) throw new Error("misread");
       System.out.println(time);`,
    );
    let peak = 0;
    const load = () => {
      const run = runWithPeak(program);
      peak = Math.max(peak, run.peak);
      return run.printed;
    };
    const [ours, theirs] = bestOf(3, load, peer);
    const [measure, payload] = [`Loading 1 GB of .npy into ${name}`, (8 * ROWS * COLUMNS) / 1e6];
    return [
      { measure, unit: 'ms', ours, peerName: 'numpy.load', peer: theirs, target: 2 },
      {
        measure: `${measure}, peak memory`,
        unit: 'MB',
        ours: peak,
        peerName: 'its payload',
        peer: payload,
        target: 1.2,
      },
    ];
  });
}
