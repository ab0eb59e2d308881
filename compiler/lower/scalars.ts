/** How values split into scalars. */
import { COMPLEX, DOUBLE, type TupleType, type Type } from '../check/types.ts';
import type { ScalarType } from '../ir/ir.ts';
import { memoize } from '../memoize.ts';

export const scalarTypes = memoize((type: Type): readonly ScalarType[] => {
  switch (type.kind) {
    case 'void':
      return [];
    case 'primitive':
      return type.name === 'complex' ? ['double', 'double'] : [type.name];
    case 'tuple':
      return type.elements.flatMap(scalarTypes);
    default:
      return ['ref'];
  }
});

/** Of the scalars of a tuple, those of one element. */
export function componentOf<Scalar>(tuple: TupleType, index: number, scalars: readonly Scalar[]): Scalar[] {
  const start = tuple.elements.slice(0, index).flatMap(scalarTypes).length;
  return scalars.slice(start, start + scalarTypes(tuple.elements[index]).length);
}

/** `x`, or `x.0`, `x.1` and so on. */
export function scalarNames(name: string, type: Type): string[] {
  return type.kind === 'tuple' || type === COMPLEX ? scalarTypes(type).map((_, k) => `${name}.${k}`) : [name];
}

/** The pieces of a value's text, as punctuation and what `show` makes of each scalar. */
export function textPieces<Scalar, Piece>(
  type: Type,
  scalars: readonly Scalar[],
  show: (scalar: Scalar, type: Type) => Piece,
): (Piece | string)[] {
  if (type === COMPLEX) return ['(', show(scalars[0], DOUBLE), ',', show(scalars[1], DOUBLE), ')'];
  if (type.kind !== 'tuple') return [show(scalars[0], type)];
  const elements = type.elements.flatMap((element, k) => [
    ...(k ? [', '] : []),
    ...textPieces(element, componentOf(type, k, scalars), show),
  ]);
  return ['[', ...elements, ']'];
}
