/** Unary and binary operators, on scalars, tuples and sections. */
import type { Span } from '../../source.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { canOverlap, isString, promoted, unwrapped } from '../relations.ts';
import type { ArithmeticOperator, ComparisonOperator, Expression } from '../typed.ts';
import {
  BOOLEAN,
  COMPLEX,
  ERROR,
  INT,
  isIntegral,
  isNumeric,
  isReference,
  typeName,
  type Type,
} from '../types.ts';
import { anyInvalid, boolean, invalid, Steps, tuple } from './build.ts';

import { arithmetic, comparison, concatenation, logical, unary } from './constants.ts';
import { convert, elementsOf, mapTuple } from './conversion.ts';
import { combineSections, isSection } from './sections.ts';

export type Operator = ArithmeticOperator | ComparisonOperator;

const ARRAY_HINT = 'sections combine element by element, as in a[:] + b[:]';

export function applyUnary(
  code: Code,
  operator: syntax.UnaryOperator,
  operand: Expression,
  span: Span,
): Expression {
  const apply = (element: Expression) => applyUnary(code, operator, element, span);
  const type = unwrapped(operand.type);
  if (type === ERROR) return operand;
  if (isSection(operand)) return combineSections(code, [operand], span, ([element]) => apply(element));
  if (type.kind === 'tuple') return mapTuple(operand, apply);
  if (!(operator === '!' ? type === BOOLEAN : operator === '~' ? isIntegral(type) : isNumeric(type))) {
    const hint = type.kind === 'array' ? ARRAY_HINT : undefined;
    return code.error(span, `the operator ${operator} does not apply to ${typeName(operand.type)}`, hint);
  }
  const widened = convert(code.world, operand, type === BOOLEAN ? type : promoted(type));
  return operator === '+' ? widened : unary(operator, widened, span);
}

export function applyBinary(
  code: Code,
  operator: Operator,
  left: Expression,
  right: Expression,
  span: Span,
): Expression {
  if (anyInvalid(left, right)) return invalid(span);
  if (isSection(left) || isSection(right)) {
    return combineSections(code, [left, right], span, ([a, b]) => applyBinary(code, operator, a, b, span));
  }
  if (operator === '+' && (isString(left.type) || isString(right.type))) {
    return concatenation([left, right], code.world.string, span);
  }
  const isOnTuples = left.type.kind === 'tuple' || right.type.kind === 'tuple';
  const result = (isOnTuples ? onTuples : onScalars)(code, operator, left, right, span);
  if (result) return result;
  const message = `the operator ${operator} does not apply to ${typeName(left.type)} and ${typeName(right.type)}`;
  return code.error(span, message, misuseHint(operator, left.type, right.type));
}

function misuseHint(operator: Operator, ...types: [Type, Type]): string | undefined {
  if (types.every((type) => type.kind === 'tuple')) return 'the tuples differ in length';
  if (types.some((type) => type.kind === 'array')) return ARRAY_HINT;
  if (types.includes(COMPLEX) && types.every(isNumeric)) return 'complex numbers have + - * / == and != only';
  if (operator === '^' && types.every(isNumeric)) return 'for a power, write Math.pow(x, y)';
  return types.every(isString) && /^[<>]=?$/.test(operator) ? 'strings are ordered by compareTo' : undefined;
}

function onTuples(
  code: Code,
  operator: Operator,
  left: Expression,
  right: Expression,
  span: Span,
): Expression | undefined {
  const steps = new Steps();
  const operands = steps.share(left, right);
  const lengths = operands.flatMap(({ type }) => (type.kind === 'tuple' ? [type.elements.length] : []));
  if (lengths[0] !== lengths.at(-1)) return undefined;
  const [lefts, rights] = operands.map((operand) =>
    operand.type.kind === 'tuple' ? elementsOf(operand) : new Array<Expression>(lengths[0]).fill(operand),
  );
  const results: Expression[] = [];
  for (const [k, element] of lefts.entries()) {
    results.push(applyBinary(code, operator, element, rights[k], span));
    if (results[k].type === ERROR) return results[k];
  }
  if (operator !== '==' && operator !== '!=') return steps.finish(tuple(results, span), span);
  const [first = boolean(operator === '==', span), ...rest] = results;
  return steps.finish(
    rest.reduce((all, next) => logical(operator === '==' ? '&&' : '||', all, next, span), first),
    span,
  );
}

function onScalars(
  code: Code,
  operator: Operator,
  left: Expression,
  right: Expression,
  span: Span,
): Expression | undefined {
  const { world } = code;
  const [a, b] = [unwrapped(left.type), unwrapped(right.type)];
  const type =
    a === BOOLEAN && b === BOOLEAN ? BOOLEAN : isNumeric(a) && isNumeric(b) ? promoted(a, b) : undefined;
  if (operator === '==' || operator === '!=') {
    if (isReference(left.type) && isReference(right.type)) {
      return canOverlap(world, left.type, right.type) ? comparison(operator, left, right, span) : undefined;
    }
    return type && comparison(operator, convert(world, left, type), convert(world, right, type), span);
  }
  if (!type) return undefined;
  switch (operator) {
    case '<':
    case '<=':
    case '>':
    case '>=':
      if (type === BOOLEAN || type === COMPLEX) return undefined;
      return comparison(operator, convert(world, left, type), convert(world, right, type), span);
    case '<<':
    case '>>':
    case '>>>':
      if (!isIntegral(type)) return undefined;
      return arithmetic(operator, convert(world, left, promoted(a)), convert(world, right, INT), span);
    case '&':
    case '|':
    case '^':
      if (type !== BOOLEAN && !isIntegral(type)) return undefined;
      break;
    default:
      if (type === BOOLEAN || (type === COMPLEX && operator === '%')) return undefined;
  }
  return arithmetic(operator, convert(world, left, type), convert(world, right, type), span);
}
