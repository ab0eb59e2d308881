/** `a[i, j]`, `a@v` and `a[lo:hi]`, on arrays, tuples and objects. */
import { spanText, type Span } from '../../source.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { findVariable } from '../names/lookup.ts';
import type { Expression, Indices, Slice } from '../typed.ts';
import { ERROR, indexTuple, INT, isTemplate, typeName, type ArrayType, type TupleType } from '../types.ts';
import { counted } from '../wording.ts';
import { anyInvalid, component, invalid, tuple } from './build.ts';
import { coerce } from './conversion.ts';
import { checkAs, checkValue, requireConstant } from './expression.ts';
import {
  objectElement,
  objectSection,
  readObjectElement,
  readObjectSection,
  type ObjectElement,
  type ObjectSection,
} from './object-subscripts.ts';
import { readSection, type ArraySection } from './sections.ts';

/** What a subscript selects, before it is known whether that is read or assigned. */
export type Subscripted = Expression | ArraySection | ObjectElement | ObjectSection;

export type Subscript = Expression | Slice;

export function readSubscripted(code: Code, found: Subscripted): Expression {
  if (found.kind === 'arraySection') return readSection(found);
  if (found.kind === 'objectElement') return readObjectElement(code, found);
  return found.kind === 'objectSection' ? readObjectSection(code, found) : found;
}

function isTuple(code: Code, node: syntax.Expression): boolean {
  if (node.kind !== 'name') return false;
  const found = findVariable(code, node.name);
  if (found?.kind === 'members') return found.members[0].type.kind === 'tuple';
  return (
    (found?.kind === 'global' ? found.symbol() : found?.kind === 'alias' ? found.value : found)?.type.kind ===
    'tuple'
  );
}

/**
 * `cells@v.reset()` is parsed as `cells@(v.reset())`, as `m@p.at` has to be. But a tuple has no
 * fields or methods, so where `v` is one this gives `(cells@v).reset()`.
 */
export function regrouped(code: Code, node: syntax.TupleIndex): syntax.Expression | undefined {
  const rebuild = (selector: syntax.Expression): syntax.Expression | undefined => {
    if (selector.kind !== 'member' && selector.kind !== 'call' && selector.kind !== 'index') return undefined;
    if (!selector.target) return undefined;
    const { target: inner } = selector;
    const target: syntax.Expression | undefined =
      selector.kind !== 'index' && isTuple(code, inner)
        ? { ...node, subscript: inner, span: { ...node.span, end: inner.span.end } }
        : rebuild(inner);
    return target && { ...selector, target, span: { ...node.span, end: selector.span.end } };
  };
  return rebuild(node.subscript);
}

export function checkSubscript(code: Code, node: syntax.Index | syntax.TupleIndex): Subscripted {
  const { span } = node;
  const target = checkValue(code, node.target);
  if (isTemplate(target.type))
    return code.error(span, 'a template has no elements', 'align an array with it');
  if (node.kind === 'tupleIndex')
    return subscriptByTuple(code, target, checkValue(code, node.subscript), span);
  const subscripts = node.subscripts.map((at) =>
    at.kind === 'section' ? checkSlice(code, at) : checkValue(code, at),
  );
  return subscripts.every((at) => at !== undefined)
    ? subscript(code, target, subscripts, span)
    : invalid(span);
}

function checkSlice(code: Code, node: syntax.Section): Slice | undefined {
  const [low, high, step] = [node.low, node.high, node.step].map(
    (bound) => bound && checkAs(code, bound, INT),
  );
  return [low, high, step].some((bound) => bound?.type === ERROR)
    ? undefined
    : { kind: 'slice', low, high, step };
}

