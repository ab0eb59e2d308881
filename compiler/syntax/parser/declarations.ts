/** Modifiers, variables, parameters and methods. */
import type { Span } from '../../source.ts';
import type { TokenKind } from '../lexer/tokens.ts';
import type {
  ClassDeclaration,
  Declarator,
  Identifier,
  Initializer,
  MethodDeclaration,
  Modifier,
  ModifierName,
  NamedType,
  Parameter,
  Pragma,
  Type,
  TypeParameter,
  VariableDeclaration,
} from '../tree.ts';
import { atLaterJavaClass, parseClass } from './classes.ts';
import type { Cursor } from './cursor.ts';
import { parseInitializer } from './expressions.ts';
import { afterBrackets, afterGenerics, isDeclarationAt, kindAfterBrackets } from './lookahead.ts';
import { parsePragmas } from './pragmas.ts';
import { parseArguments, rejectJuxtaposition } from './primaries.ts';
import { parseBlock } from './statements.ts';
import {
  arrayOf,
  detachPragmas,
  parseAnyType,
  parseNamedType,
  parseRanks,
  requireValueType,
  skipGenerics,
} from './types.ts';

// prettier-ignore
const MODIFIERS = new Set<TokenKind>([
  'public', 'protected', 'private', 'static', 'final', 'abstract', 'native', 'synchronized', 'transient',
  'volatile', 'strictfp', 'inline',
]);
const ANNOTATIONS = new Set([
  'Override',
  'Deprecated',
  'SuppressWarnings',
  'FunctionalInterface',
  'SafeVarargs',
]);

/** All that precedes the type or the keyword of a declaration. */
export interface Prefix {
  readonly start: number;
  readonly doc?: string;
  readonly modifiers: readonly Modifier[];
  readonly pragmas: readonly Pragma[];
  readonly override?: Span;
}

function modifierAt(cursor: Cursor, index: number): ModifierName | undefined {
  const { kind, text } = cursor.tokenAt(index);
  const following = cursor.tokenAt(index + 1).kind;
  if ((kind === 'synchronized' && following === '(') || (kind === 'inline' && following === 'for'))
    return undefined;
  if (MODIFIERS.has(kind)) return kind as ModifierName;
  if (text !== 'macro' || cursor.source.dialect === 'java') return undefined;
  const startsConstructor = following === 'identifier' && cursor.tokenAt(index + 2).kind === '(';
  return startsConstructor || MODIFIERS.has(following) || isDeclarationAt(cursor, index + 1)
    ? 'inline'
    : undefined;
}

/** Whether a declaration starts here, perhaps after pragmas. */
export function atDeclaration(cursor: Cursor): boolean {
  let at = cursor.index;
  while (cursor.tokenAt(at).kind === '<$') {
    at = afterBrackets(cursor, at);
    if (at < 0) return false;
  }
  const { kind, text } = cursor.tokenAt(at);
  if (kind === 'class' || kind === 'interface' || kind === '@' || modifierAt(cursor, at)) return true;
  if (text === 'forall' && cursor.tokenAt(at + 1).kind === '(') return false;
  return isDeclarationAt(cursor, at) || afterGenerics(cursor, at) >= 0;
}

export function parsePrefix(cursor: Cursor): Prefix {
  const { start } = cursor.token;
  const modifiers: Modifier[] = [];
  let pragmas: readonly Pragma[] = [];
  let { doc } = cursor.token;
  let override: Span | undefined;
  for (; ; doc ??= cursor.token.doc) {
    const name = modifierAt(cursor, cursor.index);
    if (name) {
      const span = cursor.spanOf(cursor.next());
      if (modifiers.some((modifier) => modifier.name === name))
        cursor.report(span, `the modifier '${name}' is repeated`);
      else modifiers.push({ name, span });
    } else if (cursor.at('<$')) pragmas = [...pragmas, ...parsePragmas(cursor)];
    else if (cursor.at('@')) override = parseAnnotation(cursor) ?? override;
    else return { start, doc: doc && stripDocMargin(doc), modifiers, pragmas, override };
  }
}

function stripDocMargin(comment: string): string {
  return comment
    .slice(3, -2)
    .replace(/^[ \t]*\*+ ?/gm, '')
    .trim();
}

