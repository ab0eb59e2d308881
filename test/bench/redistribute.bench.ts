import { pathToFileURL } from 'node:url';
import { bestOf, milliseconds, output, scratchFile, SPAR, type Comparison } from './measure.ts';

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

function plainCopy(): number {
  const source = new Float64Array(SIDE * SIDE).fill(1);
  return milliseconds(() => new Float64Array(source.length).set(source));
}

export default function redistribute(): Comparison[] {
  const reporter = scratchFile(
    'peak.mjs',
    "process.on('exit', () => console.log(process.resourceUsage().maxRSS));",
  );
  const run = (file: string) => {
    const printed = output(process.execPath, ['--import', pathToFileURL(reporter).href, SPAR, 'run', file]);
    const [time, kibibytes] = printed.trim().split('\n').map(Number);
    return { time, peak: (kibibytes * 1024) / 1e6 };
  };
  const moving = program('<$ redistribute=(@a (lambda (i j) P[(block j)])) $>;');
  const peaks: number[] = [];
  const move = () => {
    const { time, peak } = run(moving);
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
      ours: Math.min(...peaks) - run(program('')).peak,
      peerName: 'one copy',
      peer: MEGABYTES,
      // The peaks of two runs of one program differ by a few megabytes.
      target: 1.01,
    },
  ];
}
