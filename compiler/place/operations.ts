/** Takes out of a loop's body the operations that follow from its bounds alone, so that no kernel counts them. */
import type { FixedOperations } from '../../runtime/schedule/plan.ts';
import type { Expression, Statement, Variable } from '../ir/ir.ts';
import { certainOperations, withoutCertainOperations } from '../ir/operations.ts';
import { mapParts } from '../ir/walk.ts';
import { escapingJumps, leavesLoop } from './variables.ts';

export class OperationSplitter {
  private readonly counts = new Map<string, FixedOperations>();

  /** `innerIndices` are those of the plan's inner ranges. */
  constructor(
    private readonly depth: number,
    private readonly innerIndices: readonly Variable[],
  ) {}

  get fixed(): FixedOperations[] {
    return [...this.counts.values()];
  }

  add(count: number, depth: number, within: readonly number[] = []): void {
    const key = `${depth} ${within}`;
    if (count > 0) this.counts.set(key, { count: count + (this.counts.get(key)?.count ?? 0), depth, within });
  }

  /** `body` runs once for each point of the nest and of the inner ranges `within`. */
  statements(body: readonly Statement[], within: readonly number[] = []): Statement[] {
    let isReached = true;
    return body.map((node) => {
      const result = isReached ? this.statement(node, within) : node;
      isReached &&= escapingJumps([node]).length === 0;
      return result;
    });
  }

  private statement(node: Statement, within: readonly number[]): Statement {
    if (node.kind === 'loop' || (node.kind === 'rangeLoop' && node.ranges.length > 1)) return node;
    const take = (part: Expression) => {
      this.add(certainOperations(part), this.depth, within);
      return withoutCertainOperations(part);
    };
    if (node.kind === 'store') this.add(node.operations ?? 0, this.depth, within);
    return mapParts(node.kind === 'store' ? { ...node, operations: undefined } : node, take, (inner) => {
      if (node.kind === 'block') return this.statements(inner, within);
      if (node.kind !== 'rangeLoop' || leavesLoop(inner, node.label)) return inner;
      const range = this.innerIndices.indexOf(node.ranges[0].index);
      return range < 0 ? inner : this.statements(inner, [...within, range]);
    });
  }
}