/** Returns the span of an `@Override`. */
function parseAnnotation(cursor: Cursor): Span | undefined {
  const { start } = cursor.next();
  const name = cursor.identifier('the name of an annotation').text;
  const span = cursor.spanFrom(start);
  if (!ANNOTATIONS.has(name))
    cursor.report(span, `unknown annotation '@${name}'`, 'Spar annotates with pragmas: <$ … $>');
  if (cursor.at('(') && cursor.token.partner >= 0) cursor.index = cursor.token.partner + 1;
  else if (cursor.at('(')) parseArguments(cursor);
  return name === 'Override' ? span : undefined;
}

export function rejectOverride(cursor: Cursor, { override }: Prefix): void {
  if (override) cursor.report(override, '@Override belongs before a method');
}

export function parseDeclaration(
  cursor: Cursor,
  place: 'class' | 'block',
  prefix = parsePrefix(cursor),
): ClassDeclaration | MethodDeclaration | VariableDeclaration {
  skipGenerics(cursor);
  const start = cursor.index;
  const isClass = cursor.at('class') || cursor.at('interface') || atLaterJavaClass(cursor);
  const type = isClass ? undefined : cursor.nested(parseAnyType, 1);
  if (type && cursor.peek().kind === '(') return parseMethod(cursor, prefix, type);
  rejectOverride(cursor, prefix);
  if (!type) return parseClass(cursor, prefix);
  if (place === 'block' && cursor.index === start + 1) rejectOlderSubscript(cursor);
  const first = cursor.index;
  const variables = parseVariables(cursor, prefix, place === 'class' ? requireValueType(cursor, type) : type);
  // The variables are kept whatever follows, so that their uses are no further errors.
  const isBroken = variables.declarators.at(-1)?.initializer?.kind === 'error' && !cursor.at(';');
  const isEnded = !isBroken && cursor.attempt(() => cursor.expectSemicolon()) !== undefined;
  if (!isEnded) cursor.skipStatement(first);
  return { ...variables, span: cursor.spanFrom(prefix.start) };
}

/** `m v + 1` and a last `m v` open like declarations. A class is told from an array by its capital. */
function rejectOlderSubscript(cursor: Cursor): void {
  const { kind, text } = cursor.peek(-1);
  const isExpression = /^(end|[-+*/%]=?|\+\+|--|[=!]=)$/.test(cursor.peek().kind);
  if (kind === 'identifier' && /^\p{Ll}$/u.test(text[0]) && text !== 'var' && isExpression)
    rejectJuxtaposition(cursor, text);
}

/** The declarators after a type, without the semicolon. */
export function parseVariables(cursor: Cursor, prefix: Prefix, declared: Type): VariableDeclaration {
  const base = declared.kind === 'inferred' ? declared : requireValueType(cursor, declared);
  const declarators = cursor.list(() => cursor.nested(() => parseDeclarator(cursor, prefix, base), 0));
  if (base.kind === 'inferred' && declarators.length > 1) {
    cursor.report(declarators[1].name.span, "'var' declares one variable at a time");
  }
  const { modifiers, doc } = prefix;
  return { kind: 'variables', modifiers, doc, declarators, span: cursor.spanFrom(prefix.start) };
}

/** A name with the brackets and pragmas that follow it. */
function parseDeclaredName(
  cursor: Cursor,
  prefix: Prefix,
  base: Type,
): { name: Identifier; type: Type; pragmas: readonly Pragma[] } {
  if (cursor.at('['))
    cursor.failExpecting('a name', 'the extents belong after new, as in int[*] a = new int[5]');
  const name = cursor.identifier();
  const afterName = parsePragmas(cursor);
  const { type, pragmas } = detachPragmas(arrayOf(cursor, base, parseRanks(cursor)));
  return { name, type, pragmas: [...prefix.pragmas, ...pragmas, ...afterName] };
}

function parseDeclarator(cursor: Cursor, prefix: Prefix, base: Type): Declarator {
  const declared = parseDeclaredName(cursor, prefix, base);
  const { name } = declared;
  if (cursor.at('[')) {
    const hint = `write ${name.text}[*] = new …[…]`;
    cursor.reject(cursor.spanOf(cursor.token), 'the extents of an array belong after new', hint);
  }
  let initializer: Initializer | undefined;
  if (cursor.accept('=')) {
    const { start } = cursor.token;
    initializer = cursor.attempt(parseInitializer) ?? { kind: 'error', span: cursor.spanFrom(start) };
  }
  const span = cursor.spanFrom(name.span.start);
  if (declared.type.kind !== 'inferred' || (initializer && initializer.kind !== 'arrayInitializer')) {
    return { ...declared, initializer, span };
  }
  const hint = initializer && 'write the type, or new int[] {…}';
  if (cursor.at('end')) cursor.failExpecting("'='");
  cursor.report(name.span, `'var' needs an initial value to take the type of '${name.text}' from`, hint);
  return { ...declared, type: { kind: 'error', span: base.span }, span };
}

