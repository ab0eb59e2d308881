import type { Expression, NamedType, Pragma, Type } from '../tree.ts';
import type { Cursor } from './cursor.ts';
import { parseExpression } from './expressions.ts';
import { afterGenerics, isPrimitive, isRankAt } from './lookahead.ts';
import { parsePragmas } from './pragmas.ts';
import { parseArguments, parseLiteral } from './primaries.ts';

/** One pair of empty or starred brackets, with the pragmas that follow. */
export interface Rank {
  readonly rank: number | Expression;
  readonly pragmas: readonly Pragma[];
  readonly end: number;
}

/** The type of a value: neither `void` nor `var`. */
export function parseType(cursor: Cursor): Type {
  return requireValueType(cursor, parseAnyType(cursor));
}

export function requireValueType(cursor: Cursor, type: Type): Type {
  if (type.kind === 'inferred')
    cursor.report(type.span, "'var' is allowed only for a local or top-level variable");
  else if (type.kind === 'primitive' && type.name === 'void')
    cursor.report(type.span, 'only a method can be void');
  else return type;
  return { kind: 'error', span: type.span };
}

export function parseAnyType(cursor: Cursor): Type {
  const element = parseRepetitions(cursor, parseBaseType(cursor, parseNamedType));
  const pragmas = parsePragmas(cursor);
  const ranks = parseRanks(cursor);
  if (ranks.length === 0) return pragmas.length > 0 ? { ...element, pragmas } : element;
  // `double <$ … $> [*]` speaks of the array, as a scalar has nothing to place.
  return arrayOf(cursor, element, ranks.with(0, { ...ranks[0], pragmas: [...pragmas, ...ranks[0].pragmas] }));
}

/** In `x instanceof T ^ y`, the `^` is an operator. */
export function parseTestedType(cursor: Cursor): Type {
  const element = requireValueType(cursor, parseBaseType(cursor, parseNamedType));
  return arrayOf(cursor, element, parseRanks(cursor));
}

export function parseBaseType(cursor: Cursor, parseName: (cursor: Cursor) => NamedType): Type {
  cursor.accept('type');
  const { kind, start } = cursor.token;
  if (kind === '[') return cursor.nested(parseTupleType);
  if (isPrimitive(kind)) return { kind: 'primitive', name: kind, span: cursor.spanOf(cursor.next()) };
  if (cursor.atWord('var') && cursor.peek().kind !== '.')
    return { kind: 'inferred', span: cursor.spanOf(cursor.next()) };
  if (kind !== 'identifier') cursor.failExpecting('a type');
  const errors = cursor.diagnostics.length;
  const named = parseName(cursor);
  return cursor.diagnostics.length > errors ? { kind: 'error', span: cursor.spanFrom(start) } : named;
}

function parseTupleType(cursor: Cursor): Type {
  const { start } = cursor.expect('[');
  const first = cursor.index;
  const elements = cursor.list(parseType);
  const [only] = elements;
  // The brackets of `[double^3]` belong to the repetition, whereas `[[double^3]]` is a tuple of one tuple.
  const isRepetition =
    elements.length === 1 && only.kind === 'repeated' && cursor.tokenAt(first).partner !== cursor.index - 1;
  if (isRepetition && !cursor.at(']')) {
    const count = reparseCount(cursor, only.count);
    cursor.expect(']');
    return { ...only, count, span: cursor.spanFrom(start) };
  }
  cursor.expect(']');
  const span = cursor.spanFrom(start);
  return isRepetition ? { ...only, span } : { kind: 'tuple', elements, span };
}

/** Between brackets, the count of `[double^n+1]` is a whole expression. */
function reparseCount(cursor: Cursor, count: Expression): Expression {
  while (cursor.token.start > count.span.start) cursor.index--;
  return parseExpression(cursor);
}

/** `^3`, `^n` or `^(n+1)` after a type. */
export function parseRepetitions(cursor: Cursor, base: Type): Type {
  let type = base;
  while (cursor.accept('^')) {
    const element = requireValueType(cursor, type);
    type = { kind: 'repeated', element, count: parseCount(cursor), span: cursor.spanFrom(base.span.start) };
    cursor.link();
  }
  return type;
}

