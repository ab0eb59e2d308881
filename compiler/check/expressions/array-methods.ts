/** The methods of built-in arrays. */
import type { Span } from '../../source.ts';
import type { Code } from '../code.ts';
import type { ArrayOperation, Expression, Target } from '../typed.ts';
import { ERROR, INT, typeName, VOID, type ArrayType, type Type } from '../types.ts';
import { anyInvalid, assign, evaluate, int, invalid, sequence, Steps, tuple } from './build.ts';
import { arithmetic } from './constants.ts';
import { coerce, elementsOf } from './conversion.ts';
import { asIndices, element } from './subscripts.ts';
import { callViewMethod } from './views.ts';

const VIEW_METHODS: ReadonlyMap<string, string> = new Map([
  ['view', 'no arguments: write the section before it, as in a[2:8].view()'],
  ['row', 'an index'],
  ['column', 'an index'],
  ['reversed', 'a dimension, or nothing'],
  ['transposed', 'a tuple with the dimensions in their new order, or nothing'],
  ['reshaped', 'a tuple with the new extents, and perhaps one with strides'],
  ['lowerTriangle', 'the number of its last diagonal, or nothing'],
  ['upperTriangle', 'the number of its first diagonal, or nothing'],
  ['where', 'an array of booleans'],
  ['selected', 'an array of indices'],
]);

/** What each takes, for the error when it gets something else. */
export const ARRAY_METHODS: ReadonlyMap<string, string> = new Map([
  ['getSize', 'a dimension, or nothing'],
  ['setSize', 'a tuple with the new extents'],
  ['getRoom', 'no arguments'],
  ['setRoom', 'a number of elements, or a tuple of extents'],
  ['fitRoom', 'no arguments'],
  ['clone', 'no arguments'],
  ['getElement', 'a tuple'],
  ['storeElement', 'a tuple and a value'],
  ...VIEW_METHODS,
]);

export function extentOf(array: Expression, dimension: Expression, span: Span): Expression {
  return { kind: 'extent', array, dimension, type: INT, span };
}

export function callArrayMethod(
  code: Code,
  array: Expression,
  name: string,
  values: readonly Expression[],
  span: Span,
): Expression {
  const view = VIEW_METHODS.has(name) && callViewMethod(code, array, name, values, span);
  if (view) return view;
  const type = array.type as ArrayType;
  const [first, second] = values;
  const operate = (result: Type, operands: readonly Expression[] = []): Expression => {
    const operation = name as ArrayOperation['operation'];
    return anyInvalid(...operands)
      ? invalid(span)
      : { kind: 'arrayOperation', operation, array, arguments: operands, type: result, span };
  };
  switch (`${name}/${values.length}`) {
    case 'getSize/0': {
      const steps = new Steps();
      const [held] = steps.share(array);
      const extents = Array.from({ length: type.rank }, (_, d) => extentOf(held, int(d, span), span));
      return steps.finish(tuple(extents, span), span);
    }
    case 'getSize/1':
      return checkExtent(code, array, coerce(code, first, INT), span);
    case 'setSize/1':
      return operate(
        VOID,
        type.rank === 1 && first.type.kind !== 'tuple'
          ? [coerce(code, first, INT)]
          : asIndices(code, first, type.rank),
      );
    case 'setRoom/1':
      return operate(VOID, [
        first.type.kind === 'tuple' ? elementCount(code, first, type.rank) : coerce(code, first, INT),
      ]);
    case 'getRoom/0':
      return operate(INT);
    case 'fitRoom/0':
      return operate(VOID);
    case 'clone/0':
      return operate(type);
    case 'getElement/1':
      return element(code, array, asIndices(code, first, type.rank), span);
    case 'storeElement/2': {
      const [target, value] = [
        element(code, array, asIndices(code, first, type.rank), span),
        coerce(code, second, type.element),
      ];
      return anyInvalid(target, value)
        ? invalid(span)
        : sequence([evaluate(assign(target as Target, value, span))], undefined, span);
    }
    default:
      return code.error(span, `${name} takes ${ARRAY_METHODS.get(name)}`);
  }
}

function checkExtent(code: Code, array: Expression, dimension: Expression, span: Span): Expression {
  const type = array.type as ArrayType;
  if (dimension.type === ERROR) return dimension;
  const known = dimension.kind === 'constant' ? (dimension.value as number) : 0;
  if (known >= 0 && known < type.rank) return extentOf(array, dimension, span);
  return code.error(
    dimension.span,
    `${typeName(type)} has no dimension ${known}`,
    'dimensions are counted from 0',
  );
}

function elementCount(code: Code, shape: Expression, rank: number): Expression {
  const indices = asIndices(code, shape, rank);
  if (anyInvalid(...indices)) return invalid(shape.span);
  const steps = new Steps();
  const extents = indices[0].type === INT ? indices : elementsOf(steps.share(indices[0])[0]);
  return steps.finish(
    extents.reduce((product, extent) => arithmetic('*', product, extent, shape.span)),
    shape.span,
  );
}
