/** Random affine loops, with their values and messages worked out element by element. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { combinations, mod, ravel, upTo } from '../../runtime/layout/integer.ts';
import type { Backend } from '../../runtime/settings.ts';
import { describeWith } from '../support/outside.ts';
import { Lab } from './lab.ts';

const GRID = [2, 3];
const EXTENT = 19;
const INDICES = ['i', 'j'];

interface Term {
  readonly index: number;
  readonly scale: number;
  readonly offset: number;
}

type Axis = 'all' | number | (Term & { readonly kind: 'block' | 'cyclic'; readonly size: number });

const between = (min: number, max: number) => fc.integer({ min, max });
const indexedAxis = (index: number) =>
  fc.record({
    kind: fc.constantFrom('block' as const, 'cyclic' as const),
    index: fc.constant(index),
    scale: fc.constantFrom(1, 1, 1, 2, -1),
    offset: between(-3, 20),
    size: between(1, 9),
  });
const axis = (index: number): fc.Arbitrary<Axis> =>
  fc.oneof(
    { arbitrary: indexedAxis(index), weight: 4 },
    { arbitrary: fc.constantFrom<Axis>('all', 0, 1), weight: 1 },
  );
const placement = fc.oneof(
  fc.tuple(axis(0)),
  fc.tuple(axis(1)),
  fc.tuple(axis(0), axis(1)),
  fc.tuple(axis(1), axis(0)),
);
/** In bounds for indices below 9. */
const subscript = (index: number, ...scales: number[]) =>
  fc
    .tuple(fc.constantFrom(...scales), between(0, 2))
    .map(([scale, shift]): Term => ({ index, scale, offset: shift + (scale < 0 ? -8 * scale : 0) }));
const subscripts = (...scales: number[]) =>
  fc
    .tuple(subscript(0, ...scales), subscript(1, ...scales), fc.boolean())
    .map(([a, b, swaps]) => (swaps ? [b, a] : [a, b]));
const range = fc.record({ low: between(0, 2), high: between(2, 9), step: fc.constantFrom(1, 1, 2, 3) });
const loops = fc.record({
  layouts: fc.tuple(placement, placement, placement),
  ranges: fc.tuple(range, range),
  target: subscripts(1, 1, 2, -1),
  operands: fc.array(fc.record({ array: between(1, 2), at: subscripts(1, 1, 2, -1, -2, 0) }), {
    minLength: 1,
    maxLength: 4,
  }),
  on: fc.option(placement, { freq: 2, nil: undefined }),
});

type Loop = typeof loops extends fc.Arbitrary<infer T> ? T : never;

const valueOf = ({ index, scale, offset }: Term, point: readonly number[]) => scale * point[index] + offset;
const initial = (array: number, [row, column]: readonly number[]) => array + 3 * row + 100 * column;

/** The holders of a point, and the one that sends it to a processor. */
function holding(axes: readonly Axis[], point: readonly number[]) {
  const grid = axes.length === 1 ? [GRID[0] * GRID[1]] : GRID;
  const coordinates = axes.map((each, k) => {
    if (typeof each !== 'object') return each === 'all' ? upTo(grid[k]) : [each];
    const block = Math.floor(valueOf(each, point) / each.size);
    return [each.kind === 'cyclic' ? mod(block, grid[k]) : Math.min(grid[k] - 1, Math.max(0, block))];
  });
  const own = (processor: number) => combinations(grid.map(upTo))[processor];
  return {
    holders: combinations(coordinates).map((at) => ravel(at, grid)),
    senderTo: (processor: number) =>
      ravel(
        coordinates.map((options, k) => (axes[k] === 'all' ? own(processor)[k] : options[0])),
        grid,
      ),
  };
}

