/** Whatever is done through a view must come to what brute force does with a copy of the elements. */
import { expect, test } from 'vitest';
import type { SparArray } from '../../runtime/array/spar-array.ts';
import { product, unravel, upTo } from '../../runtime/layout/integer.ts';
import { predictAndRun } from '../explain/predictions.ts';
import { Lab, placed } from '../placement/lab.ts';
import { indicesOf, RandomViews } from './random-views.ts';

const [FIRST, END] = (process.env.SEEDS ?? '0:30').split(':').map(Number);
const lab = new Lab();

function arrayNamed(name: string): SparArray {
  return lab.session.evaluator.variables().get(name)!.array!.data;
}

function valuesOf(name: string): unknown[] {
  const array = arrayNamed(name);
  return indicesOf(array.shape).map((index) => array.peek(index, 0));
}

function holdersIn(name: string): number[][] {
  const { layout } = lab.session.machine.geometryOf(arrayNamed(name));
  return indicesOf(layout.shape).map((index) => layout.holdersOf(index));
}

test.each(upTo(END).slice(FIRST))('seed %i', (seed) => {
  const random = new RandomViews(seed);
  const baseShape = random.pick([[24], [17], [6, 8], [5, 5], [3, 4, 5]]);
  const { text, shape, cells, isPlain } = random.chain('a', baseShape, 1 + random.below(3));
  const isPlaced = random.below(5) > 0;
  const base = upTo(product(baseShape)).map((position) => 100 + position);
  const names = ['i', 'j', 'k'].slice(0, shape.length);
  const [at, all] = [names.join(), shape.map(() => ':')];
  const loop = (body: string) => `foreach (${names.map((name, d) => `${name} :- 0:${shape[d]}`)}) ${body}`;
  const run = (code: string) => predictAndRun(lab, code);

  lab.configure({ processors: random.pick([2, 3, 4, 6]), off: ['owner-selection'] });
  lab.run(`
    ${isPlaced ? placed('a', baseShape, random.axes(baseShape.length), 'int') : `var a = new int[${baseShape}];`}
    ${placed('c', shape, random.axes(shape.length), 'int')}
    int count = 100; for (p :- :a.getSize()) a@p = count++;`);
  expect(run(`var v = ${text};`).isExact, text).toBe(true);
  const holders = holdersIn('a');
  expect(holdersIn('v'), text).toEqual(cells.map((cell) => holders[cell]));

  const reading = run(loop(`c[${at}] = v[${at}];`));
  const fetched = holdersIn('c').flatMap((readers, k) =>
    readers.filter((reader) => !holders[cells[k]].includes(reader)).map((reader) => `${cells[k]} ${reader}`),
  );
  expect(valuesOf('c'), text).toEqual(cells.map((cell) => base[cell]));
  expect([reading.isExact, reading.actual.elements], text).toEqual([true, new Set(fetched).size]);
  expect(lab.run(loop(`c[${at}] = v[${at}];`)).loops.js, text).toBe(1);

  lab.configure({ processors: random.pick([1, 4, 5]) });
  const update = lab.run(loop(`v[${at}] += 1000 * (i + 1);`));
  for (const [k, cell] of cells.entries()) base[cell] += 1000 * (unravel(k, shape, [])[0] + 1);
  expect(valuesOf('a'), text).toEqual(base);
  if (isPlain && isPlaced) expect([update.loops.js, update.traffic.messages], text).toEqual([1, 0]);

  run(`v[${all}] = v.reversed()[${all}] + 1;`);
  const old = cells.map((cell) => base[cell]).reverse();
  cells.forEach((cell, k) => (base[cell] = old[k] + 1));
  expect(valuesOf('a'), text).toEqual(base);

  const row = cells.length / shape[0];
  run(loop(`c[${at}] = i > 0 ? v[${names.with(0, 'i-1')}] : v[${names.with(0, `i*i % ${shape[0]}`)}];`));
  expect(valuesOf('c'), text).toEqual(cells.map((_, k) => base[cells[k < row ? k : k - row]]));

  // These leave the view, and mostly not its base.
  const beyond = random.pick(['i+1', 'i*i+i+1']);
  const failing = loop(`${random.pick(['', 'if (i >= 0)'])} c[${at}] = v[${names.with(0, beyond)}];`);
  expect(() => lab.run(failing), text).toThrow(/ArrayIndexOutOfBounds.*(length|shape)/);

  run('var copy = v.clone(); copy@(v.getSize() - 1) += 1;');
  expect(valuesOf('copy').slice(0, -1), text).toEqual(cells.slice(0, -1).map((cell) => base[cell]));
  expect(valuesOf('a'), text).toEqual(base);
  if (isPlain) expect(holdersIn('copy'), text).toEqual(holdersIn('v'));
});
