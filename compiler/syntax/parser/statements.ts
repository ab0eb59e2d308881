import type {
  Block,
  BlockStatement,
  Catch,
  Expression,
  ExpressionStatement,
  Statement,
  SwitchCase,
} from '../tree.ts';
import type { Cursor } from './cursor.ts';
import { atDeclaration, parseDeclaration, parseParameter } from './declarations.ts';
import { parseExpression, parseInParentheses } from './expressions.ts';
import { kindAfterBrackets } from './lookahead.ts';
import { atForall, parseLoop } from './loops.ts';
import { atGroupWith, parseTemplate } from './placing.ts';
import { parsePragmas } from './pragmas.ts';
import { parseArguments } from './primaries.ts';

const HAS_EFFECT = new Set<Expression['kind']>(['assignment', 'increment', 'call', 'newObject', 'error']);

/** Parses `parseItem` up to the `}` that matches the `{` at the token `open`. */
export function parseUntilBrace<T>(
  cursor: Cursor,
  open: number,
  parseItem: (cursor: Cursor) => T | undefined,
): T[] {
  const items: T[] = [];
  while (!cursor.accept('}')) {
    if (cursor.at('end')) {
      cursor.complain(cursor.spanOf(cursor.tokenAt(open)), "this '{' is never closed");
      break;
    }
    const item = parseItem(cursor);
    if (item) items.push(item);
  }
  return items;
}

export function parseBlock(cursor: Cursor): Block {
  const open = cursor.index;
  cursor.expect('{');
  return parseRestOfBlock(cursor, open);
}

export function parseRestOfBlock(cursor: Cursor, open: number): Block {
  const statements = parseUntilBrace(cursor, open, parseBlockStatement);
  return { kind: 'block', statements, span: cursor.spanFrom(cursor.tokenAt(open).start) };
}

function parseBlockStatement(cursor: Cursor): BlockStatement {
  const { start } = cursor.token;
  const statement = cursor.recovering(() => cursor.nested(parseStatementOrDeclaration, 2));
  return statement ?? { kind: 'error', span: cursor.spanFrom(start) };
}

function parseStatementOrDeclaration(cursor: Cursor): BlockStatement {
  if (atGroupWith(cursor, 'template')) return parseTemplate(cursor);
  if (!atDeclaration(cursor)) return parseAnnotatedStatement(cursor);
  const declaration = parseDeclaration(cursor, 'block');
  if (declaration.kind !== 'method') return declaration;
  const hint = "move it to the top level or into a class, or look for a missing '}' before it";
  cursor.report(declaration.name.span, 'a method cannot be declared inside a block', hint);
  return { kind: 'error', span: declaration.span };
}

/** A statement that is part of another, and so cannot be a declaration. */
export function parseStatement(cursor: Cursor, cost = 2): Statement {
  const statement = cursor.nested(parseStatementOrDeclaration, cost);
  if (statement.kind !== 'variables' && statement.kind !== 'class') return statement;
  cursor.report(statement.span, 'a declaration is not allowed here', 'put it in a block, between { and }');
  return { kind: 'error', span: statement.span };
}

export function parseAnnotatedStatement(cursor: Cursor): Statement {
  const pragmas = parsePragmas(cursor);
  const statement =
    parseKeywordStatement(cursor) ?? finishExpressionStatement(cursor, parseExpression(cursor));
  return pragmas.length > 0 ? { ...statement, pragmas } : statement;
}

export function finishExpressionStatement(cursor: Cursor, expression: Expression, hint?: string): Statement {
  if (cursor.at('.') && cursor.peek().kind === 'super') {
    cursor.reject(
      cursor.spanOf(cursor.peek()),
      'a call of super(…) must be the first statement of a constructor',
    );
  }
  const isEnded = cursor.expectSemicolon();
  const span = cursor.spanFrom(expression.span.start);
  return isEnded ? { ...asStatement(cursor, expression, hint), span } : { kind: 'error', span };
}

