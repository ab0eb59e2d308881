/** What numerical code contains runs as C, and leaves what one processor leaves when it runs the loop in order. */
import { expect, test } from 'vitest';
import type { Backend } from '../../runtime/settings.ts';
import { Lab, placed } from '../placement/lab.ts';
import { describeWith } from '../support/outside.ts';

const DECLARATIONS = `
  int n = 16, depth = 3; double scale = 0.5, total; complex sum; int[] bins = new int[4];
  ${placed('a b', [16, 16], '(block i)')}${placed('z', [16, 16], '(cyclic i)', 'complex')}${placed('out', 16, '(block i)')}
  for (i :- 0:n, j :- 0:n) { b[i,j] = (i*7 + j*j) % 11 - 3; z[i,j] = complex(i - j, b[i,j]); }
  class Body {
    double mass; long tag; complex place; Body partner;
    Body(double mass) { this.mass = mass; tag = 3000000000L * (long) mass; place = complex(mass, 1); }
    double pull(int k) { return k == 0 ? mass : scale * partner.pull(k - 1) + 1; }
  }
  Body[] bodies = new Body[n];
  for (i :- 0:n) bodies[i] = new Body(i + 1);
  for (i :- 0:n) bodies[i].partner = bodies[i * 5 % n];
  class Tables { static final double THIRD = Math.sqrt(1.0 / 9); }
  int fibonacci(int k) { return k < 2 ? k : fibonacci(k - 1) + fibonacci(k - 2); }
  boolean isEven(int k) { return k == 0 || isOdd(k - 1); }
  boolean isOdd(int k) { return k != 0 && isEven(k - 1); }
  [long, double] pair(int k) { if (k == 0) return [1L, Tables.THIRD]; var less = pair(k - 1); return [less[0] * 1000003, less[1] * scale]; }
  int down(int k) { return k == 0 ? 0 : 1 + down(k - 1); }
  int checked(int k) { if (k == 11) throw new IllegalStateException("at " + k); return k == 0 ? 0 : checked(k / 2) + 1; }
  int bump(int[] counter, int k) { counter[0]++; return k == 0 ? counter[0] : bump(counter, k - 1); }
  void sort(double[] x, int low, int high) {
    if (high - low < 2) return;
    int middle = low;
    for (k :- low+1:high) if (x[k] < x[low]) { middle++; [x[k], x[middle]] = [x[middle], x[k]]; }
    [x[low], x[middle]] = [x[middle], x[low]];
    sort(x, low, middle); sort(x, middle + 1, high);
  }
  complex[] transform(complex[] x) {
    int half = x.length / 2;
    if (half == 0) return x;
    complex[] even = transform(x[0:x.length:2]), odd = transform(x[1:x.length:2]), y = new complex[x.length];
    for (k :- 0:half) { complex turned = Complex.polar(1, -Math.PI*k/half) * odd[k]; y[k] = even[k] + turned; y[k+half] = even[k] - turned; }
    return y;
  }
  int[] squares = new int[n]; for (i :- 0:n) squares[i] = i*i;
  int search(int[] sorted, int key, int low, int high) {
    int middle = (low + high) / 2;
    return middle == low ? low + squares[2] : sorted[middle] > key ? search(sorted, key, low, middle) : search(sorted, key, middle, high);
  }
  class Power(| type T |) { static T of(T x, int k) { return k == 0 ? 1 : x * of(x, k - 1); } }`;

const EVERYTHING = `String text = "" + [total, sum, bins[0], bins[3]];
  for (i :- 0:n) { text += " " + out[i]; for (j :- 0:n) text += " " + a[i,j] + z[i,j]; } text`;

const BODIES: Record<string, string> = {
  'inner loops, a switch and jumps': `int k = i; rows: while (true) { do k += 5; while (k % 4 != 0);
    switch (k % 3) { case 0: continue rows; case 1: out[i] += k; default: if (k > 40) break rows; } }`,
  'recursion, with globals, tuples and a static field': `var both = pair(i); out[i] = fibonacci(i) + both[0] % 1000 + both[1] + (isEven(i) ? 1 : 0);`,
  templates: `out[i] = Power(| long |).of(3, i + 20) % 1001 + Power(| double |).of(1.5, depth);`,
  'complex numbers and their reduction': `for (j :- 0:n) { z[i,j] = Complex.sqrt(z[i,j] / (2 + 1i)) * Complex.abs(z[i,j]); sum += Math.rint(b[i,j]) * 1i; }`,
  'the bits of numbers': `out[i] = Double.longBitsToDouble(Double.doubleToLongBits(b[i,1]) ^ 5) + Float.floatToIntBits(i / 3f);`,
  'scratch arrays of any rank and size': `long[*,*] t = new long[i + 1, 3]; boolean[] seen = new boolean[4]; complex[] line = new complex[n];
    for (j :- 0:n) { t[j % t.getSize(0), j % 3] += 1L << 2*j; seen[j*i % 4] = true; line[n-1-j] += z[i,j]; }
    for (j :- 0:n) z[i,j] = line[j]; out[i] = t[i, i % 3] + t.length + (seen[1] ? 0.5 : 0);`,
  'scratch arrays that change places, or are made in an inner loop': `double[] now = {1, i, 2}, next = new double[3], first = null;
    for (step :- 0:5) { double[] made = new double[2]; made[1] += step; if (first == null) first = made;
      for (k :- 0:3) next[k] = now[(k+1) % 3] + made[1] + first[1]; var old = now; now = next; next = old; } out[i] = now[0];`,
  'arrays of arrays': `int[][] rows = new int[3][i + 1]; rows[2][i] = i; int[] row = rows[2]; rows[2] = rows[0]; rows[0] = row; out[i] = rows[0][i] + rows[2][i];`,
  'array statements': `double[] t = new double[n], u = new double[n/2]; t[:] = b[i,:] * 2; u[:] = t[0:n:2] - t[1:n:2]; t[0:i/2] += u[0:i/2]; a[i,:] = t[:];`,
  'recursion on a scratch array': `double[] t = new double[n]; t[:] = b[i,:]; sort(t, 0, n); a[i,:] = t[:];`,
  'recursion that makes arrays': `complex[] line = new complex[n]; line[:] = z[i,:]; complex[] y = transform(line); for (j :- 0:n) z[i,j] = y[j];`,
  'recursion that reads tables': `int[] own = {0, 5, 9}; out[i] = search(squares, 11*i, 0, n) * 100 + search(own, i, 0, 3);`,
  'calls in their order': `int[] c = {i}; int before = c[0]; int after = bump(c, 1); out[i] = after * 100 + before; c[bump(c, 0) * 0] += c[0] * 10 + bump(c, 2) - c[0]; a[i,0] = c[0];`,
  'objects of its own': `Body p = new Body(i), q = new Body(2); p.partner = q; q.partner = p; q.mass += b[i,2]; out[i] = p.pull(depth) + p.tag + Complex.real(q.place);`,
  'fields of the objects in an array': `for (j :- 0:n) if (bodies[j] != bodies[i]) a[i,j] = bodies[j].partner.mass * bodies[i].tag + bodies[j].pull(2);`,
  'indirect subscripts and a histogram': `a[i, (int) b[i,3] + 3] = b[(int) b[i,5] + 3, i]; bins[(int) Math.abs(b[i,i]) % 4]++; total += b[i,0];`,
};

