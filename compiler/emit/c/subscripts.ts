/** Subscripts in 64 bits. A compiler vectorises only what it can tell will not wrap around. */
import type { Expression, Variable } from '../../ir/ir.ts';
import { isExact } from '../../optimise/accesses.ts';
import type { CExpressions } from './expressions.ts';

/** What the loop of an inner index counts with. */
export function counterOf(index: Variable, expressions: CExpressions): string {
  return `${expressions.nameOf(index)}_counter`;
}

export function subscriptText(node: Expression, expressions: CExpressions): string {
  if (!isExact(node)) return `((int64_t)${expressions.text(node)})`;
  const { left, operator, right } = node;
  // The one exact difference is that of an inner index and its first value.
  const first =
    operator === '-' && left.kind === 'read'
      ? counterOf(left.variable, expressions)
      : subscriptText(left, expressions);
  return `(${first}${operator}${subscriptText(right, expressions)})`;
}
