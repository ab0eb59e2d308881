/** Random calls on random layouts, against their definitions applied element by element. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { combinations, mod, upTo } from '../../runtime/layout/integer.ts';
import { predictAndRun } from '../explain/predictions.ts';
import { Lab, matrixOf } from '../placement/lab.ts';

type Index = number[];
/** A number in `0:count`. */
type Draw = (count: number) => number;

const GRID = [2, 3];
const PROCESSORS = 6;

/** An array whose holders are worked out here, from the definition of its pragma. */
class Subject {
  readonly declaration: string;
  private readonly axes;

  constructor(
    readonly name: string,
    readonly shape: Index,
    draw: Draw,
    type = 'int',
  ) {
    const ghosts = shape.map((extent) => (extent > 2 ? draw(2) : 0));
    const isPlaced = draw(8) > 0;
    this.axes = GRID.map((extent) => {
      const low = isPlaced && draw(3) === 0 ? draw(extent) : 0;
      const count = isPlaced && draw(4) === 0 ? 1 + draw(extent - low) : extent - low;
      const d = draw(shape.length);
      const [size, pin] = [Math.ceil((shape[d] - 2 * ghosts[d]) / count), draw(count)];
      const rules: [string, (x: number) => number | undefined][] = [
        ['_all', () => undefined],
        [`${pin}`, () => pin],
        [`(block x${d})`, (x) => Math.max(0, Math.min(count - 1, Math.floor(x / size)))],
        [`(cyclic x${d})`, (x) => mod(x, count)],
        [`(cyclic 1-x${d} 2)`, (x) => mod(Math.floor((1 - x) / 2), count)],
        [`(x${d}*x${d}) % ${count}`, (x) => (x + ghosts[d]) ** 2 % count],
      ];
      const [text, rule] = rules[isPlaced ? draw(rules.length) : 0];
      return { low, count, text, coordinateOf: (index: Index) => rule(index[d] - ghosts[d]) };
    });
    const parameters = ghosts.map((width, d) => `(ghost x${d} ${width})`).join(' ');
    const subset = this.axes.map(({ low, count }) => `${low}:${low + count}`);
    const pragma = `<$ on=(lambda (${parameters}) P[${subset}][${this.axes.map(({ text }) => text)}]) $>`;
    this.declaration = `${type}[${shape.map(() => '*')}] ${isPlaced ? pragma : ''} ${name} = new ${type}[${shape}];`;
  }

  get indices(): Index[] {
    return combinations(this.shape.map(upTo));
  }

  /** The holder that has the receiver's coordinate on each replicated axis, if the receiver is in the subset. */
  sender(index: Index, receiver: number): number {
    const place = [Math.floor(receiver / GRID[1]), receiver % GRID[1]].map((at, k) => at - this.axes[k].low);
    const isInside = place.every((at, k) => at >= 0 && at < this.axes[k].count);
    const [row, column] = this.axes.map(
      ({ low, coordinateOf }, k) => low + (coordinateOf(index) ?? (isInside ? place[k] : 0)),
    );
    return row * GRID[1] + column;
  }
}

/** A call that copies from `a`, to `b` if it has a `shape` for that, with each pair of indices. */
interface Move {
  readonly call: string;
  readonly shape?: Index;
  readonly pairs: (readonly [from: Index, to: Index])[];
}

