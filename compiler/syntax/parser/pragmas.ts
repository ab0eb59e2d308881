import { ungrouped } from '../grouping.ts';
import type { TokenKind } from '../lexer/tokens.ts';
import type { Pragma, PragmaList, PragmaValue } from '../tree.ts';
import type { Cursor } from './cursor.ts';
import { parseLiteral } from './primaries.ts';

const INFIX = new Map<TokenKind, { readonly head: string; readonly precedence: number }>([
  ['==', { head: 'eq', precedence: 1 }],
  ['!=', { head: 'ne', precedence: 1 }],
  ['<', { head: 'lt', precedence: 1 }],
  ['<=', { head: 'le', precedence: 1 }],
  ['>', { head: 'gt', precedence: 1 }],
  ['>=', { head: 'ge', precedence: 1 }],
  ['+', { head: 'sum', precedence: 2 }],
  ['-', { head: 'subtract', precedence: 2 }],
  ['*', { head: 'prod', precedence: 3 }],
  ['/', { head: 'div', precedence: 3 }],
  ['%', { head: 'mod', precedence: 3 }],
]);

const NONE: readonly Pragma[] = [];

/** Any number of `<$ … $>`, as one list. */
export function parsePragmas(cursor: Cursor): readonly Pragma[] {
  if (!cursor.at('<$')) return NONE;
  const groups: Pragma[][] = [];
  while (cursor.at('<$')) groups.push(parsePragmaGroup(cursor));
  return groups.flat();
}

export function parsePragmaGroup(cursor: Cursor): Pragma[] {
  return cursor.enclosed('<$', '$>', () => (cursor.at('$>') ? [] : cursor.list(parsePragma))) ?? [];
}

/** Java's keywords are plain names in a pragma. */
function atName(cursor: Cursor): boolean {
  return (
    cursor.at('identifier') || (/^\w/.test(cursor.token.kind) && cursor.token.kind === cursor.token.text)
  );
}

export function parsePragma(cursor: Cursor): Pragma {
  if (!atName(cursor)) cursor.failExpecting('the name of a pragma');
  const token = cursor.next();
  const name = { text: token.text, span: cursor.spanOf(token) };
  const isFlag = !cursor.accept('=') && (cursor.at(',') || cursor.at('$>'));
  const value = isFlag ? undefined : parsePragmaValue(cursor);
  return { name, value, span: cursor.spanFrom(token.start) };
}

export function parsePragmaValue(cursor: Cursor): PragmaValue {
  return cursor.nested(() => parseInfix(cursor, 1, false));
}

function parseInfix(cursor: Cursor, least: number, inList: boolean): PragmaValue {
  const { start } = cursor.token;
  let left = parseOperand(cursor);
  for (;;) {
    const operator = INFIX.get(cursor.token.kind);
    if (!operator || operator.precedence < least || (inList && startsNegativeItem(cursor))) return left;
    const head = { kind: 'name', name: operator.head, span: cursor.spanOf(cursor.next()) } as const;
    const right = cursor.nested(() => parseInfix(cursor, operator.precedence + 1, inList), 1);
    cursor.link();
    left = listFrom(cursor, start, [head, ungrouped(left), ungrouped(right)]);
  }
}

/** Spaces separate the items of a list, so `(block -1*i)` has two, while `(7-i)` and `(7 - i)` subtract. */
function startsNegativeItem(cursor: Cursor): boolean {
  const { kind, start, end } = cursor.token;
  return kind === '-' && cursor.peek(-1).end < start && cursor.peek().start === end;
}

function listFrom(cursor: Cursor, start: number, items: PragmaValue[]): PragmaList {
  return { kind: 'list', items, span: cursor.spanFrom(start) };
}