export function subscript(
  code: Code,
  target: Expression,
  subscripts: readonly Subscript[],
  span: Span,
): Subscripted {
  const { type } = target;
  const values = subscripts.filter((at) => at.kind !== 'slice');
  if (anyInvalid(target, ...values)) return invalid(span);
  if (type.kind === 'tuple') return subscriptTuple(code, target, type, subscripts, span);
  if (type.kind === 'class' && values.length === subscripts.length)
    return objectElement(code, target, tuple(values, span), span);
  if (type.kind !== 'array' && type.kind !== 'class')
    return code.error(span, `${typeName(type)} cannot be subscripted`);
  const misplaced = values.find((value) => value.type.kind === 'tuple');
  if (misplaced) {
    const hint = `write ${spanText(target.span)}@${spanText(misplaced.span)}`;
    return code.error(
      misplaced.span,
      `a subscript in brackets is an int, not ${typeName(misplaced.type)}`,
      hint,
    );
  }
  if (type.kind === 'array' && subscripts.length !== type.rank)
    return reportRank(code, target, type, subscripts.length, span);
  const converted = subscripts.map((at) => (at.kind === 'slice' ? at : coerce(code, at, INT)));
  const indices = converted.filter((at) => at.kind !== 'slice');
  if (anyInvalid(...indices)) return invalid(span);
  if (type.kind === 'class') return objectSection(code, target, converted, span);
  if (indices.length === type.rank) return element(code, target, indices, span);
  const section = {
    kind: 'section',
    array: target,
    subscripts: converted,
    span,
    resident: code.isResident || undefined,
  } as const;
  return { kind: 'arraySection', section, element: type.element, rank: type.rank - indices.length };
}

function reportRank(code: Code, array: Expression, type: ArrayType, count: number, span: Span): Expression {
  const name = spanText(array.span);
  const message = `${typeName(type)} takes ${counted(type.rank, 'subscript')}, not ${count}`;
  if (count > type.rank) {
    return code.error(
      span,
      message,
      type.element.kind === 'array' ? `for an array of arrays, write ${name}[i][j]` : undefined,
    );
  }
  const letters = Array.from({ length: type.rank }, (_, d) => 'ijklmn'[d] ?? `i${d}`);
  const row = letters.map((letter, d) => (d < count ? letter : ':'));
  return code.error(
    span,
    message,
    `write ${name}[${letters.join(', ')}] for an element, or ${name}[${row.join(', ')}] for a section`,
  );
}

export function element(code: Code, array: Expression, indices: Indices, span: Span): Expression {
  if (array.type.kind !== 'array' || anyInvalid(...indices)) return invalid(span);
  return {
    kind: 'element',
    array,
    indices,
    resident: code.isResident || undefined,
    type: array.type.element,
    span,
  };
}

/** A tuple with an `int` for each of `rank` dimensions. */
export function asIndices(code: Code, value: Expression, rank: number): Indices {
  const converted = coerce(code, value, indexTuple(rank));
  return converted.kind === 'tuple' ? converted.elements : [converted];
}

function subscriptByTuple(code: Code, target: Expression, index: Expression, span: Span): Subscripted {
  const { type } = target;
  if (anyInvalid(target, index)) return invalid(span);
  if (type.kind !== 'array' && type.kind !== 'class')
    return code.error(span, `@ subscripts an array or an object, not ${typeName(type)}`);
  if (index.type.kind !== 'tuple') {
    const hint = `write ${spanText(target.span)}[${spanText(index.span)}]`;
    return code.error(index.span, `@ takes a tuple, not ${typeName(index.type)}`, hint);
  }
  if (type.kind === 'class') return objectElement(code, target, index, span);
  return element(code, target, asIndices(code, index, type.rank), span);
}

function subscriptTuple(
  code: Code,
  whole: Expression,
  type: TupleType,
  subscripts: readonly Subscript[],
  span: Span,
): Expression {
  const [at] = subscripts;
  if (subscripts.length > 1 || at.kind === 'slice')
    return code.error(span, 'a tuple takes one subscript, and has no sections');
  const isIndex = at.kind === 'local' && 'isIndex' in at.variable && at.variable.isIndex;
  if (isIndex)
    return code.error(
      at.span,
      'the subscript of a tuple must be a constant',
      'the index of an inline for is one',
    );
  const known = requireConstant(code, coerce(code, at, INT), 'the subscript of a tuple');
  if (known.kind !== 'constant') return invalid(span);
  const index = known.value as number;
  if (index >= 0 && index < type.elements.length) return component(whole, index, span);
  return code.error(at.span, `${typeName(type)} has no element ${index}`);
}
