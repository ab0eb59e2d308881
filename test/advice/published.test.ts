// The examples of Ikei and Wolfe (1994) and of Li and Chen (1990), with values worked out by enumeration.
// Their dimensions count from 1, and ours from 0.
import { expect, test } from 'vitest';
import type { GraphReport } from '../../kernel/advice/report.ts';
import { combinations, upTo } from '../../runtime/layout/integer.ts';
import { placed } from '../placement/lab.ts';
import { advise, edgesOf, expectPredicted, groupsOf, notebookOn, placementsOf } from './advising.ts';

const SQUARES = 'double[*,*] a = new double[8,8], b = new double[8,8], c = new double[8,8];\n';
const PRODUCT = 'for (int k = 0; k < 8; k++) foreach (i :- 0:8, j :- 0:8) c[i,j] += a[i,k]*b[k,j];';

/** The cut of each placement of the other arrays on the first of the largest, ascending. ε counts as 0.01. */
function allCuts({ nodes, edges, arrays }: GraphReport): number[] {
  const members = arrays.map((_, array) => upTo(nodes.length).filter((node) => nodes[node].array === array));
  const rank = Math.max(...members.map(({ length }) => length));
  const template = members.find(({ length }) => length === rank)!;
  return combinations(
    nodes.map((_, node) => (template.includes(node) ? [template.indexOf(node)] : upTo(rank))),
  )
    .filter((groups) => members.every((own) => new Set(own.map((node) => groups[node])).size === own.length))
    .map((groups) =>
      edges.reduce(
        (cut, { from, to, weight }) =>
          cut + (groups[from] === groups[to] ? 0 : weight === 'ε' ? 0.01 : Number(weight)),
        0,
      ),
    )
    .sort((a, b) => a - b);
}

const notebook = notebookOn(4);

test('the product has three axis groups, the only optimum of 36', () => {
  const { graph } = advise(notebook, SQUARES + PRODUCT);
  expect(graph.nodes).toHaveLength(7);
  expect(edgesOf(graph)).toEqual(['a.0-c.0 1', 'a.1-c.k 1', 'b.0-c.k 1', 'b.1-c.1 1']);
  expect(groupsOf(graph)).toEqual(['a.0 c.0', 'a.1 b.0 c.k', 'b.1 c.1']);
  expect([graph.cut, graph.isLeastCut]).toEqual(['0', true]);
  const cuts = allCuts(graph);
  expect([cuts.length, cuts.filter((cut) => cut === 0).length]).toEqual([36, 1]);
});

test('without implicit dimensions the product loses its shared axis', () => {
  const { graph } = advise(notebook, SQUARES + PRODUCT, 'implicit=off');
  expect(edgesOf(graph)).toEqual(['a.0-c.0 1', 'b.1-c.1 1']);
  expect(groupsOf(graph)).toEqual(['a.0 b.0 c.0', 'a.1 b.1 c.1']);
  expect(graph.cut).toBe('0');
});

test('on a line the product replicates b, which from blocks takes 12 messages and 192 elements', () => {
  const live = notebookOn(4, placed('a b c', [8, 8], '(block i)'));
  const onLine = advise(live, PRODUCT).layouts.find(({ grid }) => grid.length === 1)!;
  expect(placementsOf(onLine)).toEqual({ a: 'P[(block i)]', b: '_all', c: 'P[(block i)]' });
  expect(onLine.magics).toEqual(['%redistribute b _all']);
  expect([onLine.traffic.messages, onLine.move.messages, onLine.move.bytes / 8]).toEqual([0, 12, 192]);
  expectPredicted(live, onLine);
});

test('the neighbour sum takes four blocks of 25, and six messages of one element', () => {
  const { graph, layouts } = advise(
    notebook,
    `int[] a = new int[100], b = new int[100];
     foreach (i :- 0:100) a[i] = i + 1;
     foreach (i :- 1:99) b[i] = a[i-1] + a[i+1];`,
  );
  expect(groupsOf(graph)).toEqual(['a.0 b.0']);
  expect(placementsOf(layouts[0])).toEqual({ a: 'P[(block i)]', b: 'P[(block i)]' });
  const routes = layouts[0].traffic.pairs!.map(
    ({ from, to, messages, bytes }) => `${from}>${to} ${messages} ${bytes / 4}`,
  );
  expect(routes).toEqual(['0>1', '1>0', '1>2', '2>1', '2>3', '3>2'].map((route) => `${route} 1 1`));
  expectPredicted(notebook, layouts[0]);
  expect(notebook.run('b[25]').text).toBe('52');
});

