/** Short ways to make common nodes. */
import type { Span } from '../source.ts';
import type {
  Arithmetic,
  ArithmeticOperator,
  Comparison,
  ComparisonOperator,
  Constant,
  Expression,
  If,
  Read,
  ScalarType,
  Statement,
  Variable,
} from './ir.ts';

export function constant(type: ScalarType, value: Constant['value']): Constant {
  return { kind: 'constant', type, value };
}

export function int(value: number): Constant {
  return constant('int', value);
}

export function isConstant(node: Expression, value: Constant['value']): boolean {
  return node.kind === 'constant' && node.value === value;
}

export function isReal(type: ScalarType): boolean {
  return type === 'float' || type === 'double';
}

export function defaultOf(type: ScalarType): Constant {
  return constant(type, type === 'ref' ? null : type === 'boolean' ? false : type === 'long' ? 0n : 0);
}

export function local(name: string, type: ScalarType): Variable {
  return { name, type, storage: 'local' };
}

export function read(variable: Variable): Read {
  return { kind: 'read', type: variable.type, variable };
}

export function assign(variable: Variable, value: Expression): Statement {
  return { kind: 'assign', variable, value };
}

export function arithmetic(
  left: Expression,
  operator: ArithmeticOperator,
  right: Expression,
  span: Span,
): Arithmetic {
  return { kind: 'arithmetic', type: left.type, operator, left, right, span };
}

export function compare(left: Expression, operator: ComparisonOperator, right: Expression): Comparison {
  return { kind: 'comparison', type: 'boolean', operator, left, right };
}

export function logical(left: Expression, operator: '&&' | '||', right: Expression): Expression {
  return { kind: 'logical', type: 'boolean', operator, left, right };
}

export function not(operand: Expression): Expression {
  return { kind: 'unary', type: 'boolean', operator: 'not', operand };
}

export function choose(condition: Expression, whenTrue: Expression, whenFalse: Expression): Expression {
  return { kind: 'conditional', type: whenTrue.type, condition, whenTrue, whenFalse };
}

export function intrinsic(
  name: string,
  type: ScalarType,
  operands: readonly Expression[],
  span: Span,
): Expression {
  return { kind: 'intrinsic', type, name, operands, span };
}

export function when(
  condition: Expression,
  whenTrue: readonly Statement[],
  whenFalse: readonly Statement[] = [],
): If {
  return { kind: 'if', condition, whenTrue, whenFalse };
}
