import fc from 'fast-check';
import { expect, test } from 'vitest';
import { upTo } from '../../runtime/layout/integer.ts';
import { gatheredPlanes } from '../../runtime/array/view.ts';
import { checkPrediction, predictionOf } from '../explain/predictions.ts';
import { Lab } from '../placement/lab.ts';
import { MATRICES, RandomProgram, SCALARS, VECTORS } from '../placement/random-programs.ts';
import { DiskLab, EXCHANGES, outOfCore } from './support.ts';

const N = 12;
const GRID = [2, 3];

const cut = fc.record({
  block: fc.constantFrom(undefined, 1, 2, 5),
  width: fc.constantFrom(undefined, 1, 2, 3, 4),
});
const array = fc.tuple(cut, cut);
type Cuts = typeof array extends fc.Arbitrary<infer T> ? T : never;

const load = fc.record({
  form: fc.constantFrom('shift', 'shift', 'transpose', 'reverse', 'row', 'gather', 'guarded'),
  di: fc.integer({ min: -2, max: 2 }),
  dj: fc.integer({ min: -2, max: 2 }),
});
type Load = typeof load extends fc.Arbitrary<infer T> ? T : never;

const scattered = (x: number) => (5 * x + 3) % N;

function textOf({ form, di, dj }: Load): string {
  const [i, j] = [`i+${di}`, `j+${dj}`];
  return {
    shift: `a[${i}, ${j}]`,
    transpose: `a[${j}, ${i}]`,
    reverse: `a[${N - 1}-(${i}), j]`,
    row: `a[${di + 2}, ${j}]`,
    gather: `a[p[i], ${j}]`,
    guarded: `((i+j) % 3 == 0 ? a[${i}, ${j}] : 0)`,
  }[form];
}

function elementOf({ form, di, dj }: Load, i: number, j: number): number[] | undefined {
  return {
    shift: [i + di, j + dj],
    transpose: [j + dj, i + di],
    reverse: [N - 1 - i - di, j],
    row: [di + 2, j + dj],
    gather: [scattered(i), j + dj],
    guarded: (i + j) % 3 === 0 ? [i + di, j + dj] : undefined,
  }[form];
}

function declare(name: string, cuts: Cuts): string {
  const axes = cuts.map(({ block }, d) => (block ? `(cyclic ${'ij'[d]} ${block})` : `(block ${'ij'[d]})`));
  return outOfCore(name, [N, N], axes.join(), `(${cuts.map(({ width }) => width ?? '_').join(' ')})`);
}

const coordinate = (cuts: Cuts, d: number, x: number) =>
  Math.floor(x / (cuts[d].block ?? N / GRID[d])) % GRID[d];
const ownerOf = (cuts: Cuts, [i, j]: number[]) => coordinate(cuts, 0, i) * GRID[1] + coordinate(cuts, 1, j);

function slabAlong(cuts: Cuts, d: number, x: number): number {
  const before = upTo(x).filter((y) => coordinate(cuts, d, y) === coordinate(cuts, d, x));
  return Math.floor(before.length / (cuts[d].width ?? N));
}

/** Visits every iteration of `b[i,j] = …`, and counts as the manual says. */
function enumerate(
  a: Cuts,
  b: Cuts,
  loads: readonly Load[],
  rows: number[],
  columns: number[],
  exchange: string,
) {
  const steps = upTo(6).map(() => new Map<string, { written: number; bySender: Set<string>[] }>());
  for (const i of rows) {
    for (const j of columns) {
      const [own, key] = [steps[ownerOf(b, [i, j])], `${slabAlong(b, 0, i)} ${slabAlong(b, 1, j)}`];
      if (!own.has(key)) own.set(key, { written: 0, bySender: upTo(6).map(() => new Set()) });
      own.get(key)!.written++;
      for (const element of loads.map((each) => elementOf(each, i, j)))
        if (element) own.get(key)!.bySender[ownerOf(a, element)].add(`${element}`);
    }
  }
  const counts = { reads: [0, 0], writes: [0, 0], messages: [0, 0], peak: 0 };
  const count = (kind: 'reads' | 'writes' | 'messages', elements: number) => {
    counts[kind] = [counts[kind][0] + Math.sign(elements), counts[kind][1] + elements];
  };
  const inOrder = steps.map((own) => [...own.values()]);
  for (const [processor, own] of inOrder.entries()) {
    const others = upTo(6).filter((other) => other !== processor);
    for (const [k, { written, bySender }] of own.entries()) {
      const needed = bySender.reduce((total, { size }) => total + size, 0);
      counts.peak = Math.max(counts.peak, needed + written);
      count('writes', written);
      count('reads', exchange === 'whole-share' ? needed : bySender[processor].size);
      for (const sender of others) {
        if (exchange === 'direct') count('reads', bySender[sender].size);
        if (exchange !== 'per-slab') continue;
        count('messages', bySender[sender].size);
        count(
          'reads',
          [...bySender[sender]].filter((x) => !inOrder[sender][k]?.bySender[sender].has(x)).length,
        );
      }
    }
    for (const sender of exchange === 'whole-share' ? others : []) {
      const { size } = new Set(own.flatMap(({ bySender }) => [...bySender[sender]]));
      for (const kind of ['reads', 'messages', 'writes'] as const) count(kind, size);
    }
  }
  return counts;
}

