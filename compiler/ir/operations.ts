/**
 * Counts of operations, for modelled time. Lowering marks each node that counts, so the marks are those of the
 * source, and go wherever later passes move the node. Every tier adds them up at the same points of the code.
 */
import type { Expression, Statement } from './ir.ts';
import { mapOperands, operandsOf, ownExpressions, someExpression, visit } from './walk.ts';

function markOf(node: Expression | Statement): number {
  return ('operations' in node && node.operations) || 0;
}

export function hasOperations(node: Expression): boolean {
  return someExpression(node, (inner) => markOf(inner) > 0);
}

export function containsOperations(body: readonly Statement[]): boolean {
  let found = false;
  const see = (node: Expression | Statement) => void (found ||= markOf(node) > 0);
  visit(body, { expression: see, statement: see });
  return found;
}

/** The operands that every evaluation reaches, on the processors where it runs. */
function certainOperands(node: Expression): readonly Expression[] {
  if (node.kind === 'placedValue') return [];
  return operandsOf(node).slice(0, node.kind === 'conditional' || node.kind === 'logical' ? 1 : undefined);
}

/** What every evaluation makes. An operand that may be skipped is counted when it is reached. */
export function certainOperations(node: Expression): number {
  return certainOperands(node).reduce((total, operand) => total + certainOperations(operand), markOf(node));
}

/** The same node, without the marks that `certainOperations` adds up. */
export function withoutCertainOperations(node: Expression): Expression {
  if (certainOperations(node) === 0) return node;
  const certain = certainOperands(node).length;
  let position = 0;
  const stripped = mapOperands(node, (operand) =>
    position++ < certain ? withoutCertainOperations(operand) : operand,
  );
  return markOf(node) > 0 ? ({ ...stripped, operations: undefined } as Expression) : stripped;
}

/** Whether its count does not depend on any value. */
export function hasFixedOperations(node: Expression): boolean {
  return !hasOperations(withoutCertainOperations(node));
}

export function totalOperations(nodes: readonly Expression[]): number {
  return nodes.reduce((total, node) => total + certainOperations(node), 0);
}

/** What a statement makes each time that it runs. A loop counts its tests and bounds where it evaluates them. */
function entryOperations(node: Statement): number {
  return node.kind === 'loop' || node.kind === 'rangeLoop'
    ? 0
    : markOf(node) + totalOperations(ownExpressions(node));
}

const STRAIGHT = new Set<Statement['kind']>([
  'declare',
  'assign',
  'store',
  'setField',
  'evaluate',
  'receive',
]);

/** For each statement, the count to add before it: that of the straight run of statements which it starts. */
export function countsBefore(body: readonly Statement[]): number[] {
  const counts = body.map(() => 0);
  let start = 0;
  for (const [k, node] of body.entries()) {
    counts[start] += entryOperations(node);
    if (!STRAIGHT.has(node.kind)) start = k + 1;
  }
  return counts;
}
