function swap(array, one, other) {
  const old = array[one];
  array[one] = array[other];
  array[other] = old;
}

function eliminate(n, a, b, k) {
  let p = k;
  for (let i = k + 1; i < n; i++) if (Math.abs(a[i * n + k]) > Math.abs(a[p * n + k])) p = i;
  for (let j = 0; j < n; j++) swap(a, k * n + j, p * n + j);
  swap(b, k, p);
  for (let i = k + 1; i < n; i++) {
    const factor = (a[i * n + k] /= a[k * n + k]);
    b[i] -= factor * b[k];
    for (let to = i * n + k + 1, from = k * n + k + 1, end = (i + 1) * n; to < end; to++, from++) {
      a[to] -= factor * a[from];
    }
  }
}

export default function create(n) {
  const [a, b] = [new Float64Array(n * n), new Float64Array(n)];
  return {
    setUp() {
      b.fill(0);
      for (let i = 0; i < n; i++) {
        for (let j = 0; j < n; j++) {
          a[i * n + j] = ((((i * i + 7 * i * j + 3 * j * j + j) % 10007) * (i + 2 * j + 1)) % 10009) / 10009 - 0.5;
          b[i] += a[i * n + j] * (j + 1);
        }
      }
    },
    solve() {
      for (let k = 0; k < n; k++) eliminate(n, a, b, k);
      for (let k = n - 1; k >= 0; k--) {
        b[k] /= a[k * n + k];
        for (let i = 0; i < k; i++) b[i] -= a[i * n + k] * b[k];
      }
    },
    answer: () => [b[0], b[n >> 1], b[n - 1]],
  };
}
