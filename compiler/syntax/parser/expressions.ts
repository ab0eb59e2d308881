/** Expressions from the loosest operator down to the prefix ones. */
import type { TokenKind } from '../lexer/tokens.ts';
import type { BinaryOperator, CompoundOperator, Expression, Initializer } from '../tree.ts';
import type { Cursor } from './cursor.ts';
import { isPrimitive, typeShape } from './lookahead.ts';
import { parsePragmas } from './pragmas.ts';
import { parseLiteral, parsePostfix } from './primaries.ts';
import { parseTestedType, parseType } from './types.ts';

const BINARY_LEVELS: readonly (readonly (BinaryOperator | 'instanceof')[])[] = [
  ['||'],
  ['&&'],
  ['|'],
  ['^'],
  ['&'],
  ['==', '!='],
  ['<', '<=', '>', '>=', 'instanceof'],
  ['<<', '>>', '>>>'],
  ['+', '-'],
  ['*', '/', '%'],
];
const PRECEDENCE = new Map<TokenKind, number>(
  BINARY_LEVELS.flatMap((operators, level) => operators.map((operator) => [operator, level] as const)),
);
const COMPOUND = new Map<TokenKind, CompoundOperator>(
  (['+', '-', '*', '/', '%', '&', '|', '^', '<<', '>>', '>>>'] as const).map((operator) => [
    `${operator}=`,
    operator,
  ]),
);
/** What can follow `(Name)` only if that is a cast. */
const STARTS_OPERAND = new Set<TokenKind>(['identifier', 'literal', '(', '!', '~', 'this', 'super', 'new']);

export function parseExpression(cursor: Cursor): Expression {
  return cursor.nested(parseAssignment);
}

export function parseInitializer(cursor: Cursor): Initializer {
  return cursor.at('{') ? parseArrayInitializer(cursor) : parseExpression(cursor);
}

export function parseArrayInitializer(cursor: Cursor): Initializer {
  const { start } = cursor.token;
  const elements = cursor.enclosed('{', '}', () => {
    const list: Initializer[] = [];
    if (cursor.accept(',')) return list;
    while (!cursor.at('}')) {
      list.push(cursor.nested(parseInitializer, 1));
      if (!cursor.accept(',')) break;
    }
    return list;
  });
  const span = cursor.spanFrom(start);
  return elements ? { kind: 'arrayInitializer', elements, span } : { kind: 'error', span };
}

/** `(expression)`, which is an `error` node if it does not parse. */
export function parseInParentheses(cursor: Cursor): Expression {
  const { start } = cursor.token;
  return cursor.enclosed('(', ')', parseExpression) ?? { kind: 'error', span: cursor.spanFrom(start) };
}

function parseAssignment(cursor: Cursor): Expression {
  const { start } = cursor.token;
  if (cursor.at('<$')) {
    const pragmas = parsePragmas(cursor);
    return { kind: 'annotated', pragmas, inner: parseAssignment(cursor), span: cursor.spanFrom(start) };
  }
  const target = parseConditional(cursor);
  const operator = COMPOUND.get(cursor.token.kind);
  if (!operator && !cursor.at('=')) return target;
  const operatorSpan = cursor.spanOf(cursor.next());
  const value = parseExpression(cursor);
  return { kind: 'assignment', operator, operatorSpan, target, value, span: cursor.spanFrom(start) };
}

function parseConditional(cursor: Cursor): Expression {
  const { start } = cursor.token;
  const condition = parseInfixCalls(cursor);
  if (!cursor.accept('?')) return condition;
  const whenTrue = parseExpression(cursor);
  cursor.expect(':');
  const whenFalse = cursor.nested(cursor.at('<$') ? parseAssignment : parseConditional, 2);
  return { kind: 'conditional', condition, whenTrue, whenFalse, span: cursor.spanFrom(start) };
}

/** `x \f y`, and with a qualified name, `x \Math.max y`. */
function parseInfixCalls(cursor: Cursor): Expression {
  const { start } = cursor.token;
  let left = parseBinary(cursor, 0);
  while (cursor.accept('\\')) {
    let name = cursor.identifier('the name of a method');
    let target: Expression | undefined;
    while (cursor.at('.')) {
      const span = cursor.spanFrom((target ?? name).span.start);
      target = target ? { kind: 'member', target, name, span } : { kind: 'name', name: name.text, span };
      cursor.next();
      name = cursor.identifier();
      cursor.link();
    }
    const right = cursor.nested(() => parseBinary(cursor, 0), 1);
    cursor.link();
    left = { kind: 'call', target, name, arguments: [left, right], span: cursor.spanFrom(start) };
  }
  return left;
}

function parseBinary(cursor: Cursor, least: number): Expression {
  const { start } = cursor.token;
  let left = parseUnary(cursor);
  for (;;) {
    const precedence = PRECEDENCE.get(cursor.token.kind);
    if (precedence === undefined || precedence < least) return left;
    const token = cursor.next();
    if (token.kind === 'instanceof') {
      left = {
        kind: 'instanceof',
        operand: left,
        type: parseTestedType(cursor),
        span: cursor.spanFrom(start),
      };
      if (cursor.at('identifier') && !cursor.token.startsLine) {
        cursor.reject(
          cursor.spanOf(cursor.token),
          'instanceof declares no variable in Spar',
          'test, and then cast',
        );
      }
    } else {
      if (cursor.pairAt(cursor.index - 1, '*', '*'))
        cursor.failExpecting('an expression', 'for a power, use Math.pow');
      const right = cursor.nested(() => parseBinary(cursor, precedence + 1), 1);
      const operator = token.kind as BinaryOperator;
      left = {
        kind: 'binary',
        operator,
        operatorSpan: cursor.spanOf(token),
        left,
        right,
        span: cursor.spanFrom(start),
      };
    }
    cursor.link();
  }
}

function parseUnary(cursor: Cursor): Expression {
  const { kind, start } = cursor.token;
  switch (kind) {
    case '+':
    case '-':
    case '~':
    case '!': {
      cursor.next();
      const isNegativeInteger = kind === '-' && /^(int|long)$/.test(cursor.token.literal?.type ?? '');
      const operand = isNegativeInteger ? parseLiteral(cursor, true) : cursor.nested(parseUnary);
      return { kind: 'unary', operator: kind, operand, span: cursor.spanFrom(start) };
    }
    case '++':
    case '--': {
      cursor.next();
      const operand = cursor.nested(parseUnary);
      return { kind: 'increment', operator: kind, prefix: true, operand, span: cursor.spanFrom(start) };
    }
    case '<$':
      return cursor.failExpecting('an expression', 'put parentheses around an operand and its pragma');
    default: {
      if (kind !== '(' || !atCast(cursor)) return parsePostfix(cursor);
      cursor.next();
      const type = cursor.nested(parseType);
      cursor.expect(')');
      return { kind: 'cast', type, operand: cursor.nested(parseUnary), span: cursor.spanFrom(start) };
    }
  }
}

function atCast(cursor: Cursor): boolean {
  const shape = typeShape(cursor, cursor.index + 1);
  if (!shape || shape.end !== cursor.token.partner) return false;
  const { kind } = cursor.tokenAt(shape.end + 1);
  return shape.certain || STARTS_OPERAND.has(kind) || isPrimitive(kind);
}
