/** The program's values, as the workspace shows them. */
import { typeName, type Type } from '../../../compiler/check/types.ts';
import { textPieces } from '../../../compiler/lower/scalars.ts';
import type { SparArray } from '../../../runtime/array/spar-array.ts';
import { doubleToText, floatToText } from '../../../runtime/core/number-text.ts';
import type { Reference } from '../../../runtime/core/objects.ts';
import type { Runtime } from '../../../runtime/core/runtime.ts';
import type { Value } from '../evaluator.ts';

/** A boolean may be 0 or 1, as a plane holds it. */
function scalarText(runtime: Runtime, scalar: unknown, type: Type): string {
  switch (type.kind === 'primitive' && type.name) {
    case false:
      return runtime.textOf(scalar as Reference);
    case 'boolean':
      return String(Boolean(scalar));
    case 'char':
      return String.fromCharCode(scalar as number);
    case 'float':
      return floatToText(scalar as number);
    case 'double':
      return doubleToText(scalar as number);
    default:
      return String(scalar);
  }
}

/** Runs the program's `toString`, and throws what that throws. */
export function textOf(runtime: Runtime, type: Type, scalars: readonly unknown[]): string {
  return textPieces(type, scalars, (scalar, part) => scalarText(runtime, scalar, part)).join('');
}

export function safeTextOf(runtime: Runtime, type: Type, scalars: readonly unknown[]): string {
  try {
    return textOf(runtime, type, scalars);
  } catch (thrown) {
    return `<toString() threw ${runtime.caught(thrown).javaClass.name}>`;
  }
}

export function valueOf(runtime: Runtime, type: Type, scalars: readonly unknown[]): Value {
  const value = {
    type: typeName(type),
    typed: { type, scalars },
    text: () => safeTextOf(runtime, type, scalars),
  };
  if (type.kind !== 'array' || scalars[0] === null) return value;
  return { ...value, array: { data: scalars[0] as SparArray } };
}
