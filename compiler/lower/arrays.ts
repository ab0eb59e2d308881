/** New arrays, and the operations on whole arrays. */
import type * as typed from '../check/typed.ts';
import type { ArrayType } from '../check/types.ts';
import { int, intrinsic, read } from '../ir/build.ts';
import type * as ir from '../ir/ir.ts';
import type { Span } from '../source.ts';
import type { Values } from './builder.ts';
import { assignTo, elementLocation } from './locations.ts';
import type { Lowering } from './lowering.ts';
import { scalarTypes } from './scalars.ts';

export function newArray(
  lowering: Lowering,
  type: ArrayType,
  extents: Values,
  span: Span,
  on?: typed.Placement,
): ir.Expression {
  const [statements, placement] = lowering.capture(() => on && lowering.placement(on));
  const shape = statements.length ? lowering.settle(extents, statements) : extents;
  lowering.emitAll(statements);
  return {
    kind: 'newArray',
    type: 'ref',
    element: lowering.catalog.element(type.element),
    extents: shape,
    placement,
    span,
  };
}

/** A loop over `0:count` in each dimension. `fill` emits its body. */
export function loopOver(
  lowering: Lowering,
  counts: Values,
  span: Span,
  order: ir.RangeLoop['order'],
  fill: (indices: Values) => void,
  mayMeetInViews?: boolean,
): void {
  const ranges = counts.map((high) => ({
    index: lowering.fixedLocal('k', 'int'),
    low: int(0),
    high,
    step: int(1),
    span,
  }));
  const body = lowering.block(() => fill(ranges.map(({ index }) => read(index))));
  lowering.emit({
    kind: 'rangeLoop',
    order,
    label: { name: 'elements' },
    ranges,
    body,
    mayMeetInViews,
    span,
  });
}

export function lowerNewArray(lowering: Lowering, { type, dimensions, span }: typed.NewArray): ir.Expression {
  const given = lowering.ordered(
    dimensions.map(
      ({ extents }) =>
        () =>
          lowering.positions(extents).flat(),
    ),
  );
  if (dimensions.length === 1)
    return newArray(lowering, type as ArrayType, given[0], span, dimensions[0].placement);
  const shapes = given.map((extents) => lowering.freeze(extents));
  // An inner extent must be checked even if an outer one is 0.
  lowering.discard(shapes.map((shape) => intrinsic('checkShape', 'ref', shape, span)));
  const build = (level: ArrayType, depth: number): ir.Expression => {
    const made = newArray(lowering, level, shapes[depth], span, dimensions[depth].placement);
    if (depth === dimensions.length - 1) return made;
    const array = lowering.save(made, 'array');
    loopOver(lowering, shapes[depth], span, 'source', (indices) => {
      const location = elementLocation(lowering, level.element, [array, ...indices], span, { isNew: true });
      assignTo(lowering, location, () => [build(level.element as ArrayType, depth + 1)]);
    });
    return array;
  };
  return build(type as ArrayType, 0);
}

export function lowerArrayLiteral(
  lowering: Lowering,
  { type, shape, elements, placement, span }: typed.ArrayLiteral,
): ir.Expression {
  const arrayType = type as ArrayType;
  const array = lowering.save(newArray(lowering, arrayType, shape.map(int), span, placement), 'array');
  const index = shape.map(() => 0);
  for (const element of elements) {
    const location = elementLocation(lowering, arrayType.element, [array, ...index.map(int)], span, {
      isNew: true,
    });
    assignTo(lowering, { ...location, isLiteral: true }, () => lowering.value(element));
    for (let d = shape.length - 1; d >= 0 && ++index[d] === shape[d]; d--) index[d] = 0;
  }
  return array;
}

export function lowerExtent(lowering: Lowering, { array, dimension, span }: typed.Extent): ir.Expression {
  const operands = lowering.collecting(undefined, () =>
    lowering.positions(dimension ? [array, dimension] : [array]).flat(),
  );
  if (dimension && dimension.kind !== 'constant') return intrinsic('extentOf', 'int', operands, span);
  return {
    kind: 'extent',
    type: 'int',
    array: operands[0],
    dimension: dimension && Number(dimension.value),
    span,
  };
}

export function lowerArrayOperation(lowering: Lowering, node: typed.ArrayOperation): Values {
  const [result] = scalarTypes(node.type);
  const operands = lowering.positions([node.array, ...node.arguments]).flat();
  const isCharged = ['clone', 'viewWhere', 'viewSelected'].includes(node.operation);
  const call = { ...intrinsic(node.operation, result ?? 'ref', operands, node.span), isCharged };
  if (result) return [call];
  lowering.discard([call]);
  return [];
}

export function lowerRedistribute(lowering: Lowering, node: typed.Redistribute): Values {
  const { name, isPreview, span } = node;
  const array = lowering.save(lowering.scalar(node.array), name);
  const placement = lowering.placement(node.placement);
  const request: ir.Expression = {
    kind: 'moveRequest',
    type: 'ref',
    array,
    name,
    placement,
    isPreview,
    span,
  };
  const neighbours = lowering.values(node.neighbours).flat();
  lowering.discard([intrinsic('redistribute', 'ref', [request, ...neighbours], span)]);
  return [];
}