function randomMove({ shape, indices }: Subject, draw: Draw): Move {
  const axis = draw(shape.length);
  const other = (axis + 1 + draw(Math.max(1, shape.length - 1))) % shape.length;
  const n = shape[axis];
  const [u, v, by, step] = [draw(n), draw(n), draw(15) - 7, 1 + draw(2)];
  const going = (to: (i: number, index: Index) => number | false) =>
    indices.flatMap((index) => {
      const at = to(index[axis], index);
      return at === false ? [] : [[index, index.with(axis, at)] as const];
    });
  const swapped = (index: Index) => index.with(axis, index[other]).with(other, index[axis]);
  const cut = (name: string, along: number, range: string) =>
    `${name}[${shape.map(() => ':').with(along, range)}]`;
  const [count, width] = [Math.ceil((n - u) / step), Math.floor(n / 3)];
  const moves: Move[] = [
    { call: `Collectives.copy(a, ${axis}, ${u}, ${v})`, pairs: going((i) => i === u && v) },
    { call: `Collectives.swap(a, ${axis}, ${u}, ${v})`, pairs: going((i) => (i === u ? v : i === v && u)) },
    {
      call: `Collectives.spread(a, ${axis}, ${u})`,
      pairs: indices.map((index) => [index.with(axis, u), index]),
    },
    { call: `Collectives.shift(a, ${axis}, ${by})`, pairs: going((i) => mod(i + by, n)) },
    {
      call: `Collectives.shift(a, ${axis}, ${by}, false)`,
      pairs: going((i) => mod(i + by, n) === i + by && i + by),
    },
    { call: `Collectives.reflect(a, ${axis})`, pairs: going((i) => n - 1 - i) },
    { call: 'Collectives.scatter(a, b)', shape, pairs: going((i) => i) },
    {
      call: `Collectives.gather(a, b[${shape.map(() => ':').toSpliced(axis, 0, '1')}])`,
      shape: shape.toSpliced(axis, 0, 3),
      pairs: indices.map((index) => [index, index.toSpliced(axis, 0, 1)]),
    },
    {
      call: `Mesh.wrap(a, ${axis}, ${width}, ${width})`,
      pairs: going((i) => (i < width || i >= n - width) && width + mod(i - width, n - 2 * width)).map(
        ([to, from]) => [from, to],
      ),
    },
    {
      call: `Mesh.move(${cut('a', axis, `${u}::${step}`)}.reversed(${axis}).transposed([${swapped(upTo(shape.length))}]),
                       ${cut('b', other, '1::2')})`,
      shape: swapped(shape.with(axis, 2 * count)),
      pairs: going((i) => i >= u && (i - u) % step === 0 && 1 + 2 * (count - 1 - (i - u) / step)).map(
        ([from, to]) => [from, swapped(to)],
      ),
    },
  ];
  const slice = {
    shape: shape.toSpliced(axis, 1),
    pairs: indices
      .filter((index) => index[axis] === u)
      .map((index) => [index, index.toSpliced(axis, 1)] as const),
  };
  const ofHigherRank: Move[] = [
    { call: `Collectives.spread(a, ${axis}, ${u}, b)`, ...slice },
    { call: `Collectives.scatter(${cut('a', axis, `${u}`)}, b)`, ...slice },
    {
      call: `Collectives.transpose(a, ${axis}, ${other}, b)`,
      shape: swapped(shape),
      pairs: indices.map((index) => [index, swapped(index)]),
    },
    {
      call: `Collectives.skew(a, ${axis}, ${other}, ${by}, ${v})`,
      pairs: going((i, index) => mod(i + by * index[other] + v, n)),
    },
  ];
  if (shape.length > 1) moves.push(...ofHigherRank);
  return moves[draw(moves.length)];
}

function forRandomArrays(numRuns: number, check: (lab: Lab, a: Subject, draw: Draw) => void): void {
  const lab = new Lab({ processors: GRID.join('x') });
  const numbers = fc.infiniteStream(fc.noBias(fc.nat()));
  const property = fc.property(numbers, (stream) => {
    const draw: Draw = (count) => stream.next().value % count;
    const shape = upTo(1 + draw(3)).map((_, __, { length }) => 1 + draw([20, 8, 4][length - 1]));
    check(lab, new Subject('a', shape, draw), draw);
  });
  fc.assert(property, { seed: 1992, numRuns });
}

function filled({ name, indices }: Subject, valueAt: (index: Index) => number): string {
  return `{ int[] values = {${indices.map(valueAt)}}; int k = 0; for (v :- :${name}.getSize()) ${name}@v = values[k++]; }`;
}

function printed(lab: Lab, { name }: Subject): string {
  return lab.run(`for (v :- :${name}.getSize()) System.out.print(${name}@v + ";");`).output;
}

