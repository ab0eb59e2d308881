/** Operands, and the selectors and subscripts that follow them. */
import { integerTooLarge } from '../lexer/literals.ts';
import type { TokenKind } from '../lexer/tokens.ts';
import { namedTypeFromExpression } from '../reinterpret.ts';
import type { Expression, Literal, NamedType, Section, Type } from '../tree.ts';
import { parseCreation } from './creation.ts';
import type { Cursor } from './cursor.ts';
import { parseExpression, parseInParentheses } from './expressions.ts';
import { isPrimitive, isRankAt, kindAfterBrackets, typeShape } from './lookahead.ts';
import {
  arrayOf,
  parseAnyType,
  parseRanks,
  parseTemplateArguments,
  parseType,
  requireValueType,
} from './types.ts';

const LAMBDA_HINT =
  'use an anonymous class, such as new Runnable() { public void run() { … } }, or a foreach loop';
const MISPLACED_HINTS: Partial<Record<TokenKind, string>> = {
  '{': 'outside a declaration, write an array as new int[] {1, 2}',
  switch: 'switch is only a statement',
  '%': 'a magic stands at the start of a line, with no space after the %',
};

/** `negated` says that a minus precedes it, which the least `int` and `long` need. */
export function parseLiteral(cursor: Cursor, negated: boolean): Literal {
  const token = cursor.next();
  const literal = token.literal!;
  const span = cursor.spanOf(token);
  const isInteger = literal.type === 'int' || literal.type === 'long';
  if (isInteger && literal.value < 0 && !negated && !token.text.startsWith('0')) {
    const { message, hint } = integerTooLarge(token.text.replace(/l$/i, ''), literal.type);
    cursor.report(span, message, hint);
  }
  return { kind: 'literal', ...literal, span };
}

/** The list holds an `error` node if it does not parse. */
export function parseArguments(cursor: Cursor, open: TokenKind = '(', close: TokenKind = ')'): Expression[] {
  const { start } = cursor.token;
  const list = cursor.enclosed(open, close, () => (cursor.at(close) ? [] : cursor.list(parseArgument)));
  return list ?? [{ kind: 'error', span: cursor.spanFrom(start) }];
}

function parseArgument(cursor: Cursor): Expression {
  const shape = typeShape(cursor, cursor.index);
  const following = shape?.certain && cursor.tokenAt(shape.end).kind;
  if (following !== ',' && following !== ')' && following !== '|)') return parseExpression(cursor);
  const type = cursor.nested(parseType);
  return { kind: 'type', type, span: type.span };
}

export function parsePostfix(cursor: Cursor): Expression {
  const { start } = cursor.token;
  let expression = parseSelectors(cursor, parsePrimary(cursor));
  for (;;) {
    const { kind } = cursor.token;
    if (kind === '++' || kind === '--') {
      cursor.next();
      expression = {
        kind: 'increment',
        operator: kind,
        prefix: false,
        operand: expression,
        span: cursor.spanFrom(start),
      };
    } else if (kind === '@') {
      cursor.next();
      const subscript = parseTupleSubscript(cursor);
      const span = cursor.spanFrom(start);
      expression = parseSelectors(cursor, { kind: 'tupleIndex', target: expression, subscript, span });
    } else if (isRankAt(cursor, cursor.index)) {
      const element = namedTypeFromExpression(expression) ?? failEmptySubscript(cursor);
      expression = parseSelectors(cursor, typeOperand(cursor, arrayOf(cursor, element, parseRanks(cursor))));
    } else {
      if (expression.kind === 'name') rejectJuxtaposition(cursor, expression.name);
      return expression;
    }
    cursor.link();
  }
}

function failEmptySubscript(cursor: Cursor): never {
  cursor.next();
  return cursor.failExpecting('a subscript', 'a whole dimension is written :');
}

/** What follows an `@`: `v`, `w[k]`, `m.getSize()`, `(v+1)`. A dot after brackets, as in `m@(v+1).x`, is not part of it. */
export function parseTupleSubscript(cursor: Cursor): Expression {
  return cursor.nested(() => {
    const primary = parsePrimary(cursor);
    const isEnclosed = primary.kind === 'tuple' || primary.kind === 'parenthesized';
    return isEnclosed && cursor.at('.') ? primary : parseSelectors(cursor, primary);
  });
}

export function rejectJuxtaposition(cursor: Cursor, name: string): void {
  const { token } = cursor;
  if (token.kind !== 'identifier' || token.startsLine) return;
  const hint = `to subscript an array with a tuple, write ${name}@${token.text}`;
  cursor.fail(cursor.spanOf(token), `expected an operator between '${name}' and '${token.text}'`, hint);
}

