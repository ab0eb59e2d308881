import { expect } from 'vitest';
import type { AlignReport, GraphReport, LayoutReport } from '../../kernel/advice/report.ts';
import { TestNotebook } from '../workspace/notebook.ts';

export function notebookOn(processors: number | string, ...cells: string[]): TestNotebook {
  const notebook = new TestNotebook({ backend: 'js', auto: false });
  for (const cell of [`%processors ${processors}`, ...cells]) notebook.run(cell);
  return notebook;
}

export function advise(notebook: TestNotebook, code: string, options = ''): AlignReport {
  return notebook.run(`%%align ${options}\n${code}`).report.align!;
}

/** By array, without the lambdas. */
export function placementsOf({ arrays }: LayoutReport): Record<string, string> {
  return Object.fromEntries(
    arrays.map(({ name, placement }) => [name, placement.replace(/^\(lambda \(.*?\) (.*)\)$/, '$1')]),
  );
}

/** Runs the cell that is ready to paste, and compares what each pair of processors sent with the prediction. */
export function expectPredicted(
  notebook: TestNotebook,
  { cell, isExact, traffic, move }: LayoutReport,
): string {
  const { report, stderr } = notebook.run(cell);
  const expected = new Map<string, number[]>();
  for (const { from, to, messages, bytes } of [...traffic.pairs!, ...move.pairs!]) {
    const [before, volume] = expected.get(`${from}>${to}`) ?? [0, 0];
    expected.set(`${from}>${to}`, [before + messages, volume + bytes]);
  }
  const sent = report.traffic.pairs!.map(
    ({ from, to, messages, bytes }) => [`${from}>${to}`, [messages, bytes]] as const,
  );
  expect({ isExact, stderr }).toEqual({ isExact: true, stderr: '' });
  expect(new Map(sent)).toEqual(expected);
  expect([report.traffic.messages, report.traffic.bytes]).toEqual([
    traffic.messages + move.messages,
    traffic.bytes + move.bytes,
  ]);
  return report.stdout;
}

const nameOf = ({ arrays, nodes }: GraphReport, node: number) =>
  `${arrays[nodes[node].array]}.${nodes[node].dimension}`;

/** Each as its members in alphabetical order. */
export function groupsOf(graph: GraphReport): string[] {
  const groups: string[][] = [];
  graph.nodes.forEach(({ group }, node) => (groups[group] ??= []).push(nameOf(graph, node)));
  return groups.map((members) => members.sort().join(' ')).sort();
}

export function edgesOf(graph: GraphReport): string[] {
  return graph.edges
    .map(({ from, to, weight }) => `${[nameOf(graph, from), nameOf(graph, to)].sort().join('-')} ${weight}`)
    .sort();
}
