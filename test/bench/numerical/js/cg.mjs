import { dot } from './dot.mjs';

const OFFSETS = [0, 1, -1, 97, -97, 3137, -3137];
const PER_ROW = OFFSETS.length;

function multiply({ start, column, value }, p, q) {
  for (let i = 0; i < q.length; i++) {
    let sum = 0;
    for (let k = start[i], end = start[i + 1]; k < end; k++) sum += value[k] * p[column[k]];
    q[i] = sum;
  }
}

function advance(alpha, x, r, p, q) {
  for (let i = 0; i < x.length; i++) {
    x[i] += alpha * p[i];
    r[i] -= alpha * q[i];
  }
}

function turn(beta, r, p) {
  for (let i = 0; i < p.length; i++) p[i] = r[i] + beta * p[i];
}

export default function create(n) {
  const row = (k) => Math.floor(k / PER_ROW);
  const matrix = {
    start: new Int32Array(n + 1).map((_, i) => i * PER_ROW),
    column: new Int32Array(n * PER_ROW).map((_, k) => (row(k) + OFFSETS[k % PER_ROW] + n) % n),
    value: new Float64Array(n * PER_ROW).map((_, k) => (k % PER_ROW === 0 ? 6.01 + 0.01 * (row(k) % 3) : -1)),
  };
  const [x, r, p, q] = [0, 1, 2, 3].map(() => new Float64Array(n));
  return {
    setUp() {
      x.fill(0);
      for (let i = 0; i < n; i++) r[i] = p[i] = 1 + (i % 1000);
    },
    solve() {
      let rho = dot(r, r);
      for (let step = 0; step < 50; step++) {
        multiply(matrix, p, q);
        advance(rho / dot(p, q), x, r, p, q);
        const before = rho;
        rho = dot(r, r);
        turn(rho / before, r, p);
      }
    },
    answer: () => [x[0], x[(n >> 1) + 500]],
  };
}
