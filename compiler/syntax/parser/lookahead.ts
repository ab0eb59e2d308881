/** Tells types from expressions by the shape of the tokens ahead, so that the parser never backtracks. */
import { SPAR_KEYWORDS, type TokenKind } from '../lexer/tokens.ts';
import type { PrimitiveName } from '../tree.ts';
import type { Cursor } from './cursor.ts';

// prettier-ignore
const PRIMITIVES = new Set<TokenKind>([
  'boolean', 'byte', 'short', 'char', 'int', 'long', 'float', 'double', 'complex', '__string', 'void',
]);
const NAMES = new Set<TokenKind>(['identifier', ...SPAR_KEYWORDS]);
const INSIDE_GENERICS = new Set<TokenKind>(['identifier', '.', ',', '?', '[', ']', '&', 'extends', 'super']);
const LONGEST_GENERICS = 64;
const DEEPEST_TUPLE_TYPE = 32;

export function isPrimitive(kind: TokenKind): kind is PrimitiveName {
  return PRIMITIVES.has(kind);
}

export interface TypeShape {
  /** The index of the token after it. */
  readonly end: number;
  /** False if the same tokens could be an expression. */
  readonly certain: boolean;
}

/** The index after the brackets that open at `index`, or -1 if they are not closed. */
export function afterBrackets(cursor: Cursor, index: number): number {
  const { partner } = cursor.tokenAt(index);
  return partner < 0 ? -1 : partner + 1;
}

/** The kind of the token after the brackets that open at `index`. */
export function kindAfterBrackets(cursor: Cursor, index: number): TokenKind | undefined {
  const after = afterBrackets(cursor, index);
  return after < 0 ? undefined : cursor.tokenAt(after).kind;
}

/** `[]` or `[*…]`, as opposed to a subscript. */
export function isRankAt(cursor: Cursor, index: number): boolean {
  if (cursor.tokenAt(index).kind !== '[') return false;
  const { kind } = cursor.tokenAt(index + 1);
  return kind === ']' || kind === '*' || kind === ',';
}

/** The index after Java's `<A, B<C>>` at `index`, or -1. */
export function afterGenerics(cursor: Cursor, index: number): number {
  if (cursor.tokenAt(index).kind !== '<') return -1;
  for (let at = index, open = 0; at < index + LONGEST_GENERICS; at++) {
    const { kind } = cursor.tokenAt(at);
    if (kind === '<') open++;
    else if (kind === '>' || kind === '>>' || kind === '>>>') open -= kind.length;
    else if (!INSIDE_GENERICS.has(kind) && !isPrimitive(kind)) return -1;
    if (open <= 0) return open === 0 ? at + 1 : -1;
  }
  return -1;
}

function namedShape(cursor: Cursor, index: number): TypeShape | undefined {
  let certain = false;
  for (let at = index; cursor.tokenAt(at).kind === 'identifier'; at++) {
    const { kind } = cursor.tokenAt(++at);
    const hasArguments = kind === '(|' || (kind === '(' && cursor.tokenAt(at + 1).kind !== ')');
    if (hasArguments) at = afterBrackets(cursor, at);
    else if (kind === '<') at = Math.max(at, afterGenerics(cursor, at));
    if (at < 0) return undefined;
    // `Ring(| int |).size` may be a field.
    certain = kind === '(|';
    if (cursor.tokenAt(at).kind !== '.') return { end: at, certain };
  }
  return undefined;
}

function tupleShape(cursor: Cursor, index: number, depth: number): TypeShape | undefined {
  const end = afterBrackets(cursor, index);
  if (end < 0 || depth > DEEPEST_TUPLE_TYPE) return undefined;
  const first = typeShape(cursor, index + 1, depth + 1);
  if (!first) return undefined;
  let { certain } = first;
  for (let element: TypeShape | undefined = first; cursor.tokenAt(element.end).kind === ',';) {
    element = typeShape(cursor, element.end + 1, depth + 1);
    if (!element) return undefined;
    certain ||= element.certain;
  }
  return { end, certain };
}

function baseShape(cursor: Cursor, index: number, depth: number): TypeShape | undefined {
  const { kind } = cursor.tokenAt(index);
  if (kind === '[') return tupleShape(cursor, index, depth);
  if (!isPrimitive(kind)) return namedShape(cursor, index);
  const following = cursor.tokenAt(index + 1).kind;
  return following === '(' || following === '.' ? undefined : { end: index + 1, certain: true };
}

/** The longest type that could start at `index`. */
export function typeShape(cursor: Cursor, index: number, depth = 0): TypeShape | undefined {
  const marked = cursor.tokenAt(index).kind === 'type';
  const base = baseShape(cursor, marked ? index + 1 : index, depth);
  if (!base) return undefined;
  let { end } = base;
  let certain = marked || base.certain;
  while (end >= 0) {
    const { kind } = cursor.tokenAt(end);
    if (kind === '^') {
      const count = cursor.tokenAt(end + 1).kind;
      if (count !== '(' && count !== 'literal' && count !== 'identifier') return undefined;
      end = count === '(' ? afterBrackets(cursor, end + 1) : end + 2;
      while (end >= 0 && cursor.tokenAt(end).kind === '.') end += 2;
    } else if (kind === '<$' || isRankAt(cursor, end)) {
      certain = true;
      end = afterBrackets(cursor, end);
    } else return { end, certain };
  }
  return undefined;
}

/** Whether a type and then a name start at `index`. */
export function isDeclarationAt(cursor: Cursor, index: number): boolean {
  const first = cursor.tokenAt(index).kind;
  const shape = typeShape(cursor, index);
  if (!shape) return isPrimitive(first) && isRankAt(cursor, index + 1);
  const name = cursor.tokenAt(shape.end);
  if (isPrimitive(first)) return name.kind !== '.';
  if (!NAMES.has(name.kind)) return false;
  if (shape.certain || !name.startsLine) return true;
  // A call with its semicolon missing looks like the older spelling of a template instance.
  return name.kind === 'identifier' && cursor.tokenAt(shape.end - 1).kind !== ')';
}

/** Whether `kind` occurs directly inside the brackets that open at `index`. Unclosed ones end with the line's block. */
export function occursInside(cursor: Cursor, index: number, kind: TokenKind): boolean {
  const { partner } = cursor.tokenAt(index);
  for (let at = index + 1; at !== partner; at = Math.max(at, cursor.tokenAt(at).partner) + 1) {
    const token = cursor.tokenAt(at);
    if (token.kind === kind) return true;
    if (token.kind === 'end' || (partner < 0 && (token.kind === '{' || token.kind === ';'))) break;
  }
  return false;
}
