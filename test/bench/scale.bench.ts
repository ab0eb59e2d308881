import { bestOf, runWithPeak, scratchFile, spar, type Comparison } from './measure.ts';

/** Prints the milliseconds of everything, those of the last 50 sweeps, and one element. */
const JACOBI = `
int n = 4096;
long start = System.nanoTime(), half = 0;
double[*,*] <$ on=(lambda (i j) P[(block i), (block j)]) $> u = new double[n,n];
double[*,*] <$ on=(lambda (i j) P[(block i), (block j)]) $> v = new double[n,n];
foreach (i :- 0:n, j :- 0:n) { u[i,j] = (i*7 + j*13) % 100; v[i,j] = u[i,j]; }
for (sweep :- 0:100) {
    if (sweep == 50) half = System.nanoTime();
    foreach (i :- 1:n-1, j :- 1:n-1) v[i,j] = 0.25 * (u[i-1,j] + u[i+1,j] + u[i,j-1] + u[i,j+1]);
    var old = u; u = v; v = old;
}
long end = System.nanoTime();
System.out.println((end - start) / 1e6 + " " + (end - half) / 1e6 + " " + u[n/2, n/2]);`;

/** Each of its loops sends a fixed number of messages for each processor. Prints its milliseconds. */
const patterns = (processors: number) => `
%processors ${processors}
int n = 8 * ${processors};
long start = System.nanoTime();
double[] <$ on=(lambda (i) P[(block i)]) $> a = new double[n];
double[] <$ on=(lambda (i) P[(block i)]) $> b = new double[n];
double[] <$ on=(lambda (i) P[(cyclic i)]) $> c = new double[n];
foreach (i :- 0:n) a[i] = i;
foreach (i :- 1:n-1) b[i] = a[i-1] + a[i+1];
foreach (i :- 0:n) b[i] = a[n-1-i] + a[5];
foreach (i :- 0:n) c[i] = b[i];
double sum = a[7];
foreach (i :- 0:n) sum += c[i];
if (sum != 7 + 5.0*n + n*(n - 1.0)/2) throw new Error("wrong sum");
System.out.println((System.nanoTime() - start) / 1e6);`;

function jacobi(): Comparison[] {
  const program = scratchFile('jacobi.spar', JACOBI);
  const runs = { '64x64': [] as number[][], '2x2': [] as number[][] };
  for (let round = 0; round < 3; round++) {
    for (const [shape, results] of Object.entries(runs))
      results.push(spar('run', program, '--procs', shape).trim().split(' ').map(Number));
  }
  const values = new Set([...runs['64x64'], ...runs['2x2']].map((printed) => printed[2]));
  if (values.size !== 1) throw new Error(`Jacobi depends on the processors: ${[...values]}`);
  const best = (results: number[][], field: number) => Math.min(...results.map((printed) => printed[field]));
  return ['with allocation and schedules', 'its last 50 sweeps'].map((part, field) => ({
    measure: `Jacobi, 4096 x 4096, 100 sweeps on 4,096 processors: ${part}`,
    unit: 'ms',
    ours: best(runs['64x64'], field),
    peerName: 'on 4',
    peer: best(runs['2x2'], field),
    // Like the other Jacobi rows, the target is for the sweeps. The setting up is shown beside it.
    target: field === 0 ? undefined : 2,
  }));
}

/** With four times the processors, a cost that went with their square would be four times the peer. */
function growth(): Comparison[] {
  const [large, small] = [16384, 4096].map((count) => scratchFile('patterns.spar', patterns(count)));
  const peaks = new Map<string, number>();
  const timed = (program: string) => () => {
    const { printed, peak } = runWithPeak(program);
    peaks.set(program, peak);
    return printed;
  };
  const [ours, peer] = bestOf(3, timed(large), timed(small));
  const idle = runWithPeak(scratchFile('idle.spar', 'System.out.println(0);')).peak;
  const common = { peerName: '4 x that on 4,096', target: 1.5 };
  return [
    { measure: 'Five patterns on 16,384 processors', unit: 'ms', ours, peer: 4 * peer, ...common },
    {
      measure: "Their peak memory, beyond the idle kernel's",
      unit: 'MB',
      ours: peaks.get(large)! - idle,
      peer: 4 * (peaks.get(small)! - idle),
      ...common,
    },
  ];
}

export default function scale(): Comparison[] {
  return [...jacobi(), ...growth()];
}
