function sweep(n, u, v) {
  for (let i = 1; i < n - 1; i++) {
    for (let at = i * n + 1, end = at + n - 2; at < end; at++) {
      v[at] = 0.25 * (u[at - n] + u[at + n] + u[at - 1] + u[at + 1]);
    }
  }
}

export default function create(n) {
  const [u, v] = [new Float64Array(n * n), new Float64Array(n * n)];
  return {
    setUp() {
      for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) u[i * n + j] = (i * i + 13 * j) % 100;
      v.set(u);
    },
    solve() {
      for (let pair = 0; pair < 50; pair++) {
        sweep(n, u, v);
        sweep(n, v, u);
      }
    },
    answer: () => [u[(n >> 1) * (n + 1)], u[n + n - 2]],
  };
}
