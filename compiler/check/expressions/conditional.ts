/** `&&`, `||` and `?:`, which choose what to evaluate. */
import type { Span } from '../../source.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { commonSupertype, promoted, unwrapped, wrapperOf } from '../relations.ts';
import type { Expression } from '../typed.ts';
import { BOOLEAN, BYTE, INT, isNumeric, SHORT, tupleOf, typeName, type Type } from '../types.ts';
import type { World } from '../world.ts';
import { anyInvalid, component, invalid } from './build.ts';
import { conditional, logical } from './constants.ts';
import { coerce, convert, isConstantOf } from './conversion.ts';
import { checkCondition, checkValue } from './expression.ts';
import { combineSections, isSection } from './sections.ts';

/**
 * A condition is decided if it is a constant that differs from one instance of a template to the next, or from one
 * iteration of an `inline for` to the next. The code that it rules out need not make sense, and is not checked.
 */
export function checkDeciding(code: Code, node: syntax.Expression): { value: Expression; decided?: boolean } {
  const before = code.genericReads;
  const value = checkValue(code, node);
  const isDecided = value.kind === 'constant' && value.type === BOOLEAN && code.genericReads > before;
  return { value, decided: isDecided ? (value.value as boolean) : undefined };
}

export function checkLogical(code: Code, node: syntax.Binary, operator: '&&' | '||'): Expression {
  const { value, decided } = checkDeciding(code, node.left);
  if (decided === (operator === '||')) return value;
  const [left, right] = [coerce(code, value, BOOLEAN), checkCondition(code, node.right)];
  return anyInvalid(left, right) ? invalid(node.span) : logical(operator, left, right, node.span);
}

export function checkConditional(code: Code, node: syntax.Conditional): Expression {
  const { span } = node;
  const { value, decided } = checkDeciding(code, node.condition);
  if (decided !== undefined) return checkValue(code, decided ? node.whenTrue : node.whenFalse);
  const operands = [value, checkValue(code, node.whenTrue), checkValue(code, node.whenFalse)];
  if (isSection(value))
    return combineSections(code, operands, span, (elements) => choose(code, elements, span));
  return choose(code, operands, span);
}

function choose(code: Code, [test, whenTrue, whenFalse]: readonly Expression[], span: Span): Expression {
  const { world } = code;
  const condition = coerce(code, test, BOOLEAN);
  if (anyInvalid(condition, whenTrue, whenFalse)) return invalid(span);
  const type = commonType(world, whenTrue, whenFalse);
  if (type)
    return conditional(
      condition,
      convert(world, whenTrue, type),
      convert(world, whenFalse, type),
      type,
      span,
    );
  return code.error(
    span,
    `the branches have no common type: ${typeName(whenTrue.type)} and ${typeName(whenFalse.type)}`,
  );
}

/** JLS 15.25, and element by element for tuples. */
function commonType(world: World, one: Expression, other: Expression): Type | undefined {
  if (one.type === other.type) return one.type;
  const [a, b] = [unwrapped(one.type), unwrapped(other.type)];
  if (a === b) return a;
  if (a.kind === 'tuple' || b.kind === 'tuple') {
    if (a.kind !== 'tuple' || b.kind !== 'tuple' || a.elements.length !== b.elements.length) return undefined;
    const elements = a.elements.map((_, k) => commonType(world, component(one, k), component(other, k)));
    return elements.every((element) => element !== undefined) ? tupleOf(elements) : undefined;
  }
  if (isNumeric(a) && isNumeric(b)) {
    if ([a, b].every((type) => type === BYTE || type === SHORT)) return SHORT;
    if (b === INT && isConstantOf(other, a)) return a;
    return a === INT && isConstantOf(one, b) ? b : promoted(a, b);
  }
  const [first, second] = [one, other].map(({ type }) =>
    type.kind === 'primitive' ? wrapperOf(world, type) : type,
  );
  return commonSupertype(world, first, second);
}
