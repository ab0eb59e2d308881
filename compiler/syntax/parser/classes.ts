import type {
  ClassBody,
  ClassDeclaration,
  ConstructorCall,
  ConstructorDeclaration,
  Member,
} from '../tree.ts';
import type { Cursor } from './cursor.ts';
import {
  atMethodWithoutResult,
  parseDeclaration,
  parseParameters,
  parsePrefix,
  parseThrows,
  rejectOverride,
  rejectMethodWithoutResult,
  type Prefix,
} from './declarations.ts';
import { isDeclarationAt } from './lookahead.ts';
import { parsePragmas } from './pragmas.ts';
import { parseArguments, parsePostfix } from './primaries.ts';
import { parseBlock, parseRestOfBlock, parseUntilBrace } from './statements.ts';
import { parseNamedType, skipGenerics } from './types.ts';

/** `enum E {` or `record R(…) {`; neither word is reserved. */
export function atLaterJavaClass(cursor: Cursor): boolean {
  if (cursor.peek().kind !== 'identifier') return false;
  const following = cursor.peek(2).kind;
  if (cursor.atWord('enum')) return following === '{' || following === 'implements';
  return cursor.atWord('record') && following === '(';
}

export function parseClass(cursor: Cursor, prefix: Prefix): ClassDeclaration {
  const keyword = cursor.next();
  if (keyword.kind === 'identifier') {
    const hint =
      keyword.text === 'enum'
        ? 'declare static final int constants'
        : 'use a class, or a tuple such as [int, double]';
    cursor.reject(cursor.spanOf(keyword), `Spar has no ${keyword.text}s`, hint);
  }
  const isInterface = keyword.kind === 'interface';
  const name = cursor.identifier();
  skipGenerics(cursor);
  const parameters =
    cursor.at('(|') || cursor.at('(') ? (parseParameters(cursor) ?? cursor.giveUp()) : undefined;
  if (parameters?.length === 0) cursor.report(name.span, 'a template takes at least one parameter');
  const superclass = !isInterface && cursor.accept('extends') ? parseNamedType(cursor) : undefined;
  if (superclass && cursor.at(','))
    cursor.failExpecting("'{'", 'a class extends one class, and implements interfaces');
  const interfaces = cursor.accept(isInterface ? 'extends' : 'implements') ? cursor.list(parseNamedType) : [];
  const pragmas = [...prefix.pragmas, ...parsePragmas(cursor)];
  const body = parseClassBody(cursor, isInterface ? undefined : name.text);
  const { modifiers, doc } = prefix;
  const span = cursor.spanFrom(prefix.start);
  return {
    kind: 'class',
    modifiers,
    doc,
    pragmas,
    isInterface,
    name,
    parameters,
    superclass,
    interfaces,
    body,
    span,
  };
}

/** `className` is undefined where there can be no constructor. */
export function parseClassBody(cursor: Cursor, className: string | undefined): ClassBody {
  const open = cursor.index;
  const { start } = cursor.expect('{');
  const members = parseUntilBrace(cursor, open, () =>
    cursor.accept(';')
      ? undefined
      : cursor.recovering(() => cursor.nested(() => parseMember(cursor, className))),
  );
  return { members, span: cursor.spanFrom(start) };
}

function parseMember(cursor: Cursor, className: string | undefined): Member {
  const prefix = parsePrefix(cursor);
  if (cursor.at('{')) {
    const stray = prefix.modifiers.find(({ name }) => name !== 'static');
    if (stray) cursor.report(stray.span, `an initialiser block cannot be ${stray.name}`);
    const isStatic = prefix.modifiers.some(({ name }) => name === 'static');
    return { kind: 'initializer', isStatic, body: parseBlock(cursor), span: cursor.spanFrom(prefix.start) };
  }
  if (cursor.at('default')) {
    cursor.reject(cursor.spanOf(cursor.token), 'Spar has no default methods', 'use an abstract class');
  }
  const startsLikeCall = cursor.at('identifier') && cursor.peek().kind === '(';
  if (startsLikeCall && cursor.token.text === className && !isDeclarationAt(cursor, cursor.index)) {
    return parseConstructor(cursor, prefix);
  }
  if (atMethodWithoutResult(cursor)) {
    rejectMethodWithoutResult(
      cursor,
      className && `write void if it returns nothing; a constructor is named ${className}`,
    );
  }
  if (prefix.modifiers.length === 0 && atStatement(cursor)) {
    cursor.failExpecting('a field, a method or a class', 'a statement belongs inside a method');
  }
  return parseDeclaration(cursor, 'class', prefix);
}

function atStatement(cursor: Cursor): boolean {
  if (cursor.at('identifier')) return !isDeclarationAt(cursor, cursor.index) && cursor.peek().kind !== 'end';
  return ['if', 'for', 'foreach', 'while', 'return'].includes(cursor.token.kind);
}

function parseConstructor(cursor: Cursor, prefix: Prefix): ConstructorDeclaration {
  rejectOverride(cursor, prefix);
  const name = cursor.identifier();
  const parameters = parseParameters(cursor) ?? cursor.giveUp();
  const { throws, pragmas } = parseThrows(cursor, prefix);
  const open = cursor.index;
  cursor.expect('{');
  const call = atConstructorCall(cursor) ? cursor.recovering(parseConstructorCall) : undefined;
  const body = parseRestOfBlock(cursor, open);
  const { modifiers, doc } = prefix;
  const span = cursor.spanFrom(prefix.start);
  return { kind: 'constructor', modifiers, doc, pragmas, name, parameters, throws, call, body, span };
}

function atConstructorCall(cursor: Cursor): boolean {
  if (cursor.at('this') && cursor.peek().kind === '(') return true;
  for (let at = cursor.index; ; at = Math.max(at, cursor.tokenAt(at).partner) + 1) {
    const { kind } = cursor.tokenAt(at);
    if (kind === 'super' && cursor.tokenAt(at + 1).kind === '(') {
      return at === cursor.index || cursor.tokenAt(at - 1).kind === '.';
    }
    if (kind === ';' || kind === '{' || kind === '}' || kind === 'end') return false;
  }
}

function parseConstructorCall(cursor: Cursor): ConstructorCall {
  const { start } = cursor.token;
  const isUnqualified = (cursor.at('this') || cursor.at('super')) && cursor.peek().kind === '(';
  const outer = isUnqualified ? undefined : cursor.nested(parsePostfix);
  if (outer) cursor.expect('.');
  const target = cursor.next().kind === 'this' ? 'this' : 'super';
  const list = parseArguments(cursor);
  cursor.expectSemicolon();
  return { target, outer, arguments: list, span: cursor.spanFrom(start) };
}
