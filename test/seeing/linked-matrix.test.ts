/** The elements that the chart highlights for each pair, beside those that a walk through the loops finds. */
import fc from 'fast-check';
import * as vega from 'vega';
import { compile } from 'vega-lite';
import { describe, expect, it } from 'vitest';
import { type Output, OUTPUT_BYTES, VEGA_LITE } from '../../kernel/display/output.ts';
import { crossed, expand, range } from '../display/reading.ts';
import { TestNotebook } from '../workspace/notebook.ts';

interface SceneNode {
  readonly name?: string;
  readonly items: readonly SceneNode[];
  readonly datum: { readonly elements: string; readonly count: number };
}

const book = new TestNotebook();
const matrixOf = (code: string) => book.run(code).outputs.findLast(({ data }) => data[VEGA_LITE])!;
const wording = (output: Output) => JSON.stringify(output.data[VEGA_LITE]);

/** `0>1 [2,3]` for each element that a tooltip of the first heatmap names when that pair is selected. */
async function highlighted(output: Output, processors: number): Promise<string[]> {
  const view = await new vega.View(vega.parse(compile(output.data[VEGA_LITE]!).spec), {
    renderer: 'none',
  }).runAsync();
  const { root } = view.scenegraph() as unknown as { root: SceneNode };
  const dataOf = (layer: string) =>
    root.items[0].items.find(({ name }) => name === `${layer}0_marks`)?.items.map(({ datum }) => datum);
  const [{ unit, fields }] = view.data('pair_store');
  const found: string[] = [];
  for (const values of crossed([range(0, processors), range(0, processors)])) {
    await view.data('pair_store', [{ unit, fields, values }]).runAsync();
    const elements = dataOf('moved')!.flatMap((datum) =>
      crossed(
        datum.elements
          .replace(/^some of /, '')
          .slice(1, -1)
          .split(', ')
          .map(expand),
      ),
    );
    const counts = dataOf('count');
    if (counts) expect(counts[0]?.count ?? 0).toBe(elements.length);
    found.push(...elements.map((index) => `${values.join('>')} [${index}]`));
  }
  return found.sort();
}

type Move = readonly [from: number, to: number, ...index: number[]];

function listed(moves: readonly Move[]): string[] {
  return [
    ...new Set(
      moves.filter(([from, to]) => from !== to).map(([from, to, ...index]) => `${from}>${to} [${index}]`),
    ),
  ].sort();
}

const SUBSCRIPTS: Record<string, (index: number, extent: number, processors: number) => number> = {
  'block #': (index, extent, processors) => Math.floor(index / Math.ceil(extent / processors)),
  'cyclic #': (index, _, processors) => index % processors,
  'cyclic # 2': (index, _, processors) => Math.floor(index / 2) % processors,
};
const subscripts = fc.constantFrom(...Object.keys(SUBSCRIPTS));
const vector = (name: string, subscript: string, length: number) =>
  `double[] <$ on=(lambda (i) P[(${subscript.replace('#', 'i')})]) $> ${name} = new double[${length}];`;

