import { bestOf, output, runWithPeak, scratchFile, type Comparison } from './measure.ts';

const SIDE = 11_180;
const MEGABYTES = (8 * SIDE * SIDE) / 1e6;

/** Times the move inside the program, which then checks every element. */
function program(move: string): string {
  return scratchFile(
    'redistribute.spar',
    `double[*,*] <$ on=(lambda (i j) P[(block i)]) $> a = new double[${SIDE}, ${SIDE}];
     foreach (i :- 0:${SIDE}, j :- 0:${SIDE}) a[i,j] = i * ${SIDE} + j;
     long start = System.nanoTime();
     ${move}
     long end = System.nanoTime();
     int wrong = 0;
     foreach (i :- 0:${SIDE}, j :- 0:${SIDE}) wrong += a[i,j] == i * ${SIDE} + j ? 0 : 1;
     assert wrong == 0;
     System.out.println((end - start) / 1e6);`,
  );
}

/** In a process of its own, since a child's peak memory starts from that of its parent. */
function plainCopy(): number {
  const script = `const source = new Float64Array(${SIDE * SIDE}).fill(1);
    const start = performance.now();
    new Float64Array(source.length).set(source);
    process.stdout.write(String(performance.now() - start));`;
  return Number(output(process.execPath, ['-e', script]));
}

export default function redistribute(): Comparison[] {
  const moving = program('<$ redistribute=(@a (lambda (i j) P[(block j)])) $>;');
  const peaks: number[] = [];
  const move = () => {
    const { printed: time, peak } = runWithPeak(moving);
    peaks.push(peak);
    return time;
  };
  const [ours, peer] = bestOf(3, move, plainCopy);
  const measure = 'Redistributing 1 GB from block rows to block columns';
  return [
    { measure, unit: 'ms', ours, peerName: 'a copy into new memory', peer, target: 3 },
    {
      measure: 'Peak memory that this move adds',
      unit: 'MB',
      ours: Math.min(...peaks) - runWithPeak(program('')).peak,
      peerName: 'one copy',
      peer: MEGABYTES,
      // The peaks of two runs of one program differ by a few megabytes.
      target: 1.01,
    },
  ];
}
