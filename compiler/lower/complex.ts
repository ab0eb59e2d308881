/** Operators on `complex`, as arithmetic on the two parts. */
import { arithmetic, choose, compare, logical } from '../ir/build.ts';
import type { ArithmeticOperator, ComparisonOperator, Expression } from '../ir/ir.ts';
import type { Span } from '../source.ts';
import type { Builder, Values } from './builder.ts';

/** The nine operations of a division, as its two parts count them. */
const DIVISION = [6, 3];

function magnitude(operand: Expression): Expression {
  return { kind: 'math', type: 'double', name: 'abs', operands: [operand] };
}

/** Smith's method: scaling by the larger part of the divisor keeps the intermediate results in range. */
function divide(builder: Builder, [a, b, c, d]: Values, span: Span): Values {
  const apply = (left: Expression, operator: ArithmeticOperator, right: Expression) =>
    arithmetic(left, operator, right, span);
  const realIsLarger = builder.save(compare(magnitude(c), '>=', magnitude(d)));
  const ratio = builder.save(choose(realIsLarger, apply(d, '/', c), apply(c, '/', d)));
  const scaled = (part: Expression) => apply(part, '*', ratio);
  const divisor = builder.save(choose(realIsLarger, apply(c, '+', scaled(d)), apply(scaled(c), '+', d)));
  return [
    choose(realIsLarger, apply(a, '+', scaled(b)), apply(scaled(a), '+', b)),
    choose(realIsLarger, apply(b, '-', scaled(a)), apply(scaled(b), '-', a)),
  ].map((part, k) => builder.counted(apply(part, '/', divisor), DIVISION[k]));
}

/** `parts` are those of the left operand, and then those of the right. */
export function complexArithmetic(
  builder: Builder,
  operator: ArithmeticOperator,
  parts: Values,
  span: Span,
): Values {
  if (operator === '/') return divide(builder, builder.share(parts), span);
  const [a, b, c, d] = operator === '*' ? builder.share(parts) : builder.settle(parts);
  const apply = (left: Expression, sign: ArithmeticOperator, right: Expression) =>
    builder.counted(arithmetic(left, sign, right, span));
  if (operator !== '*') return [apply(a, operator, c), apply(b, operator, d)];
  return [apply(apply(a, '*', c), '-', apply(b, '*', d)), apply(apply(a, '*', d), '+', apply(b, '*', c))];
}

export function complexComparison(builder: Builder, operator: ComparisonOperator, parts: Values): Expression {
  const [a, b, c, d] = builder.settle(parts);
  return logical(
    builder.counted(compare(a, operator, c), 2),
    operator === '==' ? '&&' : '||',
    compare(b, operator, d),
  );
}
