/** The top level of a file or a cell. */
import type { Identifier, Import, Item, Magic, Pragma } from '../tree.ts';
import type { Cursor } from './cursor.ts';
import { withData } from './data-magics.ts';
import {
  atDeclaration,
  atMethodWithoutResult,
  parseDeclaration,
  rejectMethodWithoutResult,
} from './declarations.ts';
import { parseExpression } from './expressions.ts';
import { atForall } from './loops.ts';
import { atGroupWith, atLoneMove, parseLoneMove, parseTemplate, withPlacements } from './placing.ts';
import { parsePragmaGroup, parsePragmas } from './pragmas.ts';
import { finishExpressionStatement, parseKeywordStatement } from './statements.ts';

export interface TopLevel {
  package?: readonly Identifier[];
  readonly items: Item[];
}

/** Fills in `unit` as it goes, so that what was parsed is kept if the rest is abandoned. */
export function parseTopLevel(cursor: Cursor, unit: TopLevel): void {
  while (!cursor.at('end')) {
    const { start } = cursor.token;
    if (cursor.accept(';')) continue;
    if (cursor.at('package')) cursor.recovering(() => parsePackage(cursor, unit));
    else
      unit.items.push(
        cursor.recovering(() => cursor.nested(parseItem)) ?? { kind: 'error', span: cursor.spanFrom(start) },
      );
  }
}

function parsePackage(cursor: Cursor, unit: TopLevel): readonly Identifier[] {
  const keyword = cursor.spanOf(cursor.next());
  if (unit.package || unit.items.some(({ kind }) => kind !== 'globalPragmas')) {
    cursor.reject(keyword, "'package' comes once, before everything but globalpragmas");
  }
  const path = [cursor.identifier()];
  while (cursor.accept('.')) path.push(cursor.identifier());
  cursor.expectSemicolon();
  return (unit.package = path);
}

function parseItem(cursor: Cursor): Item {
  const { kind, start } = cursor.token;
  if (kind === 'magic') return parseMagic(cursor);
  if (kind === 'import') return parseImport(cursor);
  if (kind === '}') cursor.fail(cursor.spanOf(cursor.token), "this '}' closes nothing");
  if (cursor.accept('globalpragmas')) {
    if (!cursor.at('<$')) cursor.failExpecting("'<$'");
    const pragmas = parsePragmas(cursor);
    cursor.expectSemicolon();
    return { kind: 'globalPragmas', pragmas, span: cursor.spanFrom(start) };
  }
  if (atGroupWith(cursor, 'template')) return parseTemplate(cursor);
  if (atGroupWith(cursor, 'Processors', 'ProcessorType')) {
    return { kind: 'globalPragmas', pragmas: parsePragmaGroup(cursor), span: cursor.spanFrom(start) };
  }
  if (atLoneMove(cursor)) return parseLoneMove(cursor);
  if (atDeclaration(cursor)) return parseDeclaration(cursor, 'block');
  const pragmas = parsePragmas(cursor);
  if (kind === '<$' && (cursor.at(';') || cursor.at('magic') || cursor.at('end'))) {
    return { kind: 'globalPragmas', pragmas, span: cursor.spanFrom(start) };
  }
  return parseStatementOrResult(cursor, start, pragmas);
}

function parseStatementOrResult(cursor: Cursor, start: number, pragmas: readonly Pragma[]): Item {
  if (atMethodWithoutResult(cursor) && !atForall(cursor)) rejectMethodWithoutResult(cursor);
  let statement = parseKeywordStatement(cursor);
  if (!statement) {
    const inner = parseExpression(cursor);
    if (onlyMagicsFollow(cursor)) {
      const span = cursor.spanFrom(start);
      return {
        kind: 'result',
        expression: pragmas.length > 0 ? { kind: 'annotated', pragmas, inner, span } : inner,
        span,
      };
    }
    statement = finishExpressionStatement(
      cursor,
      inner,
      'to see its value, end the cell with it, without a semicolon',
    );
  }
  return pragmas.length > 0 ? { ...statement, pragmas } : statement;
}

function onlyMagicsFollow(cursor: Cursor): boolean {
  let at = cursor.index;
  while (cursor.tokenAt(at).kind === 'magic') at++;
  return cursor.tokenAt(at).kind === 'end';
}

function parseImport(cursor: Cursor): Import {
  const { start } = cursor.next();
  if (cursor.at('static')) {
    cursor.reject(
      cursor.spanOf(cursor.token),
      'Spar has no static imports',
      'name the class, as in Math.sqrt(x)',
    );
  }
  const path = [cursor.identifier()];
  let wildcard = false;
  while (!wildcard && cursor.accept('.')) {
    wildcard = cursor.accept('*');
    if (!wildcard) path.push(cursor.identifier());
  }
  cursor.expectSemicolon();
  return { kind: 'import', path, wildcard, span: cursor.spanFrom(start) };
}

function parseMagic(cursor: Cursor): Magic {
  const span = cursor.spanOf(cursor.token);
  // The text as written, since a path may hold what looks like a Unicode escape.
  const line = cursor.source.text.slice(span.start, span.end);
  if (line.startsWith('%%')) cursor.reject(span, 'a cell magic must be on the first line of its cell');
  cursor.next();
  const [head, name] = /^.(\S*)\s*/.exec(line)!;
  const argumentSpan = { ...span, start: span.start + head.length };
  return (name === 'load' || name === 'save' ? withData : withPlacements)(cursor, {
    kind: 'magic',
    name,
    argument: line.slice(head.length),
    argumentSpan,
    span,
  });
}
