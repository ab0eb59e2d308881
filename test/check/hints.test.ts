import { expect, it } from 'vitest';
import { Cells } from './support.ts';

const cells = new Cells();
cells.enter('double[*,*] a = new double[16,8];');
const aligned = (subscripts: string) => `double[] <$ on=(lambda (j) @a[${subscripts}]) $> v = new double[6];`;

it.each([
  ['a.shape', 'a.getSize()'],
  ['a.size', 'a.length'],
  ['a.T', 'a.transposed()'],
  ['a.copy()', 'a.clone()'],
  ['a.sum()', 'Collectives.reduce(a, "+")'],
  ['a.max()', 'Collectives.reduce(a, "max")'],
  ['a.mean()', 'Collectives.reduce(a, "+") / (double) a.length'],
  ['np.zeros(3)', 'new double[4,6]'],
])("NumPy's %s is answered with %s, which compiles", (wrong, right) => {
  expect(cells.enter(wrong)).toEqual([expect.stringContaining(`write ${right}`)]);
  expect(cells.enter(right)).toEqual([]);
});

it.each([
  ['a.lenght', "did you mean 'length'?"],
  ['Math.sqrt(a)', 'a[:,:] stands for each in turn'],
  ['Plot.plot(a);', 'line, scatter, histogram and image'],
  [
    aligned('2*j, :'),
    'a subscript of a cannot be a range; for a copy beside every index of that dimension, write _all',
  ],
  [aligned('2*j, i'), 'the lambda names only j; _all stands for every index'],
])('%s has a hint', (code, hint) => {
  expect(cells.enter(code)).toEqual([expect.stringContaining(hint)]);
});
