/** Divides the nodes of an affinity graph into the axes of a template, cutting as little as possible. */
import { sum, upTo } from '../../runtime/layout/integer.ts';
import { groupBy } from '../../runtime/schedule/nest.ts';
import type { Edge, Graph } from './affinity.ts';

/** The problem is NP-complete. After so many steps, the best so far must do. */
const MOST_STEPS = 5000;
const WEIGHTS = { liking: 1, tiny: 2 ** 10, plain: 2 ** 22, infinite: 2 ** 38 };

export interface Partition {
  /** For each node. */
  readonly groups: readonly number[];
  /** Whether no other can cut less. */
  readonly isLeast: boolean;
}

const weightOf = ({ counts }: Edge) =>
  counts.tiny * WEIGHTS.tiny + counts.plain * WEIGHTS.plain + counts.infinite * WEIGHTS.infinite;

/** Each list of `likings` has nodes that had best share a group, all else being equal. */
export function partitionOf({ nodes, edges }: Graph, likings: readonly (readonly number[])[]): Partition {
  const ties = nodes.map((): { other: number; weight: number }[] => []);
  const tie = (a: number, b: number, weight: number) => {
    ties[a].push({ other: b, weight });
    ties[b].push({ other: a, weight });
  };
  for (const edge of edges) tie(edge.from, edge.to, weightOf(edge));
  for (const liked of likings) liked.slice(1).forEach((node, k) => tie(liked[k], node, WEIGHTS.liking));

  const siblings = groupBy(upTo(nodes.length), (node) => nodes[node].owner);
  const [template = [], ...others] = [...siblings.values()].sort((a, b) => b.length - a.length);
  const order = [...template];
  const pull = (node: number) =>
    sum(ties[node].map(({ other, weight }) => (order.includes(other) ? weight : 0)));
  while (others.length > 0) {
    const pulls = others.map((array) => sum(array.map(pull)));
    const [next] = others.splice(pulls.indexOf(Math.max(...pulls)), 1);
    order.push(...next.sort((a, b) => pull(b) - pull(a)));
  }

  const groups = nodes.map((_, node) => template.indexOf(node));
  let [best, least, steps] = [groups, Infinity, 0];
  const place = (position: number, cut: number) => {
    if (position === order.length) return void ([best, least] = [[...groups], cut]);
    const node = order[position];
    const options = upTo(template.length)
      .filter((group) => siblings.get(nodes[node].owner)!.every((sibling) => groups[sibling] !== group))
      .map((group) => {
        const lost = ties[node].map(({ other, weight }) =>
          groups[other] < 0 || groups[other] === group ? 0 : weight,
        );
        return { group, total: cut + sum(lost) };
      });
    for (const { group, total } of options.sort((a, b) => a.total - b.total)) {
      if (total >= least || (++steps > MOST_STEPS && least < Infinity)) break;
      groups[node] = group;
      place(position + 1, total);
      groups[node] = -1;
    }
  };
  place(
    template.length,
    sum(edges.filter(({ from, to }) => groups[from] >= 0 && groups[to] >= 0).map(weightOf)),
  );
  return { groups: best, isLeast: steps <= MOST_STEPS || least < WEIGHTS.tiny };
}