test('the counts of random loops are those of enumeration', () => {
  const lab = new DiskLab({}, `int[] p = {${upTo(N).map(scattered)}};`);
  const stride = fc.integer({ min: 1, max: 3 });
  const loads = fc.array(load, { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(array, array, loads, stride, stride, (a, b, loads, si, sj) => {
      const [rows, columns] = [si, sj].map((step) =>
        upTo(N - 2).filter((x) => x >= 2 && (x - 2) % step === 0),
      );
      const loop = `foreach (i :- 2:${N - 2}:${si}, j :- 2:${N - 2}:${sj}) b[i,j] = ${loads.map(textOf).join(' + ')};`;
      for (const exchange of ['whole-share', 'per-slab', 'direct'] as const) {
        lab.configure({ processors: GRID.join('x'), off: ['owner-selection'], exchange });
        const counts = lab.io(declare('a', a) + declare('b', b) + loop);
        expect(counts, exchange).toEqual(enumerate(a, b, loads, rows, columns, exchange));
      }
    }),
    { seed: 1, numRuns: 30 },
  );
});

test('sequential code pages as a cache of the slabs that were used last', () => {
  const lab = new DiskLab({});
  const accesses = fc.array(fc.tuple(fc.nat(N - 1), fc.nat(N - 1), fc.boolean()), {
    minLength: 1,
    maxLength: 40,
    size: 'max',
  });
  fc.assert(
    fc.property(array, accesses, fc.integer({ min: 4, max: 18 }), (cuts, accesses, room) => {
      const slabOf = ([i, j]: number[]) =>
        `${ownerOf(cuts, [i, j])} ${slabAlong(cuts, 0, i)} ${slabAlong(cuts, 1, j)}`;
      const slabs = upTo(N * N).map((at) => slabOf([Math.floor(at / N), at % N]));
      const sizeOf = (slab: string) => slabs.filter((each) => each === slab).length;
      const budget = Math.max(...slabs.map(sizeOf), room);
      const expected = { reads: [0, 0], writes: [0, 0], peak: 0 };
      const count = (kind: 'reads' | 'writes', slab: string) =>
        (expected[kind] = [expected[kind][0] + 1, expected[kind][1] + sizeOf(slab)]);
      const [caches, changed] = [upTo(6).map((): string[] => []), new Set<string>()];
      for (const [i, j, writes] of accesses) {
        const [slab, cache] = [slabOf([i, j]), caches[ownerOf(cuts, [i, j])]];
        const used = () => cache.reduce((total, each) => total + sizeOf(each), 0);
        if (cache.includes(slab)) cache.splice(cache.indexOf(slab), 1);
        else count('reads', slab);
        cache.push(slab);
        while (used() > budget) {
          const oldest = cache.shift()!;
          if (changed.delete(oldest)) count('writes', oldest);
        }
        if (writes) changed.add(slab);
        expected.peak = Math.max(expected.peak, used());
      }
      for (const slab of changed) count('writes', slab);

      lab.configure({ processors: GRID.join('x') });
      lab.session.machine.settings.memory = 8 * budget;
      const code = accesses.map(([i, j, writes]) => (writes ? `a[${i},${j}] = 1;` : `x += a[${i},${j}];`));
      expect(lab.io(`${declare('a', cuts)} double x = 0; ${code.join(' ')}`)).toMatchObject(expected);
    }),
    { seed: 2, numRuns: 20 },
  );
});

/** `SEEDS=1000:2000` searches further. */
const [FIRST_SEED, END_SEED] = (process.env.SEEDS ?? '1:5').split(':').map(Number);

function resultOf({ session }: Lab, code: string) {
  const { outcome } = session.runCell(code);
  const variables = session.evaluator.variables();
  const arrays = [...VECTORS, ...MATRICES].map((name) => gatheredPlanes(variables.get(name)!.array!.data));
  const state = [outcome?.status, arrays, SCALARS.map((name) => variables.get(name)!.text())];
  return { outcome, state, ...session.machine.closeCell() };
}

test.each(upTo(END_SEED).slice(FIRST_SEED))(
  'slabs change no value of random program %i, nor the messages of a whole share',
  (seed) => {
    const program = new RandomProgram(seed);
    const [setup, { placed }] = [program.setup(), program.declarations()];
    let count = seed;
    const cut = placed.replace(/(on=\(lambda \((i(?: j)?)\).*?) \$>/g, (_, on: string, indices: string) => {
      const widths = indices.replace(/\w/g, () => ['1', '2', '_', '3', '5'][count++ % 5]);
      return `${on}, slabs=(${widths}) $>`;
    });
    const exchange = EXCHANGES[seed % 4];
    const [inMemory, onDisk] = [new Lab(setup, placed), new Lab({ ...setup, exchange, prefetch: 'on' }, cut)];
    let reads = 0;
    for (let cell = 0; cell < 6; cell++) {
      const { parallel } = program.cell();
      const code = cell % 3 === 2 ? `<$ incore $> { ${parallel} }` : parallel;
      const prediction = predictionOf(onDisk, code);
      const [expected, found] = [resultOf(inMemory, code), resultOf(onDisk, code)];
      expect(found.state, code).toEqual(expected.state);
      if (exchange === 'whole-share') expect(found.traffic, code).toEqual(expected.traffic);
      checkPrediction(prediction, found, code);
      expect(Number.isFinite(found.time.seconds)).toBe(true);
      reads += found.disk?.reads ?? 0;
    }
    expect(reads).toBeGreaterThan(0);
  },
);
