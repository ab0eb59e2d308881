import { runWithPeak, scratchFile, type Comparison } from './measure.ts';

const ELEMENTS = 125_000_000;
const PLACEMENTS = { block: 'P[(block i)]', cyclic: 'P[(cyclic i)]', replicated: 'P[_all]' };

/** The peak of the whole process, with Node and the compiler in it, while it fills the array and sums it. */
export default function memory(): Comparison[] {
  return Object.entries(PLACEMENTS).map(([name, placement]) => {
    const program = scratchFile(
      'memory.spar',
      `double[] <$ on=(lambda (i) ${placement}) $> a = new double[${ELEMENTS}];
       foreach (i :- 0:a.length) a[i] = 1;
       double sum = 0;
       foreach (i :- 0:a.length) sum += a[i];
       System.out.println((long) sum);`,
    );
    const { printed: sum, peak } = runWithPeak(program);
    if (sum !== ELEMENTS) throw new Error(`the sum of the ${name} array is ${sum}`);
    const measure = `Peak memory with a ${name} array`;
    return {
      measure,
      unit: 'MB',
      ours: peak,
      peerName: 'its payload',
      peer: (8 * ELEMENTS) / 1e6,
      target: 1.15,
    };
  });
}
