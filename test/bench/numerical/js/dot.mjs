export function dot(x, y) {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

export default function create(n) {
  const x = new Float64Array(n).map((_, i) => 0.1 * (i % 7));
  const y = new Float64Array(n).map((_, i) => 1 + (i % 11));
  let total;
  return {
    setUp: () => (total = 0),
    solve() {
      for (let pass = 0; pass < 40; pass++) total += dot(x, y);
    },
    answer: () => [total],
  };
}
