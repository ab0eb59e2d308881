function triad(n, to, from, scaled) {
  for (let i = 0; i < n; i++) to[i] = from[i] + 0.3 * scaled[i];
}

export default function create(n) {
  const [a, b, c] = [0, 1, 2].map(() => new Float64Array(n));
  return {
    setUp() {
      for (let i = 0; i < n; i++) [a[i], b[i], c[i]] = [0, i % 7, 1 + (i % 11)];
    },
    solve() {
      for (let pair = 0; pair < 20; pair++) {
        triad(n, a, b, c);
        triad(n, b, a, c);
      }
    },
    answer: () => [b[n >> 1], b[n - 1]],
  };
}