export function asStatement(cursor: Cursor, expression: Expression, hint?: string): ExpressionStatement {
  const { span } = expression;
  const effect = expression.kind === 'annotated' ? expression.inner : expression;
  // `cells@v.reset()` calls a method of the element if `v` is a tuple, which only the checker can tell.
  const mayBeCall =
    effect.kind === 'tupleIndex' && effect.subscript.kind === 'call' && effect.subscript.target;
  if (HAS_EFFECT.has(effect.kind) || mayBeCall) return { kind: 'expression', expression, span };
  const isComparison = effect.kind === 'binary' && effect.operator === '==';
  cursor.report(
    span,
    'this expression is not a statement',
    isComparison ? 'to assign, write = instead of ==' : hint,
  );
  return { kind: 'expression', expression: { kind: 'error', span }, span };
}

/** Any statement but one that is an expression, for which it returns undefined. */
export function parseKeywordStatement(cursor: Cursor): Statement | undefined {
  const { kind, start, text } = cursor.token;
  switch (kind) {
    case '{':
      return parseBlock(cursor);
    case ';':
      return { kind: 'empty', span: cursor.spanOf(cursor.next()) };
    case 'for':
    case 'foreach':
    case 'inline':
      return parseLoop(cursor);
    case 'identifier':
      if (atForall(cursor)) return parseLoop(cursor);
      return cursor.peek().kind === ':' ? parseLabeled(cursor) : undefined;
    case 'else':
    case 'catch':
    case 'finally':
      return cursor.fail(
        cursor.spanOf(cursor.token),
        `'${kind}' without '${kind === 'else' ? 'if' : 'try'}'`,
      );
    case 'case':
    case 'default':
      return cursor.fail(cursor.spanOf(cursor.token), `'${kind}' outside a switch`);
    case 'import':
    case 'package':
    case 'globalpragmas':
    case 'magic':
      return cursor.reject(
        cursor.spanOf(cursor.token),
        `'${text.split(/\s/)[0]}' is allowed only at the top level`,
      );
    case 'goto':
    case 'const':
      return cursor.failExpecting(
        'a statement',
        kind === 'const' ? 'write final' : 'use break or continue with a label',
      );
  }
  const parseRest = AFTER_KEYWORD[kind];
  if (!parseRest) return undefined;
  cursor.next();
  return { ...parseRest(cursor), span: cursor.spanFrom(start) };
}

type Unplaced<Node = Statement> = Node extends unknown ? Omit<Node, 'span'> : never;

/** Each parses what follows its keyword. */
const AFTER_KEYWORD: Partial<Record<string, (cursor: Cursor) => Unplaced>> = {
  if: (cursor) => ({
    kind: 'if',
    condition: parseInParentheses(cursor),
    whenTrue: parseStatement(cursor),
    whenFalse: cursor.accept('else') ? parseStatement(cursor, 1) : undefined,
  }),
  while: (cursor) => ({ kind: 'while', condition: parseInParentheses(cursor), body: parseStatement(cursor) }),
  do(cursor) {
    const body = parseStatement(cursor);
    cursor.expect('while');
    return ended(cursor, { kind: 'do', body, condition: parseInParentheses(cursor) });
  },
  each(cursor) {
    const open = cursor.index;
    cursor.expect('{');
    return {
      kind: 'each',
      statements: parseUntilBrace(cursor, open, () => cursor.recovering(parseStatement)),
    };
  },
  switch: parseSwitch,
  try: parseTry,
  break: (cursor) => parseJump(cursor, 'break'),
  continue: (cursor) => parseJump(cursor, 'continue'),
  return: (cursor) =>
    ended(cursor, {
      kind: 'return',
      value: cursor.at(';') || cursor.at('}') ? undefined : parseExpression(cursor),
    }),
  throw: (cursor) => ended(cursor, { kind: 'throw', value: parseExpression(cursor) }),
  synchronized: (cursor) => ({
    kind: 'synchronized',
    lock: parseInParentheses(cursor),
    body: parseBlock(cursor),
  }),
  assert: (cursor) =>
    ended(cursor, {
      kind: 'assert',
      condition: parseExpression(cursor),
      message: cursor.accept(':') ? parseExpression(cursor) : undefined,
    }),
  __print: (cursor) => parseDebugPrint(cursor, false),
  __println: (cursor) => parseDebugPrint(cursor, true),
  __delete: (cursor) => ended(cursor, { kind: 'delete', value: parseExpression(cursor) }),
};