function enumerate({ layouts, ranges, target, operands, on }: Loop) {
  const values = combinations([upTo(EXTENT), upTo(EXTENT)]).map((index) => initial(0, index));
  const messages = new Map<string, Set<string>>();
  const send = (phase: string, from: number, to: number, element: string) =>
    from === to ||
    messages.set(
      `${from}>${to} ${phase}`,
      (messages.get(`${from}>${to} ${phase}`) ?? new Set<string>()).add(element),
    );
  let reads = 0;
  for (const point of combinations(
    ranges.map(({ low, high, step }) => upTo(high).filter((x) => x >= low && (x - low) % step === 0)),
  )) {
    const written = target.map((term) => valueOf(term, point));
    const workers = on ? holding(on, point) : holding(layouts[0], written);
    values[ravel(written, [EXTENT, EXTENT])] = operands.reduce((sum, { array, at }) => {
      const index = at.map((term) => valueOf(term, point));
      for (const worker of workers.holders) {
        const sender = holding(layouts[array], index).senderTo(worker);
        send('fetch', sender, worker, `${array} ${index}`);
        if (sender !== worker) reads++;
      }
      return 2 * sum + initial(array, index);
    }, 0);
    for (const holder of holding(layouts[0], written).holders)
      send('write', workers.senderTo(holder), holder, `${written}`);
  }
  const pairs: Record<string, number[]> = {};
  for (const [key, elements] of messages) {
    const [count, bytes] = pairs[key.split(' ')[0]] ?? [0, 0];
    pairs[key.split(' ')[0]] = [count + 1, bytes + 4 * elements.size];
  }
  return { values, pairs, reads };
}

function termText({ index, scale, offset }: Term, prefix = ''): string {
  return `${offset < 0 ? `0${offset}` : offset}${scale < 0 ? '-' : '+'}${Math.abs(scale)}*${prefix}${INDICES[index]}`;
}

function placementText(axes: readonly Axis[], prefix = ''): string {
  const axisText = (each: Axis) =>
    typeof each === 'object'
      ? `(${each.kind} ${termText(each, prefix)} ${each.size})`
      : each === 'all'
        ? '_all'
        : each;
  return `P[${axes.map(axisText).join(', ')}]`;
}

function runLoop(lab: Lab, { layouts, ranges, target, operands, on }: Loop) {
  const declarations = layouts.map(
    (axes, k) =>
      `int[*,*] <$ on=(lambda (i j) ${placementText(axes)}) $> A${k} = new int[${EXTENT},${EXTENT}]; fill(A${k}, ${k});`,
  );
  expect(lab.traffic(declarations.join('\n')).messages).toBe(0);
  const element = (array: number, terms: readonly Term[]) =>
    `A${array}[${terms.map((term) => termText(term))}]`;
  const head = ranges.map(({ low, high, step }, k) => `${INDICES[k]} :- ${low}:${high}:${step}`);
  const value = operands.reduce((sum, { array, at }) => `2*(${sum}) + ${element(array, at)}`, '0');
  const { traffic, loops } = lab.run(
    `foreach (${head}) ${on ? `<$ on=${placementText(on, '@')} $>` : ''} ${element(0, target)} = ${value};`,
  );
  const array = lab.session.evaluator.variables().get('A0')!.array!.data;
  return {
    traffic,
    loops,
    values: combinations([upTo(EXTENT), upTo(EXTENT)]).map((index) => array.peek(index, 0)),
  };
}

function check(backend: Backend, selectsOwners: boolean, numRuns: number): void {
  const fill =
    'void fill(int[*,*] a, int salt) { foreach (v :- :a.getSize()) a@v = salt + 3*v[0] + 100*v[1]; }';
  const lab = new Lab(
    { processors: GRID.join('x'), backend, off: selectsOwners ? [] : ['owner-selection'] },
    fill,
  );
  fc.assert(
    fc.property(loops, (loop) => {
      const expected = enumerate(loop);
      const { traffic, values, loops } = runLoop(lab, loop);
      expect(values).toEqual(expected.values);
      expect(loops).toMatchObject({ general: 0, sequential: 0, [backend === 'js' ? 'native' : 'js']: 0 });
      if (selectsOwners && !loop.on) {
        expect(traffic.bytes).toBeLessThanOrEqual(
          Object.values(expected.pairs).reduce((sum, [, bytes]) => sum + bytes, 0),
        );
        return;
      }
      const pairs = traffic.pairs.map(({ from, to, messages, bytes }) => [
        `${from}>${to}`,
        [messages, bytes],
      ]);
      expect(Object.fromEntries(pairs)).toEqual(expected.pairs);
      expect(traffic.remoteReads).toBe(expected.reads);
    }),
    { seed: 7, numRuns },
  );
}

test('owner-computes sends just what enumeration finds', () => check('js', false, 150));

test('owner selection gives the same values in no more bytes', () => check('js', true, 150));

describeWith(['cc'], 'the native tier', () => {
  test('sends and computes the same', () => check('native', false, 15));
});
