import { findOutside } from '../support/find-outside.ts';
import { bestOf, output, runWithPeak, scratchFile, type Comparison } from './measure.ts';

const [ROWS, COLUMNS] = [12_500, 10_000];
const PLACEMENTS = { 'row blocks': 'P[(block i)]', '2 x 2 blocks': 'P[(block i), (block j)]' };
const LOADS = 6;

/**
 * The file is in the system's cache. Each side loads it several times in one process, and its best time counts: on a
 * virtual machine, memory that was not in use a moment ago can take either of them ten times as long to fill. The peak
 * is that of a whole process that loads it once.
 */
export default function data(): Comparison[] {
  const python = findOutside('python');
  if (!python) throw new Error('this benchmark needs NumPy in .venv, which .ci/run installs');
  const path = scratchFile('large.npy', '');
  const numpy = (code: string) => Number(output(python, ['-c', `import sys, timeit, numpy\n${code}`, path]));
  numpy(`numpy.save(sys.argv[1], numpy.arange(${ROWS * COLUMNS}.0).reshape(${ROWS}, ${COLUMNS}))`);
  const peer = () =>
    numpy(`print(1000 * min(timeit.repeat(lambda: numpy.load(sys.argv[1]), number=1, repeat=${LOADS})))`);

  return Object.entries(PLACEMENTS).flatMap(([name, placement]) => {
    const loading = (times: number) =>
      runWithPeak(
        scratchFile(
          'load.spar',
          `double best = Double.MAX_VALUE;
           for (k :- 0:${times}) {
             double[*,*] <$ on=(lambda (i j) ${placement}) $> a = new double[0,0];
             long start = System.nanoTime();
             ArrayFile.load(a, ${JSON.stringify(path)});
             best = Math.min(best, (System.nanoTime() - start) / 1e6);
             for (i :- 0:${ROWS}:997, j :- 0:${COLUMNS}:1111)
               if (a[i,j] != i * ${COLUMNS} + j) throw new Error("misread");
           }
           System.out.println(best);`,
        ),
      );
    const [ours, theirs] = bestOf(2, () => loading(LOADS).printed, peer);
    const [measure, payload] = [`Loading 1 GB of .npy into ${name}`, (8 * ROWS * COLUMNS) / 1e6];
    const { peak } = loading(1);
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