const FAILURES: Record<string, [body: string, exception: string]> = {
  'a subscript of a scratch array': ['int[] t = new int[9]; t[i] = 1;', 'ArrayIndexOutOfBoundsException'],
  'a negative size': ['int[] t = new int[9 - i];', 'NegativeArraySizeException'],
  'a section': ['double[] t = new double[9]; t[0:i] = 1;', 'ArrayIndexOutOfBoundsException'],
  'a null field': ['Body p = new Body(1); a[i,0] = p.pull(i / 9);', 'NullPointerException'],
  'a throw in a recursive method': ['a[i,0] = checked(i);', 'IllegalStateException'],
  'endless recursion': ['a[i,0] = down(9 - i);', 'StackOverflowError'],
};

const labs = new Map<string, Lab>();

/** Every loop meets the same state in each of the three. */
function run(backend: Backend, keyword: string, body: string) {
  const key = backend + keyword;
  if (!labs.has(key))
    labs.set(key, new Lab({ backend, processors: keyword === 'for' ? 1 : 3 }, DECLARATIONS));
  const lab = labs.get(key)!;
  const { outcome, diagnostics } = lab.session.runCell(`${keyword} (i :- 0:n) { ${body} }`);
  const { loops, notes, time, traffic } = lab.session.machine.closeCell();
  expect(diagnostics).toEqual([]);
  const ending = outcome?.status === 'thrown' ? `${outcome.name}: ${outcome.message}` : outcome?.status;
  return {
    loops,
    notes,
    cost: [time.operations, time.seconds, traffic.bytes],
    state: [ending, lab.run(EVERYTHING).output],
  };
}

function agreeing(body: string) {
  const [native, script] = [run('native', 'foreach', body), run('js', 'foreach', body)];
  const inOrder = run('js', 'for', body);
  expect(native.state).toEqual(inOrder.state);
  expect(script.state).toEqual(inOrder.state);
  expect(native.cost).toEqual(script.cost);
  return native;
}

describeWith(['cc'], 'a parallel loop in C', () => {
  test.each(Object.entries(BODIES))('has %s', (_, body) => {
    const { loops, notes, state } = agreeing(body);
    expect([state[0], notes, loops]).toEqual(['ok', [], { native: 1, js: 0, general: 0, sequential: 0 }]);
  });

  test.each(Object.entries(FAILURES))(
    'fails by %s, after just the iterations before',
    (_, [body, exception]) => {
      expect(agreeing(`out[i] += i + 1; ${body}`).state[0]).toContain(exception);
    },
  );

  test('takes back its writes and leaves the loop to JavaScript if it cannot finish', () => {
    const { loops, notes } = agreeing(
      'out[i] += i; bins[i % 4]++; total += Double.doubleToRawLongBits(0.0 / (i - 14)) & 1;',
    );
    expect([loops.js, notes]).toEqual([1, [expect.stringContaining('bits of a NaN')]]);
  });

  test.each([
    ['that it writes', 'int[] t = new int[8]; int[] w = t;'],
    ['that is placed', `${placed('t', 8, '(block i)', 'int')} int[] w = new int[8];`],
  ])('runs in source order if a recursive method reads an array %s', (_, arrays) => {
    const lab = new Lab(
      { backend: 'native' },
      `${arrays} int sum(int k) { return k < 0 ? 1 : t[k] + sum(k - 1); }`,
    );
    const { output, loops } = lab.run('foreach (i :- 0:8) w[i] = sum(i); w[7]');
    expect([output, loops.sequential]).toEqual([arrays.includes('w = t') ? '128' : '1', 1]);
  });

  test('sees a recursive method that a later cell has replaced', () => {
    const lab = new Lab({ backend: 'native' }, placed('out', 8, '(block i)'));
    const results = [1, 2].map((step) => {
      lab.run(`int f(int k) { return k == 0 ? 0 : ${step} + f(k - 1); }`);
      const { output, loops } = lab.run('foreach (i :- 0:8) out[i] = f(i); out[7]');
      return [output, loops.native];
    });
    expect(results).toEqual([
      ['7.0', 1],
      ['14.0', 1],
    ]);
  });
});
