function sweep(n, u, v) {
  const plane = n * n;
  for (let i = 1; i < n - 1; i++) {
    for (let j = 1; j < n - 1; j++) {
      for (let at = i * plane + j * n + 1, end = at + n - 2; at < end; at++) {
        v[at] = (u[at - plane] + u[at + plane] + u[at - n] + u[at + n] + u[at - 1] + u[at + 1]) * (1 / 6);
      }
    }
  }
}

export default function create(n) {
  const [u, v] = [new Float64Array(n ** 3), new Float64Array(n ** 3)];
  const at = (i, j, k) => (i * n + j) * n + k;
  return {
    setUp() {
      for (let i = 0; i < n; i++)
        for (let j = 0; j < n; j++)
          for (let k = 0; k < n; k++) u[at(i, j, k)] = (i * i + 13 * j + 29 * k) % 100;
      v.set(u);
    },
    solve() {
      for (let pair = 0; pair < 20; pair++) {
        sweep(n, u, v);
        sweep(n, v, u);
      }
    },
    answer: () => [u[at(n >> 1, n >> 1, n >> 1)], u[at(1, n - 2, 1)]],
  };
}
