// The peer of jacobi.spar.
function sweep(n, u, v) {
  for (let i = 1; i < n - 1; i++) {
    for (let at = i * n + 1, end = at + n - 2; at < end; at++) {
      v[at] = 0.25 * (u[at - n] + u[at + n] + u[at - 1] + u[at + 1]);
    }
  }
}

const n = 1500;
let u = new Float64Array(n * n).map((_, at) => (Math.floor(at / n) * 7 + (at % n) * 13) % 100);
let v = u.slice();
let best = Infinity;
for (let round = 0; round < 5; round++) {
  const start = performance.now();
  for (let k = 0; k < 100; k++) {
    sweep(n, u, v);
    [u, v] = [v, u];
  }
  best = Math.min(best, performance.now() - start);
}
console.log(best, u[(n / 2) * n + n / 2]);
