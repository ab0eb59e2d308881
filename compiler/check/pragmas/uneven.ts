/** `(weighted i)`, `(weighted i 1 1 2)` and `(sized i @sizes)`. */
import type { UnevenKind } from '../../../runtime/layout/uneven.ts';
import type { Span } from '../../source.ts';
import type { Code } from '../code.ts';
import { coerce } from '../expressions/conversion.ts';
import type { Expression, PlacementAxis } from '../typed.ts';
import { INT, typeName } from '../types.ts';

function checkShare(code: Code, share: Expression, isAlone: boolean): Expression {
  const { type, span } = share;
  if (type.kind === 'array') {
    if (isAlone && type.rank === 1 && type.element === INT) return share;
    return code.error(
      span,
      `blocks are listed by whole numbers, or by one int[]${isAlone ? `, not by ${typeName(type)}` : ''}`,
    );
  }
  const number = coerce(code, share, INT);
  const isNegative = number.kind === 'constant' && (number.value as number) < 0;
  return isNegative ? code.error(span, `a block cannot have the size or weight ${number.value}`) : number;
}

export function unevenBlocks(
  code: Code,
  kind: UnevenKind,
  cell: Expression,
  listed: readonly Expression[],
  span: Span,
): PlacementAxis {
  if (kind === 'sized' && listed.length === 0)
    code.error(span, 'sized needs the size of each block', 'as in (sized i 2 2 4 8), or (sized i @sizes)');
  const shares = listed.map((share) => checkShare(code, share, listed.length === 1));
  return { kind, cell, shares: shares.length > 0 ? shares : undefined };
}
