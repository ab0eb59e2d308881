/**
 * Text in, tree out. The parser descends recursively and never backtracks far: brackets are paired while lexing, and
 * lookahead.ts uses the pairs to tell a declaration or a cast from an expression. After an error it resumes behind
 * the enclosing brackets, or else at the next statement.
 */
import type { Diagnostic } from '../diagnostic.ts';
import type { Source } from '../source.ts';
import { tokenize } from './lexer/lexer.ts';
import { ABANDON, Cursor, MOST_ERRORS } from './parser/cursor.ts';
import { parseTopLevel, type TopLevel } from './parser/items.ts';
import type { CompilationUnit, Item } from './tree.ts';

export interface Parsed {
  /** With errors, it holds what could be made out. A class or method whose header is broken is missing from it. */
  readonly tree: CompilationUnit;
  /** Errors only, in source order. */
  readonly diagnostics: readonly Diagnostic[];
  /** Nothing is wrong but that the text ends too early. */
  readonly incomplete: boolean;
}

/** Of the magics, only a redistribution is. */
export function isCode(item: Item): boolean {
  return item.kind !== 'magic' || (item.name === 'redistribute' && !item.isPreview);
}

/** Never throws, whatever the text, but for what `poll` throws. That is called now and then. */
export function parse(source: Source, poll?: () => void): Parsed {
  const lexed = tokenize(source, poll);
  const cursor = new Cursor(source, lexed.tokens, poll);
  const unit: TopLevel = { items: [] };
  try {
    parseTopLevel(cursor, unit);
  } catch (thrown) {
    if (thrown !== ABANDON) throw thrown;
  }
  const endsInComment = lexed.openComment !== undefined;
  const parserErrors = cursor.diagnostics.filter((error) => !endsInComment || error !== cursor.earlyEnd);
  const diagnostics = [...lexed.diagnostics, ...parserErrors]
    .sort((a, b) => a.span.start - b.span.start)
    .slice(0, MOST_ERRORS);
  const earlyEnd = lexed.openComment ?? cursor.earlyEnd;
  return {
    tree: { source, ...unit, span: { source, start: 0, end: source.text.length } },
    diagnostics,
    incomplete: diagnostics.length === 1 && diagnostics[0] === earlyEnd,
  };
}