describe('a selected pair shows just the elements that moved', () => {
  it('in fetches and write-backs between random matrices', async () => {
    book.run('%reset\n%processors 2x2\n%opt owner-selection off');
    const layouts = fc.tuple(subscripts, subscripts);
    const offset = fc.integer({ min: -2, max: 2 });
    const cases = fc.tuple(layouts, layouts, fc.integer({ min: 6, max: 11 }), offset, offset, fc.boolean());
    const property = fc.asyncProperty(cases, async ([first, second, n, di, dj, writes]) => {
      const declare = (name: string, [rows, columns]: string[]) =>
        `double[*,*] <$ on=(lambda (i j) P[(${rows.replace('#', 'i')}), (${columns.replace('#', 'j')})]) $> ${name} = new double[${n},${n}];`;
      const owner = ([rows, columns]: string[], i: number, j: number, extent = n) =>
        2 * SUBSCRIPTS[rows](i, extent, 2) + SUBSCRIPTS[columns](j, extent, 2);
      const body = writes
        ? `<$ on=P[(${first[0].replace('#', '@i')}), (${first[1].replace('#', '@j')})] $> b[j+${dj},i+${di}] = i;`
        : `a[i,j] = b[j+${dj},i+${di}] + b[i,j];`;
      const moves = crossed([range(2, n - 2), range(2, n - 2)]).flatMap(([i, j]): Move[] => {
        const [worker, holder] = [owner(first, i, j, writes ? n - 2 : n), owner(second, j + dj, i + di)];
        return writes
          ? [[worker, holder, j + dj, i + di]]
          : [
              [holder, worker, j + dj, i + di],
              [owner(second, i, j), worker, i, j],
            ];
      });
      fc.pre(listed(moves).length > 0);
      const code = `${declare('a', first)}${declare('b', second)} for (t :- 0:3) foreach (i :- 2:${n - 2}, j :- 2:${n - 2}) ${body}`;
      expect(await highlighted(matrixOf(code), 4)).toEqual(listed(moves));
    });
    await fc.assert(property, { seed: 9, numRuns: 10 });
  });

  const [N, P] = [20, 3];
  const all = range(0, N);
  const inBlocks = (i: number) => SUBSCRIPTS['block #'](i, N, P);
  const fetched = (at: (i: number) => number) => all.map((i): Move => [at(i) % P, inBlocks(i), at(i)]);
  const toAll = (indices: number[]) => indices.flatMap((i) => range(0, P).map((to): Move => [i % P, to, i]));
  const scattered = (i: number) => (i * i) % N;

  it.each<[string, string, Move[]]>([
    ['through an inspector', 'foreach (i :- 0:20) a[i] = b[to[i]];', fetched(scattered)],
    [
      'on the general path',
      'foreach (i :- 0:20) <$ on=P[(block @i)] $> { a[i] = b[to[i]]; System.out.print(""); }',
      fetched(scattered),
    ],
    ['as operands of sequential code', 'for (i :- 0:20) a[i] = b[19 - i];', fetched((i) => 19 - i)],
    ['as broadcasts', 'double s = 0; for (i :- 3:9) s += b[i];', toAll(range(3, 9))],
    ['through a view', 'double[] r = b.reversed(); foreach (i :- 0:20) a[i] = r[i];', fetched((i) => 19 - i)],
    ['in a move between meshes', 'Mesh.move(b[4:20:2], a[0:8]);', fetched((i) => 4 + 2 * i).slice(0, 8)],
    ['in a collective', 'Collectives.shift(b, 0, 2);', all.map((i): Move => [i % P, ((i + 2) % N) % P, i])],
    ['in a redistribution', '%redistribute b (lambda (i) P[(block i)])\n%traffic', fetched((i) => i)],
    [
      'to a parameter and back',
      'void f(double[] <$ on=(lambda (i) P[(block i)]) $> x) {} f(b);',
      fetched((i) => i).flatMap(([from, to, i]): Move[] => [
        [from, to, i],
        [to, from, i],
      ]),
    ],
  ])('%s', async (_, code, moves) => {
    book.run(`%reset\n%processors ${P}\n%opt owner-selection off\n${vector('a', 'block #', N)}${vector('b', 'cyclic #', N)}
      int[] to = new int[20]; for (i :- 0:20) to[i] = i * i % 20;`);
    expect(await highlighted(matrixOf(code), P)).toEqual(listed(moves));
  });

  it('by the way that a corner really takes', async () => {
    book.run('%reset\n%processors 2x2\n%opt shadows axis-by-axis');
    const output =
      matrixOf(`double[*,*] <$ on=(lambda (i j) P[(block i), (block j)]) $> u = new double[4,4], v = new double[4,4];
      foreach (i :- 1:4, j :- 1:4) v[i,j] = u[i-1,j-1];`);
    book.run('%opt shadows direct');
    expect((await highlighted(output, 4)).filter((move) => move.endsWith('[1,1]'))).toEqual([
      '0>2 [1,1]',
      '2>3 [1,1]',
    ]);
  });
});

describe('what is too much to draw', () => {
  it('is marked block by block, with none missed and none added, and the picture says so', async () => {
    book.run('%reset\n%processors 2');
    const output = matrixOf(
      `${vector('a', 'block #', 12_800)}${vector('b', 'cyclic #', 12_800)} foreach (i :- 1000:12000) a[i] = b[i];`,
    );
    expect(wording(output)).toContain('Thinned: marks each block of 100 that has any.');
    const moves = range(1000, 12_000).map((i): Move => (i < 6400 ? [1, 0, i] : [0, 1, i]));
    expect(await highlighted(output, 2)).toEqual(listed(moves));
  });

  it('stays small on many processors', () => {
    book.run('%reset\n%processors 16x16');
    const output =
      matrixOf(`double[*,*] <$ on=(lambda (i j) P[(cyclic i), (cyclic j)]) $> u = new double[512,512], v = new double[512,512];
      foreach (i :- 1:512, j :- 1:512) v[i,j] = u[i-1,j] + u[j,i];`);
    expect(wording(output)).toContain('Thinned');
    expect(JSON.stringify(output).length).toBeLessThan(OUTPUT_BYTES / 2);
  });

  it('stops the record, and the picture says so', () => {
    book.run('%reset\n%processors 2');
    const output = matrixOf(
      `${vector('a', 'block #', 4)} for (k :- 0:70) { ${vector('b', 'cyclic #', 4)} a[:] = b[:]; }`,
    );
    expect(wording(output)).toMatch(/No room for the elements of 60 arrays: b.*only the first is shown/);
  });
});

it('has no heatmap for a reduction, which moves no elements', () => {
  book.run('%reset\n%processors 4');
  const output = matrixOf(`${vector('a', 'block #', 8)} double s = 0; foreach (i :- 0:8) s += a[i];`);
  expect(wording(output)).not.toContain('params');
});
