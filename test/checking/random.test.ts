import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { upTo } from '../../runtime/layout/integer.ts';
import { placed } from '../placement/lab.ts';
import { MATRICES, RandomProgram, SCALARS, VECTORS } from '../placement/random-programs.ts';
import { Notebook } from './notebook.ts';

/** `SEEDS=1000:2000` searches further. */
const seedsUpTo = (usual: number) => {
  const [first, end] = (process.env.SEEDS ?? `1:${usual}`).split(':').map(Number);
  return upTo(end).slice(first);
};

const ITERATIONS = 4;
const LENGTH = 24;

/** How an iteration uses a place: `read`, `write`, or the operator of an accumulation. */
type Use = { place: string; how: string };

/** Statements whose uses are known without running them. */
function randomStatement(below: (bound: number) => number): { text: string; uses(i: number): Use[] } {
  const location = () => {
    const [scale, offset, divisor] = [
      below(4) + (below(3) > 0 ? 1 : 0),
      below(LENGTH),
      below(8) === 0 ? 2 : 1,
    ];
    const subscript = `(${scale}*i + ${offset})/${divisor} % ${LENGTH}`;
    const at = (i: number) => Math.floor((scale * i + offset) / divisor) % LENGTH;
    const [name, array] = [
      ['a', 'a'],
      ['alias', 'a'],
      ['b', 'b'],
      ['boxes', 'boxes'],
    ][below(4)];
    const field = array === 'boxes' ? '.n' : '';
    return {
      name,
      subscript,
      text: `${name}[${subscript}]${field}`,
      place: (i: number) => `${array}[${at(i)}]${field}`,
      isElement: !field,
    };
  };
  const [target, source, parity] = [location(), location(), below(5)];
  const operator = target.isElement ? ['', '', '+', '^'][below(4)] : '';
  const value = source.isElement && below(2) ? `get(${source.name}, ${source.subscript})` : source.text;
  const assignment =
    target.isElement && !operator && below(2)
      ? `put(${target.name}, ${target.subscript}, ${value});`
      : `${target.text} ${operator}= ${value};`;
  return {
    text: parity < 2 ? `if (i % 2 == ${parity}) ${assignment}` : assignment,
    uses: (i) =>
      parity < 2 && i % 2 !== parity
        ? []
        : [
            { place: source.place(i), how: 'read' },
            { place: target.place(i), how: operator || 'write' },
          ],
  };
}

test('a race is reported just if two iterations conflict, and the pair that is named does', async () => {
  const notebook =
    new Notebook(`${placed('a', LENGTH, '(cyclic i)', 'int')} int[] alias = a, b = new int[${LENGTH}];
    class Box { int n; } Box[] boxes = new Box[${LENGTH}]; for (k :- 0:${LENGTH}) boxes[k] = new Box();
    int get(int[] from, int k) { return from[k]; } void put(int[] into, int k, int v) { into[k] = v; }`);
  const seeds = seedsUpTo(200);
  let racy = 0;
  for (const seed of seeds) {
    await setImmediate();
    let state = seed * 7919;
    const below = (bound: number) => (state = (state * 48271) % 2147483647) % bound;
    const statements = upTo(1 + below(3)).map(() => randomStatement(below));
    const uses = upTo(ITERATIONS).map((i) => statements.flatMap((statement) => statement.uses(i)));
    const conflicts = upTo(ITERATIONS).flatMap((later) =>
      upTo(later).flatMap((earlier) =>
        uses[earlier]
          .filter((one) =>
            uses[later].some(({ place, how }) => place === one.place && (how !== one.how || how === 'write')),
          )
          .map(({ place }) => `${place} ${earlier} ${later}`),
      ),
    );
    const code = `for (k :- 0:${LENGTH}) { a[k] = 3*k; b[k] = k*k; boxes[k].n = -k; }
      foreach (i :- 0:${ITERATIONS}) { ${statements.map(({ text }) => text).join(' ')} }`;
    const { findings } = notebook.check(code, 'orders=1');
    expect(findings.length > 0, code).toBe(conflicts.length > 0);
    for (const { kind, place, accesses } of findings.filter((each) => each.kind !== 'order')) {
      expect(kind, code).toBe('race');
      expect(conflicts, code).toContain(
        `${place.replace('alias', 'a')} ${accesses!.map(({ iteration }) => iteration).join(' ')}`,
      );
    }
    racy += Number(conflicts.length > 0);
  }
  expect(Math.min(racy, seeds.length - racy)).toBeGreaterThan(seeds.length / 5);
}, 3_600_000);

test('random programs end as they do unchecked, and no order tells without a race or an exception', async () => {
  const printing = [
    ...VECTORS.map((name) => `for (i :- 0:${name}.length) __print(1, ${name}[i], " ");`),
    ...MATRICES.map((name) => `for (v :- :${name}.getSize()) __print(1, ${name}@v, " ");`),
    `__print(1, ${SCALARS.join(', " ", ')});`,
  ].join('\n');
  const kinds = new Set<string>();
  for (const seed of seedsUpTo(11)) {
    await setImmediate();
    const program = new RandomProgram(seed);
    const { processors, off } = program.setup();
    const settings = { processors: `${processors}`.split('x').map(Number), disabled: [...off!] };
    const declarations = program.declarations().placed;
    const [checked, plain] = [new Notebook(declarations, settings), new Notebook(declarations, settings)];
    for (const code of upTo(6).map(() => program.cell().parallel)) {
      const [found, ordinary] = [checked.check(code, 'orders=2'), plain.run(`\n${code}`)];
      const context = `seed ${seed}\n${code}\n${found.messages.join('\n')}`;
      expect(found.report.traffic, context).toEqual(ordinary.report.traffic);
      expect(checked.run(printing).report.stdout, context).toBe(plain.run(printing).report.stdout);
      expect(found.kinds, context).not.toContain('processors');
      if (!ordinary.error && !found.kinds.includes('race'))
        expect(found.kinds, context).not.toContain('order');
      for (const kind of found.kinds) kinds.add(kind);
    }
  }
  expect([...kinds]).toEqual(expect.arrayContaining(['race', 'order', 'forall']));
}, 3_600_000);
