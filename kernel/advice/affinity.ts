/** The component affinity graph of Ikei and Wolfe: a node for each dimension, and an edge where a statement ties two. */
import { visitExpression } from '../../compiler/ir/walk.ts';
import { product } from '../../runtime/layout/integer.ts';
import { groupBy } from '../../runtime/schedule/nest.ts';
import { coursesOf, isTerm } from './references.ts';
import { entryOf, type Run, type Subject, type Survey } from './survey.ts';

export interface Node {
  /** An array, or the name of a scalar that a loop reduces. */
  readonly owner: Subject | string;
  /** Counted from 0. An implicit dimension has the name of its index instead. */
  readonly dimension: number | string;
}

export interface Edge {
  readonly from: number;
  readonly to: number;
  /** How many patterns give it each weight. */
  readonly counts: { tiny: number; plain: number; infinite: number };
}

export interface Graph {
  readonly nodes: readonly Node[];
  readonly edges: readonly Edge[];
}

/** The loop index that a subscript follows. */
interface Index {
  readonly key: string;
  readonly name: string;
  readonly isTemporal: boolean;
}

/** A subscript that is fixed in each run follows an index outside the loop if it changes from run to run. */
function outerIndex({ loop, planning }: Run, slot: number, { histories }: Survey): Index | undefined {
  const history = histories.get(loop)!;
  const changes = history.map((invariants) => (invariants[slot] as number) - (history[0][slot] as number));
  const unit = changes.find((change) => change !== 0);
  if (!unit) return undefined;
  const names: string[] = [];
  visitExpression(
    planning.values[slot],
    (node) => void (node.kind === 'read' && names.push(node.variable.name)),
  );
  return { key: changes.map((change) => change / unit).join(), name: names.at(-1) ?? 't', isTemporal: true };
}

function indicesOf(run: Run, id: number, survey: Survey): (Index | undefined)[] {
  const { ranges, innerRanges, references } = run.loop.plan;
  return references[id].subscripts.map((subscript, d) => {
    if (subscript.kind === 'fixed') return outerIndex(run, subscript.offset, survey);
    const course = coursesOf(run)[id][d];
    if (!isTerm(course)) return undefined;
    const { name, isParallel } = [...ranges, ...innerRanges][course.range];
    return { key: `#${course.range}`, name, isTemporal: !isParallel };
  });
}

/** Each store with the loads since the store before it. Those after the last belong to a scalar. */
function statementsOf({ loop, planning }: Run): { target: number | string; loads: number[] }[] {
  const statements = [];
  let loads: number[] = [];
  for (const [id, { writes }] of loop.plan.references.entries()) {
    if (writes) statements.push({ target: id, loads });
    loads = writes ? [] : [...loads, id];
  }
  const [scalar] = planning.outer;
  return scalar ? [...statements, { target: scalar.name, loads }] : statements;
}

export function affinityGraph(survey: Survey, hasImplicit: boolean): Graph {
  const nodes: Node[] = survey.subjects
    .toSorted((a, b) => a.id - b.id)
    .flatMap((owner) => owner.shape.map((_, dimension) => ({ owner, dimension })));
  const edges = new Map<string, Edge>();
  const nodeOf = (owner: Node['owner'], dimension: Node['dimension']) => {
    const at = nodes.findIndex((node) => node.owner === owner && node.dimension === dimension);
    return at >= 0 ? at : nodes.push({ owner, dimension }) - 1;
  };
  const byLoop = groupBy(survey.runs, ({ loop }) => loop).values();
  const variants = [...byLoop].flatMap((runs) => [
    ...groupBy(runs, ({ subjects }) => subjects.map(({ id }) => id).join()).values(),
  ]);
  for (const runs of variants) {
    const run = runs.reduce((a, b) => (product(b.nest.counts) > product(a.nest.counts) ? b : a));
    const endsOf = (id: number) =>
      indicesOf(run, id, survey).flatMap((index, d) =>
        index ? [{ ...index, node: nodeOf(run.subjects[id], d) }] : [],
      );
    for (const { target, loads } of statementsOf(run)) {
      const owner = typeof target === 'string' ? target : run.subjects[target];
      const left = typeof target === 'string' ? [] : endsOf(target);
      const rights = loads.map(endsOf);
      for (const { key, name } of hasImplicit ? rights.flat() : []) {
        if (!left.some((end) => end.key === key))
          left.push({ key, name, isTemporal: false, node: nodeOf(owner, name) });
      }
      for (const right of rights) {
        const pairs = left.flatMap((a) =>
          right.filter((b) => b.key === a.key && b.node !== a.node).map((b) => [a, b]),
        );
        for (const [a, b] of pairs) {
          const [from, to] = [Math.min(a.node, b.node), Math.max(a.node, b.node)];
          const { counts } = entryOf(edges, `${from} ${to}`, () => ({
            from,
            to,
            counts: { tiny: 0, plain: 0, infinite: 0 },
          }));
          const competes = pairs.filter(([first, second]) => first === a || second === b).length > 1;
          // An edge within one array is cut in any case, and would only hide the weight of the others.
          const isBinding = a.isTemporal && b.isTemporal && nodes[from].owner !== nodes[to].owner;
          counts[isBinding ? 'infinite' : competes ? 'tiny' : 'plain']++;
        }
      }
    }
  }
  return { nodes, edges: [...edges.values()] };
}