function ended(cursor: Cursor, statement: Unplaced): Unplaced {
  cursor.expectSemicolon();
  return statement;
}

function parseLabeled(cursor: Cursor): Statement {
  const label = cursor.identifier();
  cursor.next();
  return { kind: 'labeled', label, body: parseStatement(cursor), span: cursor.spanFrom(label.span.start) };
}

function parseJump(cursor: Cursor, kind: 'break' | 'continue'): Unplaced {
  const hasLabel = cursor.at('identifier') && (!cursor.token.startsLine || cursor.peek().kind === ';');
  return ended(cursor, { kind, label: hasLabel ? cursor.identifier() : undefined });
}

function parseDebugPrint(cursor: Cursor, newline: boolean): Unplaced {
  const { start } = cursor.token;
  const [stream, ...rest] = parseArguments(cursor);
  if (!stream)
    cursor.reject(cursor.spanFrom(start), 'the stream is missing', 'pass 1 for output, or 2 for errors');
  return ended(cursor, { kind: 'debugPrint', newline, stream, arguments: rest });
}

function parseSwitch(cursor: Cursor): Unplaced {
  const selector = parseInParentheses(cursor);
  const open = cursor.index;
  cursor.expect('{');
  const cases = parseUntilBrace(cursor, open, (): SwitchCase | undefined => {
    const label = cursor.recovering(parseSwitchLabel);
    const statements: BlockStatement[] = [];
    while (!['case', 'default', '}', 'end'].includes(cursor.token.kind))
      statements.push(parseBlockStatement(cursor));
    return label && { ...label, statements };
  });
  return { kind: 'switch', selector, cases };
}

function parseSwitchLabel(cursor: Cursor): Omit<SwitchCase, 'statements'> {
  const { start } = cursor.token;
  const hint = 'write each label on its own, as in case 1: case 2: …; break;';
  if (!cursor.accept('default') && !cursor.accept('case')) cursor.failExpecting("'case' or 'default'");
  const hasValue = cursor.peek(-1).kind === 'case';
  // Otherwise `case A ->` would be taken for a lambda.
  if (hasValue && cursor.peek().kind === '->') cursor.next();
  const value = hasValue && !cursor.at('->') ? parseExpression(cursor) : undefined;
  if (!cursor.accept(':')) cursor.failExpecting("':'", cursor.at('->') || cursor.at(',') ? hint : undefined);
  return { value, span: cursor.spanFrom(start) };
}

function parseTry(cursor: Cursor): Unplaced {
  const keyword = cursor.spanOf(cursor.peek(-1));
  if (cursor.at('(') && kindAfterBrackets(cursor, cursor.index) === '{') {
    cursor.reject(keyword, 'Spar has no try with resources', 'close the resource in a finally block');
  }
  const body = parseBlock(cursor);
  const clauses: (Catch | undefined)[] = [];
  while (cursor.at('catch')) clauses.push(parseCatch(cursor));
  const finalizer = cursor.accept('finally') ? parseBlock(cursor) : undefined;
  if (clauses.length === 0 && !finalizer) cursor.complain(keyword, "'try' without 'catch' or 'finally'");
  else if (clauses.every((clause) => clause !== undefined))
    return { kind: 'try', body, catches: clauses, finalizer };
  return { kind: 'error' };
}

function parseCatch(cursor: Cursor): Catch | undefined {
  const { start } = cursor.next();
  const parameter = cursor.enclosed('(', ')', () => parseParameter(cursor, 'catch'));
  const body = parseBlock(cursor);
  return parameter && { parameter, body, span: cursor.spanFrom(start) };
}
