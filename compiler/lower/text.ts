/** String conversion and debug printing. */
import type * as typed from '../check/typed.ts';
import { BOOLEAN, DOUBLE, FLOAT, type Type } from '../check/types.ts';
import { choose, constant, intrinsic } from '../ir/build.ts';
import type * as ir from '../ir/ir.ts';
import type { Span } from '../source.ts';
import type { Lowering } from './lowering.ts';
import { scalarTypes, textPieces } from './scalars.ts';

type Show = (scalar: ir.Expression, type: Type) => ir.Expression;

function text(value: string): ir.Expression {
  return constant('ref', value);
}

function concatenate(operands: readonly ir.Expression[], span: Span): ir.Expression {
  return { kind: 'concatenate', type: 'ref', operands, span };
}

function piecesOf(lowering: Lowering, parts: readonly typed.Expression[], show: Show): ir.Expression[] {
  const lower = (part: typed.Expression) => () => {
    const values = lowering.value(part);
    // All of a tuple is evaluated before any `toString` of its elements runs.
    const scalars = scalarTypes(part.type).length > 1 ? lowering.freeze(values) : values;
    return textPieces(part.type, scalars, show).map((piece) =>
      typeof piece === 'string' ? text(piece) : piece,
    );
  };
  return lowering.ordered(parts.map(lower)).flat();
}

export function lowerConcatenation(lowering: Lowering, { parts, span }: typed.Concatenation): ir.Expression {
  // An object's text is taken in its turn, even if the object has to be saved while later parts are evaluated.
  const show: Show = (scalar, type) =>
    type.kind === 'class' && type.binaryName !== 'java.lang.String' ? concatenate([scalar], span) : scalar;
  return concatenate(piecesOf(lowering, parts, show), span);
}

export function lowerDebugPrint(lowering: Lowering, node: typed.DebugPrint): void {
  const { span } = node;
  const show: Show = (scalar, type) => {
    if (type === BOOLEAN) return choose(scalar, text('TRUE'), text('FALSE'));
    return type === FLOAT || type === DOUBLE ? intrinsic('debugNumber', 'ref', [scalar], span) : scalar;
  };
  const operands = lowering.ordered([
    () => lowering.value(node.stream),
    () => [concatenate([...piecesOf(lowering, node.arguments, show), text(node.newline ? '\n' : '')], span)],
  ]);
  lowering.discard([intrinsic('debugPrint', 'ref', operands.flat(), span)]);
}
