/** The ways in to checking an expression. Each returns an `invalid` node for what it has reported. */
import { spanText } from '../../source.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { resolveType, tupleType } from '../names/type-names.ts';
import { reportUnknownPath } from '../names/unknown.ts';
import { checkAnnotated } from '../pragmas/apply.ts';
import type { Expression } from '../typed.ts';
import {
  BOOLEAN,
  COMPLEX,
  DOUBLE,
  ERROR,
  INT,
  NULL,
  PRIMITIVES,
  typeName,
  VOID,
  type Type,
} from '../types.ts';
import { asNewArray, checkNewArray, checkNewInitializedArray } from './array-creation.ts';
import { checkAssignment, checkIncrement } from './assignment.ts';
import { anyInvalid, constant, invalid, tuple } from './build.ts';
import { checkCast, checkInstanceOf } from './casts.ts';
import { checkConditional, checkLogical } from './conditional.ts';
import { isWhollyConstant, settled } from './constants.ts';
import { coerce } from './conversion.ts';
import { checkThis, meaningOf, type Meaning } from './names.ts';
import { checkNewObject } from './object-creation.ts';
import { applyBinary, applyUnary } from './operators.ts';
import { isSection } from './sections.ts';
import { checkSubscript, readSubscripted, regrouped } from './subscripts.ts';

/** The result may be `void`. */
export function checkExpression(code: Code, node: syntax.Expression): Expression {
  const { span } = node;
  code.poll();
  switch (node.kind) {
    case 'literal':
      return checkLiteral(code, node);
    case 'name':
    case 'member':
    case 'call':
    case 'type':
      return asExpression(code, meaningOf(code, node));
    case 'this':
      return checkThis(code, node);
    case 'classLiteral': {
      const named = resolveType(code, node.type);
      if (named === ERROR) return invalid(span);
      if (named.kind === 'tuple') return code.error(span, 'a tuple type has no class');
      return { kind: 'classLiteral', named, type: code.world.libraryClass('java.lang.Class'), span };
    }
    case 'complex': {
      const parts = node.arguments.map((part) => checkAs(code, part, DOUBLE));
      if (anyInvalid(...parts)) return invalid(span);
      if (parts.length !== 2) return code.error(span, 'complex(…) takes a real and an imaginary part');
      return { kind: 'complex', real: parts[0], imaginary: parts[1], type: COMPLEX, span };
    }
    case 'tuple': {
      const elements = node.elements.map((element) => checkValue(code, element));
      const type = tupleType(
        code,
        elements.map((element) => element.type),
        span,
      );
      return type === ERROR ? invalid(span) : tuple(elements, span, type);
    }
    case 'index':
    case 'tupleIndex': {
      const meant = node.kind === 'index' ? asNewArray(code, node) : regrouped(code, node);
      return meant ? checkExpression(code, meant) : readSubscripted(code, checkSubscript(code, node));
    }
    case 'newObject':
      return checkNewObject(code, node);
    case 'newArray':
      return checkNewArray(code, node);
    case 'newInitializedArray':
      return checkNewInitializedArray(code, node);
    case 'unary':
      return applyUnary(code, node.operator, checkValue(code, node.operand), span);
    case 'increment':
      return checkIncrement(code, node, node.prefix ? 'value' : 'previous');
    case 'binary':
      if (node.operator === '&&' || node.operator === '||') return checkLogical(code, node, node.operator);
      return applyBinary(
        code,
        node.operator,
        checkValue(code, node.left),
        checkValue(code, node.right),
        span,
      );
    case 'assignment':
      return checkAssignment(code, node);
    case 'conditional':
      return checkConditional(code, node);
    case 'cast':
      return checkCast(code, node);
    case 'instanceof':
      return checkInstanceOf(code, node);
    case 'parenthesized':
      return checkExpression(code, node.inner);
    case 'annotated':
      return checkAnnotated(code, node);
    case 'super':
      return code.error(span, "'super' must be followed by a field or a method");
    case 'error':
      return invalid(span);
  }
}

export function checkLiteral(code: Code, { type, value, span }: syntax.Literal): Expression {
  if (type === 'imaginary') {
    const [real, imaginary] = [0, value].map((part) => constant(part, DOUBLE, span));
    return { kind: 'complex', real, imaginary, type: COMPLEX, span };
  }
  return constant(
    value,
    type === 'string' ? code.world.string : type === 'null' ? NULL : PRIMITIVES[type],
    span,
  );
}

function asExpression(code: Code, meaning: Meaning): Expression {
  if (meaning.kind === 'package') {
    const { path } = meaning;
    return path.length > 1
      ? reportUnknownPath(code, path, 'variable', 'class')
      : reportUnknownPath(code, path, 'variable');
  }
  if (meaning.kind !== 'typeName') return meaning;
  const { named, span } = meaning;
  if (named === ERROR) return invalid(span);
  return code.error(
    span,
    `${named.kind === 'template' ? named.name : typeName(named)} is a type, not a value`,
  );
}

export function asValue(code: Code, meaning: Meaning): Expression {
  const value = asExpression(code, meaning);
  if (value.type !== VOID) return value;
  const what = value.kind === 'call' ? `the method '${value.method.name}' is void, so it` : 'this';
  return code.error(value.span, `${what} has no value`);
}

export function checkValue(code: Code, node: syntax.Expression): Expression {
  return asValue(code, checkExpression(code, node));
}

/** For an expression whose value is not used. */
export function checkEffect(code: Code, node: syntax.Expression): Expression {
  if (node.kind === 'tupleIndex') {
    const call = regrouped(code, node);
    return call ? checkEffect(code, call) : code.error(node.span, 'this expression is not a statement');
  }
  const value = node.kind === 'increment' ? checkIncrement(code, node, 'value') : checkExpression(code, node);
  if (isSection(value) && node.kind === 'call') return { ...value, type: VOID };
  return value.kind === 'sequence' && value.value?.kind === 'tuple' && node.kind === 'assignment'
    ? { ...value, value: undefined, type: VOID }
    : value;
}

export function checkAs(code: Code, node: syntax.Expression, type: Type): Expression {
  return coerce(code, checkValue(code, node), type);
}

export function checkCondition(code: Code, node: syntax.Expression): Expression {
  return checkAs(code, node, BOOLEAN);
}

/** `what` names the thing that has to be constant. */
export function requireConstant(code: Code, value: Expression, what: string): Expression {
  const known = settled(value);
  if (known.type === ERROR || isWhollyConstant(known)) return known;
  const isVariable = value.kind === 'local' || value.kind === 'global' || value.kind === 'field';
  const hint = isVariable
    ? `'${spanText(value.span)}' would have to be final, with a constant value`
    : undefined;
  return code.error(value.span, `${what} must be a constant`, hint);
}

export function checkConstant(code: Code, node: syntax.Expression, type: Type, what: string): Expression {
  return requireConstant(code, checkAs(code, node, type), what);
}

export function checkConstantInt(code: Code, node: syntax.Expression, what: string): number | undefined {
  const value = checkConstant(code, node, INT, what);
  return value.kind === 'constant' ? (value.value as number) : undefined;
}
