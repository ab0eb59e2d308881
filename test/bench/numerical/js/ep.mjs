import { Random } from './random.mjs';

const PAIRS_IN_BATCH = 1 << 16;

function addBatch(random, sums, counts) {
  let [sumX, sumY] = sums;
  for (let pair = 0; pair < PAIRS_IN_BATCH; pair++) {
    const x = 2 * random.draw() - 1;
    const y = 2 * random.draw() - 1;
    const t = x * x + y * y;
    if (t > 1) continue;
    const f = Math.sqrt((-2 * Math.log(t)) / t);
    sumX += x * f;
    sumY += y * f;
    counts[Math.max(Math.abs(x * f), Math.abs(y * f)) | 0]++;
  }
  sums.set([sumX, sumY]);
}

export default function create(problem) {
  const batches = { S: 256, W: 512, A: 4096 }[problem];
  const [sums, counts] = [new Float64Array(2), new Int32Array(10)];
  return {
    setUp: () => [sums, counts].forEach((array) => array.fill(0)),
    solve() {
      const random = new Random(271828183);
      for (let batch = 0; batch < batches; batch++) addBatch(random, sums, counts);
    },
    answer: () => [...sums],
  };
}
