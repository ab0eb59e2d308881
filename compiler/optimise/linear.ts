/** Subscripts that move by a constant with the index of an inner loop. */
import type { Expression, Variable } from '../ir/ir.ts';
import { withoutCertainOperations } from '../ir/operations.ts';
import { someExpression } from '../ir/walk.ts';
import type { Usage } from '../place/variables.ts';
import { isFunctionOf } from './accesses.ts';

const LARGEST_SCALE = 1 << 10;

export interface Linear {
  readonly scale: number;
  /** Its value for a value of the index, in terms of what is there before the loop. It counts no operations. */
  at(index: Expression): Expression;
}

/** `usage` is that of the loop's body. */
export function linearIn(node: Expression, index: Variable, usage: Usage): Linear | undefined {
  const isOutside = (variable: Variable) =>
    variable !== index && !usage.declared.has(variable) && !usage.assignments.has(variable);
  const branches = ({ kind }: Expression) => kind === 'conditional' || kind === 'logical';
  if (isFunctionOf(node, isOutside) && !someExpression(node, branches))
    return { scale: 0, at: () => withoutCertainOperations(node) };
  if (node.kind === 'read') {
    if (node.variable === index) return { scale: 1, at: (value) => value };
    const definition = usage.definitionOf(node.variable);
    return definition && linearIn(definition, index, usage);
  }
  if (node.kind !== 'arithmetic' || node.type !== 'int') return undefined;
  const [left, right] = [node.left, node.right].map((operand) => linearIn(operand, index, usage));
  if (!left || !right) return undefined;
  const factor = (operand: Expression) => (operand.kind === 'constant' ? Number(operand.value) : NaN);
  const scales: Partial<Record<typeof node.operator, number>> = {
    '+': left.scale + right.scale,
    '-': left.scale - right.scale,
    '*': left.scale === 0 ? factor(node.left) * right.scale : left.scale * factor(node.right),
  };
  const scale = left.scale === 0 && right.scale === 0 ? 0 : (scales[node.operator] ?? NaN);
  if (!(Math.abs(scale) <= LARGEST_SCALE)) return undefined;
  return {
    scale,
    at: (value) => ({ ...node, operations: undefined, left: left.at(value), right: right.at(value) }),
  };
}
