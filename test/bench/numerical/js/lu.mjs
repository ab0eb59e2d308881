function eliminate(n, a, k) {
  let p = k;
  for (let i = k + 1; i < n; i++) if (Math.abs(a[i * n + k]) > Math.abs(a[p * n + k])) p = i;
  for (let j = 0; j < n; j++) {
    const old = a[k * n + j];
    a[k * n + j] = a[p * n + j];
    a[p * n + j] = old;
  }
  for (let i = k + 1; i < n; i++) {
    const factor = (a[i * n + k] /= a[k * n + k]);
    for (let to = i * n + k + 1, from = k * n + k + 1, end = (i + 1) * n; to < end; to++, from++) {
      a[to] -= factor * a[from];
    }
  }
}

const element = (i, j) =>
  ((((i * i + 7 * i * j + 3 * j * j + j) % 10007) * (i + 2 * j + 1)) % 10009) / 10009 - 0.5;

export default function create(n) {
  const a = new Float64Array(n * n);
  return {
    setUp() {
      for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) a[i * n + j] = element(i, j);
    },
    solve() {
      for (let k = 0; k < n; k++) eliminate(n, a, k);
    },
    answer: () => [a[(n >> 1) * (n + 1)], a[(n - 1) * n + (n >> 1)], a[n * n - 1]],
  };
}
