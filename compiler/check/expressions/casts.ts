/** Casts and `instanceof`. */
import type { Span } from '../../source.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { requireType, resolveType } from '../names/type-names.ts';
import { canOverlap, isSubtype, memberHolder, wrapperOf } from '../relations.ts';
import type { Expression } from '../typed.ts';
import { BOOLEAN, ERROR, isNumeric, isReference, typeName, type Type } from '../types.ts';
import type { World } from '../world.ts';
import { boolean, evaluate, invalid, retyped, sequence, Steps } from './build.ts';
import { conditional, logical } from './constants.ts';
import { convert, fits, mapTuple, typeFits, unbox } from './conversion.ts';
import { asValue, checkValue } from './expression.ts';
import { meaningOf } from './names.ts';
import { combineSections, isSection } from './sections.ts';

export function checkCast(code: Code, node: syntax.Cast): Expression {
  const type = resolveType(code, node.type);
  const operand = checkValue(code, node.operand);
  if (isSection(operand) && !isReference(type)) {
    return combineSections(code, [operand], node.span, ([element]) => cast(code, element, type, node.span));
  }
  return cast(code, operand, type, node.span);
}

function canCast(world: World, from: Type, to: Type): boolean {
  if (typeFits(world, from, to, 'boxing') || (isNumeric(from) && isNumeric(to))) return true;
  if (from.kind === 'tuple' && to.kind === 'tuple' && from.elements.length === to.elements.length) {
    return from.elements.every((element, k) => canCast(world, element, to.elements[k]));
  }
  if (to.kind === 'primitive') return from.kind === 'class' && isSubtype(world, wrapperOf(world, to), from);
  return isReference(from) && (to.kind === 'class' || to.kind === 'array') && canOverlap(world, from, to);
}

export function cast(code: Code, operand: Expression, type: Type, span: Span): Expression {
  const { world } = code;
  if (operand.type === ERROR || type === ERROR) return invalid(span);
  if (!canCast(world, operand.type, type) && !fits(world, operand, type, 'boxing')) {
    return code.error(span, `cannot cast ${typeName(operand.type)} to ${typeName(type)}`);
  }
  if (type.kind === 'tuple') {
    return mapTuple(operand, (element, k) => cast(code, element, type.elements[k], span), type);
  }
  if (fits(world, operand, type, 'boxing') || isNumeric(operand.type)) {
    return retyped(convert(world, operand, type), type, span);
  }
  if (type.kind === 'primitive') return unbox(world, cast(code, operand, wrapperOf(world, type), span));
  const checked = (value: Expression): Expression => ({
    kind: 'cast',
    operand: value,
    checked: true,
    type,
    span,
  });
  const builtIn = memberHolder(world, type)?.builtInArray;
  if (!builtIn) return checked(operand);
  const steps = new Steps();
  const [held] = steps.share(operand);
  return steps.finish(
    conditional(isInstance(held, builtIn, span), retyped(held, type), checked(held), type, span),
    span,
  );
}

export function isInstance(operand: Expression, tested: Type, span: Span): Expression {
  return { kind: 'instanceof', operand, tested, type: BOOLEAN, span };
}

export function checkInstanceOf(code: Code, node: syntax.InstanceOf): Expression {
  const { world } = code;
  const { span } = node;
  const meaning = meaningOf(code, node.operand);
  const tested = resolveType(code, node.type);
  const isGeneric = code.scope.instance !== undefined;
  if (
    meaning.kind === 'typeName' &&
    (isGeneric || (node.operand.kind === 'type' && span.source.dialect === 'spar'))
  ) {
    const type = requireType(code, meaning.named, meaning.span);
    code.genericReads++;
    return type === ERROR || tested === ERROR ? invalid(span) : boolean(isSubtype(world, type, tested), span);
  }
  const operand = asValue(code, meaning);
  if (operand.type === ERROR || tested === ERROR) return invalid(span);
  const misfit = [operand.type, tested].find((type) => !isReference(type));
  if (misfit && !isGeneric) return code.error(span, `instanceof tests references, not ${typeName(misfit)}`);
  if (misfit || !canOverlap(world, operand.type, tested)) {
    return sequence([evaluate(operand)], boolean(operand.type === tested, span), span);
  }
  const builtIn = memberHolder(world, tested)?.builtInArray;
  if (!builtIn) return isInstance(operand, tested.kind === '__string' ? world.string : tested, span);
  const steps = new Steps();
  const [held] = steps.share(operand);
  return steps.finish(
    logical('||', isInstance(held, builtIn, span), isInstance(held, tested, span), span),
    span,
  );
}