function parseCount(cursor: Cursor): Expression {
  const { start } = cursor.token;
  if (cursor.at('literal')) return parseLiteral(cursor, false);
  if (cursor.accept('(')) {
    const inner = parseExpression(cursor);
    cursor.expect(')');
    return { kind: 'parenthesized', inner, span: cursor.spanFrom(start) };
  }
  const { text, span } = cursor.identifier('a constant');
  let count: Expression = { kind: 'name', name: text, span };
  while (cursor.accept('.')) {
    count = { kind: 'member', target: count, name: cursor.identifier(), span: cursor.spanFrom(start) };
    cursor.link();
  }
  return count;
}

export function parseNamedType(cursor: Cursor): NamedType {
  return parseQualifiedType(cursor, () => true);
}

/** `startsArguments` says whether a `(` opens template arguments, in their older spelling. */
export function parseQualifiedType(cursor: Cursor, startsArguments: () => boolean): NamedType {
  cursor.accept('type');
  const { start } = cursor.token;
  let type: NamedType | undefined;
  do {
    const name = cursor.identifier('the name of a class');
    const hasArguments = cursor.at('(|') || (cursor.at('(') && startsArguments());
    const templateArguments = hasArguments ? parseTemplateArguments(cursor) : undefined;
    skipGenerics(cursor);
    type = {
      kind: 'named',
      qualifier: type,
      name,
      arguments: templateArguments,
      span: cursor.spanFrom(start),
    };
    if (type.qualifier) cursor.link();
  } while (cursor.peek().kind === 'identifier' && cursor.accept('.'));
  return type;
}

export function parseTemplateArguments(cursor: Cursor): readonly Expression[] {
  const { start } = cursor.token;
  const list = cursor.at('(|') ? parseArguments(cursor, '(|', '|)') : parseArguments(cursor);
  if (list.length === 0) cursor.report(cursor.spanFrom(start), 'a template takes at least one argument');
  return list;
}

/** Reports and skips Java's `<T>`, if it stands here. */
export function skipGenerics(cursor: Cursor): void {
  const { start } = cursor.token;
  const end = afterGenerics(cursor, cursor.index);
  if (end < 0) return;
  cursor.index = end;
  const hint =
    'use a template: declare class Box(| type t |) and write Box(| int |). Vector and Hashtable hold any Object';
  cursor.report(cursor.spanFrom(start), 'Spar has no generics with <…>', hint);
}

export function parseRanks(cursor: Cursor): Rank[] {
  const ranks: Rank[] = [];
  while (isRankAt(cursor, cursor.index)) {
    cursor.next();
    const rank = parseRank(cursor);
    const { end } = cursor.expect(']');
    ranks.push({ rank, end, pragmas: parsePragmas(cursor) });
    cursor.link();
  }
  return ranks;
}

function parseRank(cursor: Cursor): number | Expression {
  if (cursor.at(']')) return 1;
  if (cursor.at('*') && cursor.peek().kind === '^') {
    cursor.index += 2;
    return parseExpression(cursor);
  }
  return cursor.list(
    () => cursor.accept('*') || cursor.failExpecting("'*'", 'an array of rank 2 is written [*,*]'),
  ).length;
}

/** The first of `ranks` becomes the outermost array. */
export function arrayOf(cursor: Cursor, element: Type, ranks: readonly Rank[]): Type {
  if (ranks.length === 0) return element;
  const span = { ...element.span, end: ranks[ranks.length - 1].end };
  let type = requireValueType(cursor, element);
  for (const { rank, pragmas } of ranks.toReversed()) {
    type = { kind: 'array', element: type, rank, span, pragmas: pragmas.length > 0 ? pragmas : undefined };
  }
  return type;
}

/** Takes off a type the pragmas that belong to what it declares: those after any of its own brackets. */
export function detachPragmas(type: Type): { type: Type; pragmas: readonly Pragma[] } {
  const inner = type.kind === 'array' ? detachPragmas(type.element) : undefined;
  const pragmas = [...(type.pragmas ?? []), ...(inner?.pragmas ?? [])];
  if (pragmas.length === 0) return { type, pragmas };
  return { type: { ...type, ...(inner && { element: inner.type }), pragmas: undefined }, pragmas };
}
