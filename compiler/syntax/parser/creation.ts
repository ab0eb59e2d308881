/** `new`, of objects and of arrays. */
import type { Dimension, Expression, Type } from '../tree.ts';
import { parseClassBody } from './classes.ts';
import type { Cursor } from './cursor.ts';
import { parseArrayInitializer, parseExpression } from './expressions.ts';
import { afterBrackets, isRankAt, typeShape } from './lookahead.ts';
import { parsePragmas } from './pragmas.ts';
import { parseArguments, parseTupleSubscript } from './primaries.ts';
import {
  arrayOf,
  detachPragmas,
  parseBaseType,
  parseQualifiedType,
  parseRanks,
  parseRepetitions,
  requireValueType,
} from './types.ts';

export function parseCreation(cursor: Cursor, outer: Expression | undefined): Expression {
  const keyword = cursor.expect('new');
  const start = outer?.span.start ?? keyword.start;
  const base = parseBaseType(cursor, () => parseQualifiedType(cursor, () => atTemplateArguments(cursor)));
  if (cursor.at('(') && (base.kind === 'named' || base.kind === 'error')) {
    const list = parseArguments(cursor);
    const body = cursor.at('{') ? parseClassBody(cursor, undefined) : undefined;
    const span = cursor.spanFrom(start);
    if (base.kind === 'error') return { kind: 'error', span };
    return { kind: 'newObject', outer, type: base, arguments: list, body, span };
  }
  if (outer) cursor.failExpecting("'('");
  const element = requireValueType(cursor, parseRepetitions(cursor, base));
  if (isRankAt(cursor, cursor.index)) return parseInitializedArray(cursor, start, element);
  if (!atDimension(cursor)) cursor.failExpecting(base.kind === 'named' ? "'(' or '['" : "'['");
  return parseSizedArray(cursor, start, element);
}

/** In `new Ring(double, 8)(…)` and `new Ring(double, 8)[4]`, the first parentheses are not the constructor's. */
function atTemplateArguments(cursor: Cursor): boolean {
  const after = afterBrackets(cursor, cursor.index);
  if (after < 0) return false;
  const { kind } = cursor.tokenAt(after);
  if (kind === '(' || isRankAt(cursor, after)) return true;
  if (kind !== '[' && kind !== '@') return false;
  for (let at = cursor.index; at < after - 1; at = Math.max(at + 1, cursor.tokenAt(at + 1).partner)) {
    const startsArgument = at === cursor.index || cursor.tokenAt(at).kind === ',';
    if (startsArgument && typeShape(cursor, at + 1)?.certain) return true;
  }
  return false;
}

function atDimension(cursor: Cursor): boolean {
  return cursor.at('@') || (cursor.at('[') && !isRankAt(cursor, cursor.index));
}

function parseInitializedArray(cursor: Cursor, start: number, element: Type): Expression {
  const { type, pragmas } = detachPragmas(arrayOf(cursor, element, parseRanks(cursor)));
  if (!cursor.at('{')) cursor.failExpecting("'{'", 'a new array needs either its extents or its elements');
  const initializer = parseArrayInitializer(cursor);
  const span = cursor.spanFrom(start);
  if (type.kind !== 'array' || initializer.kind !== 'arrayInitializer') return { kind: 'error', span };
  return {
    kind: 'newInitializedArray',
    type: pragmas.length > 0 ? { ...type, pragmas } : type,
    initializer,
    span,
  };
}

function parseSizedArray(cursor: Cursor, start: number, base: Type): Expression {
  const dimensions: Dimension[] = [];
  while (atDimension(cursor)) {
    dimensions.push(parseDimension(cursor));
    cursor.link();
  }
  const { type: element, pragmas } = detachPragmas(arrayOf(cursor, base, parseRanks(cursor)));
  dimensions[0] = { ...dimensions[0], pragmas: [...dimensions[0].pragmas, ...pragmas] };
  if (cursor.at('[')) cursor.reject(cursor.spanOf(cursor.token), 'extents cannot follow empty brackets');
  if (cursor.at('{') && !cursor.token.startsLine) {
    cursor.reject(
      cursor.spanOf(cursor.token),
      'a new array takes either its extents or its elements, not both',
    );
  }
  return { kind: 'newArray', element, dimensions, span: cursor.spanFrom(start) };
}

function parseDimension(cursor: Cursor): Dimension {
  const { start } = cursor.token;
  if (cursor.accept('@')) {
    const shape = parseTupleSubscript(cursor);
    return { kind: 'shape', shape, span: cursor.spanFrom(start), pragmas: parsePragmas(cursor) };
  }
  const extents = cursor.enclosed('[', ']', () => cursor.list(parseExpression));
  const span = cursor.spanFrom(start);
  return {
    kind: 'extents',
    extents: extents ?? [{ kind: 'error', span }],
    span,
    pragmas: parsePragmas(cursor),
  };
}
