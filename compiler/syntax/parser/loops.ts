/** The loops that start with `for`, `foreach` or `forall`. */
import type { ElementLoop, Expression, For, Range, RangeLoop, Statement } from '../tree.ts';
import type { Cursor } from './cursor.ts';
import { parseParameter, parsePrefix, parseVariables } from './declarations.ts';
import { parseExpression } from './expressions.ts';
import { isDeclarationAt, kindAfterBrackets, occursInside } from './lookahead.ts';
import { asStatement, parseStatement } from './statements.ts';
import { parseAnyType } from './types.ts';

type Header<Loop> = Omit<Loop, 'body' | 'span'>;

const RANGE_HINT = 'a range is written i :- low:high, or i :- low:high:step';

/** `forall` is also a legal name for a method. */
export function atForall(cursor: Cursor): boolean {
  if (!cursor.atWord('forall') || cursor.source.dialect === 'java' || cursor.peek().kind !== '(')
    return false;
  if (cursor.pairAt(cursor.index + 3, ':', '-')) return true;
  const following = kindAfterBrackets(cursor, cursor.index + 1);
  if (following === ';' || following === '.' || following === 'end') return false;
  return occursInside(cursor, cursor.index + 1, ':') || occursInside(cursor, cursor.index + 1, ';');
}

export function parseLoop(cursor: Cursor): Statement {
  const { start } = cursor.token;
  const keyword = (
    cursor.accept('inline') ? `inline ${cursor.expect('for').text}` : cursor.next().text
  ) as RangeLoop['keyword'];
  const open = cursor.index;
  const header = cursor.enclosed('(', ')', () => {
    if (keyword !== 'for' || cursor.pairAt(cursor.index + 1, ':', '-')) return parseRanges(cursor, keyword);
    if (occursInside(cursor, open, ';') || !occursInside(cursor, open, ':')) return parseForHeader(cursor);
    return cursor.peek().kind === '=' ? parseRanges(cursor, keyword) : parseElementHeader(cursor);
  });
  const body = parseStatement(cursor);
  const span = cursor.spanFrom(start);
  return header ? { ...header, body, span } : { kind: 'error', span };
}

function parseForHeader(cursor: Cursor): Header<For> {
  const parseUpdate = () => asStatement(cursor, parseExpression(cursor));
  let initializers: For['initializers'] = [];
  if (cursor.at('final') || cursor.at('<$') || isDeclarationAt(cursor, cursor.index)) {
    const prefix = parsePrefix(cursor);
    initializers = [parseVariables(cursor, prefix, parseAnyType(cursor))];
  } else if (!cursor.at(';')) initializers = cursor.list(parseUpdate);
  cursor.expect(';');
  const condition = cursor.at(';') ? undefined : parseExpression(cursor);
  cursor.expect(';');
  return { kind: 'for', initializers, condition, updates: cursor.at(')') ? [] : cursor.list(parseUpdate) };
}

function parseElementHeader(cursor: Cursor): Header<ElementLoop> {
  if (cursor.peek().kind === ':' || cursor.peek().text === 'in') {
    cursor.next();
    cursor.failExpecting("':-'", `${RANGE_HINT}; a loop over an array is for (int x : a)`);
  }
  const variable = parseParameter(cursor, 'loop');
  const colon = cursor.index;
  if (!cursor.accept(':')) cursor.failExpecting("':'", RANGE_HINT);
  if (cursor.pairAt(colon, ':', '-')) {
    cursor.reject(variable.type.span, 'the index of a range is declared without a type', RANGE_HINT);
  }
  const elements = parseExpression(cursor);
  if (cursor.at(':')) cursor.failExpecting("')'", RANGE_HINT);
  return { kind: 'elementLoop', variable, elements };
}

function atRange(cursor: Cursor): boolean {
  return cursor.peek().kind === '=' || cursor.peek().kind === ':';
}

function parseRanges(cursor: Cursor, keyword: RangeLoop['keyword']): Header<RangeLoop> {
  const ranges = [parseRange(cursor)];
  let mask: Expression | undefined;
  while (!mask && cursor.accept(',')) {
    if (atRange(cursor)) ranges.push(parseRange(cursor));
    else mask = parseExpression(cursor);
    cursor.link();
  }
  if (mask && cursor.at(',')) cursor.failExpecting("')'", 'a mask comes last, after all the ranges');
  return { kind: 'rangeLoop', keyword, ranges, mask };
}

function parseRange(cursor: Cursor): Range {
  if (!atRange(cursor)) cursor.failExpecting('a range', RANGE_HINT);
  const index = cursor.identifier('the name of an index');
  if (cursor.pairAt(cursor.index, ':', '-')) cursor.index += 2;
  else if (!cursor.accept('=')) cursor.failExpecting("':-'", RANGE_HINT);
  const low = cursor.at(':') ? undefined : parseExpression(cursor);
  if (!cursor.accept(':')) cursor.failExpecting("':'", RANGE_HINT);
  const high = parseExpression(cursor);
  const step = cursor.accept(':') ? parseExpression(cursor) : undefined;
  return { index, low, high, step, span: cursor.spanFrom(index.span.start) };
}
