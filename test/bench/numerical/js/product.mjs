function multiply(n, a, b, c) {
  for (let i = 0; i < n; i++) {
    for (let k = 0; k < n; k++) {
      const factor = a[i * n + k];
      for (let to = i * n, from = k * n, end = to + n; to < end; to++, from++) c[to] += factor * b[from];
    }
  }
}

export default function create(n) {
  const matrix = (element) => new Float64Array(n * n).map((_, at) => element(Math.floor(at / n), at % n));
  const [a, b] = [matrix((i, j) => 0.1 * ((i + 3 * j) % 17)), matrix((i, j) => (5 * i + j) % 13)];
  const c = new Float64Array(n * n);
  return {
    setUp: () => c.fill(0),
    solve: () => multiply(n, a, b, c),
    answer: () => [c[n + n - 2], c.reduce((sum, element) => sum + element)],
  };
}