export function parseParameter(cursor: Cursor, place: 'method' | 'catch' | 'loop'): Parameter {
  const prefix = parsePrefix(cursor);
  const declared = cursor.nested(parseAnyType, 1);
  let base = place === 'loop' && declared.kind === 'inferred' ? declared : requireValueType(cursor, declared);
  if (place === 'catch' && cursor.at('|')) {
    cursor.reject(cursor.spanOf(cursor.token), 'a catch clause names one class', 'write a clause for each');
  }
  const variadic = place === 'method' && cursor.accept('...');
  if (variadic) base = { kind: 'array', element: base, rank: 1, span: cursor.spanFrom(base.span.start) };
  if (cursor.at(',') || cursor.at(')')) cursor.failExpecting('a name', 'a parameter has a type and a name');
  if (variadic && cursor.peek().kind === '[') {
    cursor.report(
      cursor.spanOf(cursor.peek()),
      "brackets cannot follow a parameter with '...'",
      "put them before the '...'",
    );
  }
  const named = parseDeclaredName(cursor, prefix, base);
  return {
    kind: 'parameter',
    modifiers: prefix.modifiers,
    ...named,
    variadic,
    span: cursor.spanFrom(prefix.start),
  };
}

function parseValueOrTypeParameter(cursor: Cursor): Parameter | TypeParameter {
  const isTypeParameter = cursor.at('type') && [',', ')', '|)'].includes(cursor.peek(2).kind);
  if (!isTypeParameter) return parseParameter(cursor, 'method');
  const { start } = cursor.next();
  return { kind: 'typeParameter', name: cursor.identifier(), span: cursor.spanFrom(start) };
}

/** In parentheses or, for a template, between `(|` and `|)`. Undefined if they do not parse. */
export function parseParameters(cursor: Cursor): (Parameter | TypeParameter)[] | undefined {
  const [open, close] = cursor.at('(|') ? (['(|', '|)'] as const) : (['(', ')'] as const);
  const parameters = cursor.enclosed(open, close, () =>
    cursor.at(close) ? [] : cursor.list(parseValueOrTypeParameter),
  );
  for (const parameter of parameters?.slice(0, -1) ?? []) {
    if (parameter.kind === 'parameter' && parameter.variadic) {
      cursor.report(parameter.span, "only the last parameter can have '...'");
    }
  }
  return parameters;
}

/** What stands between the parameters and the body. */
export function parseThrows(cursor: Cursor, prefix: Prefix): { throws: NamedType[]; pragmas: Pragma[] } {
  const before = parsePragmas(cursor);
  const throws = cursor.accept('throws') ? cursor.list(parseNamedType) : [];
  return { throws, pragmas: [...prefix.pragmas, ...before, ...parsePragmas(cursor)] };
}

function parseMethod(cursor: Cursor, prefix: Prefix, declared: Type): MethodDeclaration {
  const name = cursor.identifier();
  const parameters = parseParameters(cursor) ?? cursor.giveUp();
  const result = arrayOf(
    cursor,
    declared.kind === 'inferred' ? requireValueType(cursor, declared) : declared,
    parseRanks(cursor),
  );
  const { throws, pragmas } = parseThrows(cursor, prefix);
  if (!cursor.at('{') && !cursor.at(';')) cursor.failExpecting("'{' or ';'");
  const body = cursor.accept(';') ? undefined : parseBlock(cursor);
  const { modifiers, doc, override } = prefix;
  const span = cursor.spanFrom(prefix.start);
  return { kind: 'method', modifiers, doc, override, pragmas, result, name, parameters, throws, body, span };
}

/** `name(…) {`, which only a constructor may look like. */
export function atMethodWithoutResult(cursor: Cursor): boolean {
  if (!cursor.at('identifier') || cursor.peek().kind !== '(') return false;
  const following = kindAfterBrackets(cursor, cursor.index + 1);
  return following === '{' || following === 'throws';
}

export function rejectMethodWithoutResult(cursor: Cursor, hint = 'write void if it returns nothing'): never {
  return cursor.reject(
    cursor.spanOf(cursor.token),
    `the method '${cursor.token.text}' needs a result type`,
    hint,
  );
}