function parseOperand(cursor: Cursor): PragmaValue {
  const { start } = cursor.token;
  if (cursor.at('-')) return parseNegation(cursor);
  let value = parseAtom(cursor);
  while (cursor.at('[')) {
    const head = { kind: 'name', name: 'at', span: cursor.spanOf(cursor.next()) } as const;
    const subscripts = cursor.list(parseSubscript);
    if (!cursor.accept(']')) cursor.failExpecting("']'", subscriptHint(subscripts.at(-1)!));
    cursor.link();
    value = listFrom(cursor, start, [head, value, ...subscripts]);
  }
  return value;
}

function parseSubscript(cursor: Cursor): PragmaValue {
  const { start } = cursor.token;
  const low = cursor.at(':') ? undefined : parsePragmaValue(cursor);
  if (low && !cursor.at(':')) return low;
  const span = cursor.spanOf(cursor.next());
  const high = cursor.at(',') || cursor.at(']') ? undefined : parsePragmaValue(cursor);
  if (cursor.at(':')) cursor.failExpecting("',' or ']'", 'a range of processors has no step');
  const named = (name: string) => ({ kind: 'name', name, span }) as const;
  return listFrom(cursor, start, [named('range'), low ?? named('_'), high ?? named('_')]);
}

function subscriptHint(last: PragmaValue): string | undefined {
  if (last.kind === 'name' && ['block', 'cyclic', 'blockcyclic', 'local'].includes(last.name))
    return `the parenthesis opens before the word, as in P[(${last.name} i)]`;
  return last.kind === 'list' ? 'commas separate subscripts, as in P[(block i), (block j)]' : undefined;
}

function parseNegation(cursor: Cursor): PragmaValue {
  const minus = cursor.spanOf(cursor.next());
  const operand = ungrouped(cursor.nested(parseOperand));
  const span = cursor.spanFrom(minus.start);
  if (operand.kind === 'literal') {
    if (operand.type === 'int') return { ...operand, value: -operand.value | 0, span };
    if (operand.type === 'long') return { ...operand, value: BigInt.asIntN(64, -operand.value), span };
    if (operand.type === 'float' || operand.type === 'double')
      return { ...operand, value: -operand.value, span };
  }
  return listFrom(cursor, minus.start, [
    { kind: 'name', name: 'subtract', span: minus },
    { kind: 'literal', type: 'int', value: 0, span: minus },
    operand,
  ]);
}

function parseAtom(cursor: Cursor): PragmaValue {
  const { start } = cursor.token;
  if (cursor.at('literal')) return parseLiteral(cursor, cursor.peek(-1).kind === '-');
  if (cursor.at('(')) return parseList(cursor);
  if (cursor.accept('@')) {
    const name = cursor.identifier('the name of a variable').text;
    if (cursor.at('.'))
      cursor.failExpecting('a plain variable after @', 'copy the value to a variable first');
    return { kind: 'variable', name, span: cursor.spanFrom(start) };
  }
  if (!atName(cursor)) cursor.failExpecting('a pragma value');
  return { kind: 'name', name: cursor.next().text, span: cursor.spanFrom(start) };
}

function parseList(cursor: Cursor): PragmaValue {
  const { start } = cursor.next();
  const items: PragmaValue[] = [];
  const opensWithList = cursor.at('(');
  const firstEnd = cursor.token.partner;
  while (!cursor.accept(')')) {
    if (cursor.at(',')) cursor.failExpecting("')'", 'spaces, not commas, separate the items of a list');
    if (cursor.at('$>') || cursor.at(']')) cursor.failExpecting("')'");
    items.push(cursor.nested(() => parseInfix(cursor, 1, true)));
  }
  // `((Cpu "x"))` is a list of one list, but the parentheses of `(i+1)` only group.
  const holdsOneList = opensWithList && firstEnd === cursor.index - 2;
  const onlyGroups = items.length === 1 && isArithmetic(items[0]) && !holdsOneList;
  return onlyGroups ? items[0] : listFrom(cursor, start, items);
}

function isArithmetic(value: PragmaValue): boolean {
  if (value.kind !== 'list') return false;
  const [head] = value.items;
  return head?.kind === 'name' && [...INFIX.values()].some((operator) => operator.head === head.name);
}
