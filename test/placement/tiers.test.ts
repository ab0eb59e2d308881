/** C and JavaScript must agree bit for bit, above all where C's own arithmetic differs from Java's. */
import { expect, test } from 'vitest';
import { describeWith } from '../support/outside.ts';
import { Lab, placed } from './lab.ts';

const VALUES = `
  double[] ds = {0.0, -0.0, 0.1, -2.5, 3.5, 1e10, -1e19, 4.9e-324, 1e308, 0.0/0, 1.0/0, -1.0/0, 2147483647.5, 9007199254740993.0};
  long[] ls = {0, 1, -1, 7, 31, 32, 64, -129, 65535, Integer.MIN_VALUE, Integer.MAX_VALUE, Long.MIN_VALUE, Long.MAX_VALUE, 0x1000001000000001L};
  int n = ds.length;`;
const OPERANDS =
  'double x = ds[i], y = ds[j]; float f = (float) x, g = (float) y; long p = ls[i], q = ls[j]; int a = (int) p, b = (int) q;';

const binary = (left: string, right: string, operators: string) =>
  operators.split(' ').map((operator) => `${left} ${operator} ${right}`);
const calls = (operands: string, names: string) =>
  names.split(' ').map((name) => `Math.${name}(${operands})`);
const casts = (operand: string, types: string) => types.split(' ').map((type) => `(${type}) ${operand}`);

const EXPRESSIONS = {
  long: [
    ...[
      ['a', 'b'],
      ['p', 'q'],
    ].flatMap(([left, right]) => [
      ...binary(left, right, '+ - * & | ^ << >> >>>'),
      ...binary(left, right, '/ %').map((division) => `${right} == 0 ? 0 : ${division}`),
      ...calls(`${left}, ${right}`, 'min max'),
      `Math.abs(${left})`,
      `-${left}`,
      `~${left}`,
      `${left} + 1 > ${left} ? 1 : 0`,
    ]),
    ...['x', 'f', 'p'].flatMap((operand) => casts(operand, 'byte short char int long')),
    ...binary('x', 'y', '< <= == !=').map((comparison) => `${comparison} ? 1 : 0`),
    'Math.round(x)',
  ],
  double: [
    ...[
      ['x', 'y'],
      ['f', 'g'],
    ].flatMap(([left, right]) => [
      ...binary(left, right, '+ - * / %'),
      ...calls(`${left}, ${right}`, 'min max'),
      `Math.abs(${left})`,
      `Math.signum(${left})`,
      `${left} * ${right} + 0.1f`,
    ]),
    ...['p', 'a'].flatMap((operand) => casts(operand, 'float double')),
    ...calls('x', 'sqrt floor ceil rint'),
    'RandomFill.at(p, q)',
  ],
};
const TRANSCENDENTAL = [
  ...calls('x + j', 'sin cos tan asin acos atan exp expm1 log log10 log1p cbrt sinh cosh tanh'),
  ...calls('x, y', 'pow atan2'),
];

function results(backend: 'js' | 'native', type: string, expressions: readonly string[]) {
  const lab = new Lab(
    { backend },
    VALUES,
    placed('out', [14, 14, expressions.length], '(block i), (cyclic j)', type),
  );
  const stores = expressions.map((expression, k) => `out[i,j,${k}] = ${expression};`);
  const { loops, notes } = lab.run(`foreach (i :- 0:n, j :- 0:n) { ${OPERANDS} ${stores.join(' ')} }`);
  const { data } = lab.session.evaluator.variables().get('out')!.array!;
  const values = expressions.map((expression, k) => [
    expression,
    Array.from({ length: 196 }, (_, at) => data.peek([Math.floor(at / 14), at % 14, k], 0)),
  ]);
  return { loops, notes, values };
}

describeWith(['cc'], 'the two tiers agree', () => {
  test.each(Object.entries(EXPRESSIONS))('on %s results', (type, expressions) => {
    const native = results('native', type, expressions);
    expect([native.loops.native, native.notes]).toEqual([1, []]);
    expect(native.values).toEqual(results('js', type, expressions).values);
  });

  test('on transcendental functions, or else the loop says why it stays in JavaScript', () => {
    const native = results('native', 'double', TRANSCENDENTAL);
    expect(native.loops.native + native.notes.length).toBe(1);
    expect(native.values).toEqual(results('js', 'double', TRANSCENDENTAL).values);
  });

  test('on the rounding of sums, whatever the switches', () => {
    const sum = 'double s = 0; foreach (i :- 0:300, j :- 0:299) s += A[i,j] * B[j+1,i]; s';
    const arrays = `${placed('A', [300, 300], '(cyclic i 7), (cyclic j 3)')}${placed('B', [300, 300], '(block i)')} RandomFill.fill(A, 1); RandomFill.fill(B, 2);`;
    const setups = [
      { backend: 'native' },
      { backend: 'js' },
      { off: ['owner-selection', 'duplicate-removal'] },
    ] as const;
    expect(new Set(setups.map((setup) => new Lab(setup, arrays).run(sum).output)).size).toBe(1);
  });
});

test('without a compiler, the native backend says so once and runs JavaScript', ({ onTestFinished }) => {
  const { CC } = process.env;
  onTestFinished(() => void (CC === undefined ? delete process.env.CC : (process.env.CC = CC)));
  process.env.CC = 'no-such-compiler';
  const { output, loops, notes } = new Lab({ backend: 'native' }, placed('A', 8, '(block i)')).run(
    'A[:] = 2; A[:] *= 3; A[7]',
  );
  expect([output, loops.js, notes]).toEqual([
    '6.0',
    2,
    [expect.stringContaining('no C compiler named no-such-compiler')],
  ]);
});