function parsePrimary(cursor: Cursor): Expression {
  const { kind, start } = cursor.token;
  switch (kind) {
    case 'literal':
      return parseLiteral(cursor, false);
    case 'identifier':
      if (cursor.peek().kind === '->') return rejectLambda(cursor, cursor.index + 1);
      return parseNameOrCall(cursor, undefined);
    case '(':
      if (kindAfterBrackets(cursor, cursor.index) === '->')
        return rejectLambda(cursor, cursor.token.partner + 1);
      return { kind: 'parenthesized', inner: parseInParentheses(cursor), span: cursor.spanFrom(start) };
    case '[': {
      const elements = cursor.enclosed('[', ']', () => cursor.list(parseExpression));
      const span = cursor.spanFrom(start);
      return elements ? { kind: 'tuple', elements, span } : { kind: 'error', span };
    }
    case 'this':
    case 'super':
      return parseSelf(cursor, start, undefined);
    case 'new':
      return parseCreation(cursor, undefined);
    case 'invalid':
      if (cursor.peek().startsLine) break;
      return { kind: 'error', span: cursor.spanOf(cursor.next()) };
  }
  if (kind === 'complex' && cursor.peek().kind === '(') {
    cursor.next();
    return { kind: 'complex', arguments: parseArguments(cursor), span: cursor.spanFrom(start) };
  }
  const startsType =
    kind === 'type' ? typeShape(cursor, cursor.index) : isPrimitive(kind) && atTypeOperand(cursor);
  if (startsType) return typeOperand(cursor, parseAnyType(cursor));
  return cursor.failExpecting('an expression', MISPLACED_HINTS[kind]);
}

/** `int.class` or `[int, char]`, but not the declaration that follows an unfinished expression. */
function atTypeOperand(cursor: Cursor): boolean {
  const end = typeShape(cursor, cursor.index)?.end ?? cursor.index + 1;
  return ['.', ',', ']', 'instanceof'].includes(cursor.tokenAt(end).kind);
}

function typeOperand(cursor: Cursor, type: Type): Expression {
  if (!cursor.at('.') || cursor.peek().kind !== 'class') {
    return { kind: 'type', type: requireValueType(cursor, type), span: type.span };
  }
  cursor.index += 2;
  return { kind: 'classLiteral', type, span: cursor.spanFrom(type.span.start) };
}

function rejectLambda(cursor: Cursor, arrow: number): never {
  const span = { source: cursor.source, start: cursor.token.start, end: cursor.tokenAt(arrow).end };
  return cursor.reject(span, 'Spar has no lambdas', LAMBDA_HINT);
}

function parseSelf(cursor: Cursor, start: number, qualifier: NamedType | undefined): Expression {
  const kind = cursor.next().kind === 'this' ? 'this' : 'super';
  const span = cursor.spanFrom(start);
  if (cursor.at('('))
    cursor.reject(span, `a call of ${kind}(…) must be the first statement of a constructor`);
  if (kind === 'super' && (!cursor.at('.') || cursor.peek().kind !== 'identifier')) {
    cursor.failExpecting("'.' and a member after 'super'");
  }
  return { kind, qualifier, span };
}

function parseNameOrCall(cursor: Cursor, target: Expression | undefined): Expression {
  const name = cursor.identifier();
  const { start } = (target ?? name).span;
  if (cursor.at('('))
    return { kind: 'call', target, name, arguments: parseArguments(cursor), span: cursor.spanFrom(start) };
  if (cursor.at('(|')) {
    const qualifier = target && asClassName(cursor, target);
    const list = parseTemplateArguments(cursor);
    const span = cursor.spanFrom(start);
    return { kind: 'type', type: { kind: 'named', qualifier, name, arguments: list, span }, span };
  }
  if (target) return { kind: 'member', target, name, span: cursor.spanFrom(start) };
  return { kind: 'name', name: name.text, span: name.span };
}

function asClassName(cursor: Cursor, expression: Expression): NamedType {
  return (
    namedTypeFromExpression(expression) ?? cursor.reject(expression.span, 'expected the name of a class')
  );
}

function parseSelectors(cursor: Cursor, primary: Expression): Expression {
  const { start } = primary.span;
  let target = primary;
  for (;;) {
    if (cursor.at('.')) {
      // `outer.super(…)` is a constructor's to parse.
      if (cursor.peek().kind === 'super' && cursor.peek(2).kind === '(') return target;
      target = parseAfterDot(cursor, target);
    } else if (cursor.at('[') && !isRankAt(cursor, cursor.index)) {
      const subscripts = cursor.enclosed('[', ']', () => cursor.list(parseSubscript));
      const span = cursor.spanFrom(start);
      target = subscripts ? { kind: 'index', target, subscripts, span } : { kind: 'error', span };
    } else {
      rejectMethodReference(cursor, target);
      return target;
    }
    cursor.link();
  }
}

/** `a[lo::step]` looks the same up to its bracket. */
function rejectMethodReference(cursor: Cursor, target: Expression): void {
  if (!cursor.at(':') || !cursor.pairAt(cursor.index, ':', ':')) return;
  const following = cursor.peek(3).kind;
  if (following !== ')' && following !== ';') return;
  const span = { ...target.span, end: cursor.peek(2).end };
  cursor.reject(span, 'Spar has no method references', LAMBDA_HINT);
}

function parseAfterDot(cursor: Cursor, target: Expression): Expression {
  const { kind } = cursor.peek();
  if (kind === 'class') return typeOperand(cursor, asClassName(cursor, target));
  cursor.next();
  if (kind === 'new') return parseCreation(cursor, target);
  if (kind === 'this' || kind === 'super')
    return parseSelf(cursor, target.span.start, asClassName(cursor, target));
  return parseNameOrCall(cursor, target);
}

function parseSubscript(cursor: Cursor): Expression | Section {
  const { start } = cursor.token;
  const low = cursor.at(':') ? undefined : parseExpression(cursor);
  if (low && !cursor.at(':')) return low;
  cursor.next();
  const high = cursor.at(':') || cursor.at(',') || cursor.at(']') ? undefined : parseExpression(cursor);
  const step = cursor.accept(':') ? parseExpression(cursor) : undefined;
  return { kind: 'section', low, high, step, span: cursor.spanFrom(start) };
}