test.each([
  'foreach (i :- 0:8) for (k :- 0:8) y[i] += A[i,k]*x[k];',
  'for (k :- 0:8) foreach (i :- 0:8) y[i] += A[i,k]*x[k];',
  'foreach (i :- 0:8, k :- 0:8) y[i] += A[i,k]*x[k];',
])('x has an edge only by the implicit dimension of y, in %s', (loop) => {
  const code = `double[*,*] A = new double[8,8]; double[] x = new double[8], y = new double[8];\n${loop}`;
  const [{ graph }, { graph: plain }] = ['', 'implicit=off'].map((options) =>
    advise(notebook, code, options),
  );
  expect(groupsOf(graph)).toEqual(['A.0 y.0', 'A.1 x.0 y.k']);
  expect(allCuts(graph).filter((cut) => cut === 0)).toHaveLength(1);
  expect(edgesOf(plain)).toEqual(['A.0-y.0 1']);
  expect(allCuts(plain).filter((cut) => cut === 0)).toHaveLength(2);
});

test('swapping the dimensions of a transpose saves its 48 remote reads', () => {
  const live = notebookOn(4, placed('a b', [8, 8], '(block i)'));
  const { graph, present, layouts } = advise(live, 'foreach (i :- 0:8, j :- 0:8) b[i,j] = a[j,i];');
  expect(groupsOf(graph)).toEqual(['a.0 b.1', 'a.1 b.0']);
  expect(allCuts(graph)).toEqual([0, 2]);
  expect([present!.traffic.bytes / 8, layouts[0].traffic.bytes]).toEqual([48, 0]);
});

test('a diagonal gives two tiny edges, one of which is cut', () => {
  const { graph } = advise(
    notebook,
    `${SQUARES}double[] d = new double[8]; foreach (i :- 0:8) d[i] = a[i,i];`,
  );
  expect(edgesOf(graph)).toEqual(['a.0-d.0 ε', 'a.1-d.0 ε']);
  expect([graph.cut, allCuts(graph)]).toEqual(['ε', [0.01, 0.01]]);
});

test('a conflict cuts 2 in three placements, and 6 in the fourth', () => {
  const loop = 'foreach (i :- 0:8, j :- 0:8) { b[i,j] = a[i,j]; c[i,j] = b[i,j] + a[j,i]; }';
  const { graph } = advise(notebook, SQUARES + loop);
  expect([graph.cut, allCuts(graph)]).toEqual(['2', [2, 2, 2, 6]]);
  expect(graph.edges.filter(({ isCut }) => isCut)).toHaveLength(2);
});

test('an edge between two temporal dimensions is never cut', () => {
  const loop = `for (t :- 1:8) foreach (i :- 0:8) b[t,i] = a[t-1,i];
    foreach (i :- 0:8, j :- 0:8) b[i,j] += a[j,i] * a[j,7-i];`;
  const { graph } = advise(notebook, SQUARES + loop);
  expect(edgesOf(graph)).toContain('a.0-b.0 ∞');
  expect([groupsOf(graph), graph.cut]).toEqual([['a.0 b.0', 'a.1 b.1'], '4']);
});

test('the best grid for a 64x16 stencil on 32 processors depends on the price of a message', () => {
  const wide = notebookOn(32);
  const code = `double[*,*] u = new double[64,16], v = new double[64,16];
    v[1:,:] += u[:63,:]; v[:63,:] += u[1:,:]; v[:,1:] += u[:,:15]; v[:,:15] += u[:,1:];`;
  const { layouts } = advise(wide, code, 'idle=0');
  const figures = Object.fromEntries(
    layouts.toReversed().map(({ grid, traffic }) => [grid.join('x'), [traffic.bytes / 8, traffic.messages]]),
  );
  expect(figures).toEqual({ '32': [992, 62], '16x2': [608, 92], '8x4': [608, 104] });
  expect(layouts[0].magics).toEqual(['%processors 16x2']);
  expect(advise(wide, code, 'idle=0 message=1000').layouts[0].grid).toEqual([32]);
  expectPredicted(wide, layouts[0]);
});

test.each([
  ['b[i,3]', ['0/0', '8/2', '24/3']],
  ['b[2,3]', ['3/3', '3/3', '3/3']],
  ['(i < 7 && j > 1 ? b[i+1,j-2] : 0)', ['18/3', '18/5', '42/3']],
  ['b[j,i]', ['48/12', '32/2', '48/12']],
])('the elements and messages of a[i,j] = %s as it is, on 4x1, 2x2 and 1x4', (read, expected) => {
  const found = ['4x1', '2x2', '1x4'].map((grid) => {
    const live = notebookOn(grid, '%opt owner-selection off', placed('a b', [8, 8], '(block i), (block j)'));
    const { traffic } = advise(live, `foreach (i :- 0:8, j :- 0:8) a[i,j] = ${read};`).present!;
    return `${traffic.bytes / 8}/${traffic.messages}`;
  });
  expect(found).toEqual(expected);
});
