/** `new` of arrays, and the initialisers in braces. */
import type * as syntax from '../../syntax/tree.ts';
import type { Code } from '../code.ts';
import { arrayType, resolveName, resolveType } from '../names/type-names.ts';
import { placeNewArrays } from '../pragmas/apply.ts';
import { readPragmas } from '../pragmas/directives.ts';
import { checkDataPlacement } from '../pragmas/placement.ts';
import type { Dimension, Expression, Indices, Placement } from '../typed.ts';
import { ERROR, INT, typeName, type ArrayType, type Type } from '../types.ts';
import { counted } from '../wording.ts';
import { anyInvalid, invalid } from './build.ts';
import { checkAs, checkValue } from './expression.ts';
import { asIndices } from './subscripts.ts';

function placementAfter(
  code: Code,
  pragmas: readonly syntax.Pragma[] | undefined,
  type: Type,
): Placement | undefined {
  const { on } = readPragmas(code, pragmas, 'a new array', ['on']);
  return on && checkDataPlacement(code, on, type);
}

function checkExtents(code: Code, node: syntax.Dimension): { extents: Indices; rank: number } {
  if (node.kind === 'extents') {
    return { extents: node.extents.map((extent) => checkAs(code, extent, INT)), rank: node.extents.length };
  }
  const shape = checkValue(code, node.shape);
  if (shape.type.kind === 'tuple') {
    const rank = shape.type.elements.length;
    return { extents: asIndices(code, shape, rank), rank };
  }
  const wrong =
    shape.type === ERROR ? shape : code.error(shape.span, `@ takes a tuple, not ${typeName(shape.type)}`);
  return { extents: [wrong], rank: 1 };
}

/** In the older spelling, only the name can tell that `new Ring(Point, 2)[4]` makes an array and not an object. */
export function asNewArray(
  code: Code,
  { target, subscripts, span }: syntax.Index,
): syntax.NewArray | undefined {
  if (target.kind !== 'newObject' || target.body || target.outer || target.type.arguments) return undefined;
  const extents = subscripts.filter((at) => at.kind !== 'section');
  if (extents.length < subscripts.length || resolveName(code, target.type).kind !== 'template')
    return undefined;
  const element = { ...target.type, arguments: target.arguments };
  return { kind: 'newArray', element, dimensions: [{ kind: 'extents', extents, pragmas: [], span }], span };
}

export function checkNewArray(code: Code, node: syntax.NewArray): Expression {
  const { span } = node;
  let type = resolveType(code, node.element);
  const checked = node.dimensions.map((dimension) => checkExtents(code, dimension));
  if (checked.some(({ extents }) => anyInvalid(...extents))) return invalid(span);
  const dimensions: Dimension[] = [];
  for (let d = checked.length - 1; d >= 0; d--) {
    type = arrayType(code, type, checked[d].rank, span);
    dimensions.unshift({
      extents: checked[d].extents,
      placement: placementAfter(code, node.dimensions[d].pragmas, type),
    });
  }
  return type === ERROR ? invalid(span) : { kind: 'newArray', dimensions, type, span };
}

export function checkNewInitializedArray(code: Code, node: syntax.NewInitializedArray): Expression {
  const type = resolveType(code, { ...node.type, pragmas: undefined });
  const value = { ...checkInitializer(code, node.initializer, type), span: node.span };
  const placement = placementAfter(code, node.type.pragmas, type);
  return placement ? placeNewArrays(value, placement) : value;
}

export function checkInitializer(code: Code, node: syntax.Initializer, type: Type): Expression {
  if (node.kind !== 'arrayInitializer') return checkAs(code, node, type);
  if (type.kind === 'array') return checkArrayLiteral(code, node, type);
  for (const element of node.elements) checkInitializer(code, element, ERROR);
  if (type === ERROR) return invalid(node.span);
  const hint = type.kind === 'tuple' ? 'a tuple is written […]' : undefined;
  return code.error(node.span, `braces make an array, but ${typeName(type)} is expected here`, hint);
}

function checkArrayLiteral(code: Code, whole: syntax.ArrayInitializer, type: ArrayType): Expression {
  const shape: number[] = [];
  const elements: Expression[] = [];
  const gather = (node: syntax.Initializer, dimension: number): boolean => {
    if (dimension === type.rank) {
      elements.push(checkInitializer(code, node, type.element));
      return true;
    }
    if (node.kind === 'error') return false;
    if (node.kind !== 'arrayInitializer') {
      code.error(node.span, `the initialiser of ${typeName(type)} needs braces ${type.rank} deep`);
      return false;
    }
    const expected = (shape[dimension] ??= node.elements.length);
    if (node.elements.length === expected)
      return node.elements.every((element) => gather(element, dimension + 1));
    const message = `the initialiser must be rectangular: this has ${counted(node.elements.length, 'element')}, not ${expected}`;
    code.error(node.span, message, 'only an array of arrays, T[][], can have rows of different lengths');
    return false;
  };
  const { span } = whole;
  if (!gather(whole, 0) || elements.some((element) => element.type === ERROR)) return invalid(span);
  return {
    kind: 'arrayLiteral',
    shape: Array.from({ length: type.rank }, (_, d) => shape[d] ?? 0),
    elements,
    type,
    span,
  };
}