test('moves give the values and the messages of their definitions', () => {
  forRandomArrays(150, (lab, a, draw) => {
    const { call, shape, pairs } = randomMove(a, draw);
    const target = shape ? new Subject('b', shape, draw) : a;
    const valueAt = (index: Index) => index.reduce((value, i) => 20 * value + i, 1);
    const setup = a.declaration + (shape ? target.declaration : '') + filled(a, valueAt);
    lab.run(setup);
    const { actual, isExact } = predictAndRun(lab, `${call};`);

    const arrived = new Map(pairs.map(([from, to]) => [`${to}`, valueAt(from)]));
    const values = target.indices.map(
      (index) => `${arrived.get(`${index}`) ?? (shape ? 0 : valueAt(index))};`,
    );
    expect(printed(lab, target), setup + call).toBe(values.join(''));
    const sent = upTo(PROCESSORS).map(() => upTo(PROCESSORS).map(() => new Set<string>()));
    for (const [from, to] of pairs) {
      for (const receiver of upTo(PROCESSORS).filter((each) => target.sender(to, each) === each))
        if (a.sender(from, receiver) !== receiver) sent[a.sender(from, receiver)][receiver].add(`${from}`);
    }
    const matrix = sent.map((row) => row.map(({ size }) => size));
    expect(matrixOf(actual, 4), setup + call).toEqual(matrix);
    expect([actual.messages, isExact]).toEqual([matrix.flat().filter(Boolean).length, true]);
  });
});

const FOLDS: Record<string, (values: number[]) => string> = {
  '+': (values) => `${values.reduce((a, b) => a + b, 0)}`,
  '^': (values) => `${values.reduce((a, b) => a ^ b, 0)}`,
  min: (values) => `${Math.min(2 ** 31 - 1, ...values)}`,
  max: (values) => `[${Math.max(...values)}, ${values.indexOf(Math.max(...values))}]`,
  minabs(values) {
    const at = values.map(Math.abs).indexOf(Math.min(...values.map(Math.abs)));
    return `[${values[at]}, ${at}]`;
  },
};

test('folds give the values of their definitions, and move one partial result for each further holder', () => {
  forRandomArrays(80, (lab, a, draw) => {
    const [axis, operator] = [draw(a.shape.length), Object.keys(FOLDS)[draw(5)]];
    const isSearch = operator === 'max' || operator === 'minabs';
    const low = draw(a.shape[axis]);
    const high = a.shape[axis] - draw(a.shape[axis] - low + (isSearch ? 0 : 1));
    const b = new Subject('b', a.shape.with(axis, 1), draw, isSearch ? '[int, int]' : 'int');
    const values = new Map(a.indices.map((index) => [`${index}`, draw(9) - 4]));
    const setup = a.declaration + b.declaration + filled(a, (index) => values.get(`${index}`)!);
    const section = `a[${a.shape.map(() => ':').with(axis, `${low}:${high}`)}]`;
    const call = `Collectives.${isSearch ? 'search' : 'reduce'}(${section}, ${axis}, "${operator}", b);`;
    lab.run(setup);
    const { actual, isExact } = predictAndRun(lab, call);

    const lineAt = (index: Index) => upTo(high - low).map((k) => index.with(axis, low + k));
    const results = b.indices.map((index) =>
      FOLDS[operator](lineAt(index).map((at) => values.get(`${at}`)!)),
    );
    expect(printed(lab, b), setup + call).toBe(results.map((result) => `${result};`).join(''));
    let elements = 0;
    for (const index of high > low ? b.indices : []) {
      // A tree over the senders, and one from its root to the receivers, for each replica of `a` that serves any.
      const teams = new Map<string, number[]>();
      for (const receiver of upTo(PROCESSORS).filter((each) => b.sender(index, each) === each)) {
        const senders = `${[...new Set(lineAt(index).map((at) => a.sender(at, receiver)))]}`;
        teams.set(senders, [...(teams.get(senders) ?? []), receiver]);
      }
      for (const [key, receivers] of teams) {
        const senders = key.split(',').map(Number);
        elements +=
          senders.length - 1 + receivers.length - Number(receivers.some((each) => senders.includes(each)));
      }
    }
    expect([actual.elements, isExact], setup + call).toEqual([elements, true]);
  });
});
