import type { Diagnostic } from '../../diagnostic.ts';
import type { Source, Span } from '../../source.ts';
import { SPAR_KEYWORDS, type Token, type TokenKind } from '../lexer/tokens.ts';
import type { Identifier } from '../tree.ts';

/** Thrown, after the error is reported, to give up on a construct. No `Error`, since its stack is of no use. */
const FAILURE = Symbol('syntax error');

/** Thrown to give up on the rest of the source. */
export const ABANDON = Symbol('parsing abandoned');

/**
 * Every later pass recurses over the tree, so its depth is limited here, once. A link in a chain (`a+b+c`,
 * `a.f().g()`, `else if`) costs one, and any other level `NESTING_COST`.
 */
const DEPTH_LIMIT = 1000;
const NESTING_COST = 4;
export const MOST_ERRORS = 100;
/** An error this few tokens after the last one, on the same line, is taken for its echo. */
const ECHO_TOKENS = 2;

const SPAR_RESERVED = new Set<TokenKind>(SPAR_KEYWORDS);
// prettier-ignore
const STARTS_STATEMENT = new Set<TokenKind>([
  'if', 'for', 'foreach', 'each', 'while', 'do', 'switch', 'case', 'default', 'try', 'return', 'throw', 'break',
  'continue', 'class', 'interface', 'import', 'public', 'protected', 'private', 'static', 'final', 'void',
  'boolean', 'byte', 'short', 'char', 'int', 'long', 'float', 'double',
]);
const CONTINUES_AFTER_BRACE = new Set<TokenKind>([';', ',', ')', '.', 'else', 'catch', 'finally']);

/** The parser's position in the tokens, its errors, and the means of recovering from them. */
export class Cursor {
  index = 0;
  readonly diagnostics: Diagnostic[] = [];
  /** The error that the end of the text caused, if there is one. */
  earlyEnd: Diagnostic | undefined;
  private lastTrouble = -Infinity;
  private depth = 0;
  /** The greatest depth within the construct being parsed. */
  private deepest = 0;

  constructor(
    readonly source: Source,
    readonly tokens: readonly Token[],
    private readonly poll?: () => void,
  ) {}

  get token(): Token {
    return this.tokens[this.index];
  }

  tokenAt(index: number): Token {
    return this.tokens[Math.min(index, this.tokens.length - 1)];
  }

  peek(ahead = 1): Token {
    return this.tokenAt(this.index + ahead);
  }

  at(kind: TokenKind): boolean {
    return this.tokens[this.index].kind === kind;
  }

  /** Whether the token is a word that is a keyword only in some places. */
  atWord(word: string): boolean {
    return this.at('identifier') && this.token.text === word;
  }

  /** Whether the token at `index` is `first`, with `second` directly after it. */
  pairAt(index: number, first: TokenKind, second: TokenKind): boolean {
    const [left, right] = [this.tokenAt(index), this.tokenAt(index + 1)];
    return left.kind === first && right.kind === second && left.end === right.start;
  }

  next(): Token {
    const { token } = this;
    if (token.kind !== 'end') this.index++;
    return token;
  }

  accept(kind: TokenKind): boolean {
    if (!this.at(kind)) return false;
    this.index++;
    return true;
  }

  expect(kind: TokenKind): Token {
    return this.at(kind) ? this.next() : this.failExpecting(`'${kind}'`);
  }

  /** Carries on as if the semicolon were there when the line or the block ends. Returns whether it was. */
  expectSemicolon(): boolean {
    if (this.accept(';')) return true;
    if (!this.token.startsLine && !this.at('}') && !this.at('end')) this.failExpecting("';'");
    this.complain(this.endOfPrevious(), "expected ';'");
    return false;
  }

  identifier(what = 'a name'): Identifier {
    const { kind, text } = this.token;
    if (SPAR_RESERVED.has(kind)) {
      const hint = 'choose another name, or keep the code in a .java file';
      this.report(this.spanOf(this.token), `'${text}' is a reserved word in Spar`, hint);
      // Its uses are no further errors.
      for (const token of this.tokens) if (token.kind === kind) token.kind = 'identifier';
    }
    if (!this.at('identifier')) this.failExpecting(what);
    return { text, span: this.spanOf(this.next()) };
  }

  /** One or more, between commas. */
  list<T>(parseItem: (cursor: Cursor) => T): T[] {
    const items = [parseItem(this)];
    while (this.accept(',')) items.push(parseItem(this));
    return items;
  }

  spanOf({ start, end }: Token): Span {
    return { source: this.source, start, end };
  }

  /** From an offset to the end of the last token taken. */
  spanFrom(start: number): Span {
    return { source: this.source, start, end: Math.max(start, this.tokens[this.index - 1]?.end ?? 0) };
  }

  /** Reports a mistake that leaves the parser sure of its place. */
  report(span: Span, message: string, hint?: string): void {
    this.diagnostics.push({ severity: 'error', span, message, hint });
    if (this.diagnostics.length >= MOST_ERRORS) throw ABANDON;
  }

  /** Reports an unexpected token, unless an earlier error is the likely cause. */
  complain(span: Span, message: string, hint?: string): void {
    const distance = this.index - this.lastTrouble;
    const isEcho = distance === 0 || (distance < ECHO_TOKENS && !this.token.startsLine);
    this.lastTrouble = this.index;
    if (isEcho || this.at('invalid')) return;
    this.report(span, message, hint);
    if (this.at('end')) this.earlyEnd ??= this.diagnostics.at(-1);
  }

  fail(span: Span, message: string, hint?: string): never {
    this.complain(span, message, hint);
    throw FAILURE;
  }

  /** Reports a construct that Spar lacks, and gives it up. */
  reject(span: Span, message: string, hint?: string): never {
    this.report(span, message, hint);
    throw FAILURE;
  }

  /** Gives up a construct, one of whose parts has been reported. */
  giveUp(): never {
    throw FAILURE;
  }

  failExpecting(what: string, hint?: string): never {
    const { token } = this;
    if (token.kind === 'end' || (token.startsLine && this.index > 0 && what.startsWith("'"))) {
      this.fail(this.endOfPrevious(), `expected ${what}`, hint);
    }
    const found = token.kind === 'literal' && /^["']/.test(token.text) ? 'a literal' : `'${token.text}'`;
    this.fail(this.spanOf(token), `expected ${what}, found ${found}`, hint);
  }

  /** Returns undefined if `parse` fails, leaving the cursor at the error. */
  attempt<T>(parse: (cursor: Cursor) => T): T | undefined {
    const { depth } = this;
    try {
      return parse(this);
    } catch (thrown) {
      if (thrown !== FAILURE) throw thrown;
      this.depth = depth;
      return undefined;
    }
  }

  /** Parses what stands between two brackets. After an error there, goes on behind them and returns undefined. */
  enclosed<T>(open: TokenKind, close: TokenKind, parse: (cursor: Cursor) => T): T | undefined {
    const { partner } = this.expect(open);
    const inside = this.attempt(() => {
      const result = parse(this);
      this.expect(close);
      return result;
    });
    if (inside !== undefined) return inside;
    if (partner < this.index) throw FAILURE;
    this.index = partner + 1;
    this.lastTrouble = partner;
    return undefined;
  }

  /** Parses a statement or a member. After an error, skips the rest of it and returns undefined. */
  recovering<T>(parse: (cursor: Cursor) => T): T | undefined {
    const first = this.index;
    const result = this.attempt(parse);
    if (result === undefined) this.skipStatement(first);
    return result;
  }

  /** Skips to the end of the statement that began at the token `first`, and always past that token. */
  skipStatement(first: number): void {
    while (!this.at('end')) {
      const { kind, startsLine, partner } = this.token;
      const startsAnother = kind === '}' || kind === 'magic' || (startsLine && STARTS_STATEMENT.has(kind));
      if (startsAnother && this.index > first) break;
      this.index = Math.max(this.index, partner) + 1;
      if (kind === ';' || kind === '}' || kind === 'magic') break;
      if (kind === 'invalid' && this.token.startsLine) break;
      if (kind === '{' && !CONTINUES_AFTER_BRACE.has(this.token.kind)) break;
    }
    this.lastTrouble = this.token.startsLine && !this.at('end') ? -Infinity : this.index;
  }

  nested<T>(parse: (cursor: Cursor) => T, cost = NESTING_COST): T {
    this.poll?.();
    const outer = this.deepest;
    this.depth += cost;
    this.deepest = this.depth - 1;
    this.link();
    const result = parse(this);
    this.depth -= cost;
    this.deepest = Math.max(outer, this.deepest);
    return result;
  }

  /** Accounts for a node that is put on top of the one just parsed. */
  link(): void {
    if (++this.deepest <= DEPTH_LIMIT) return;
    this.report(
      this.spanOf(this.token),
      'the code is nested too deeply',
      'split it up with variables or methods',
    );
    throw ABANDON;
  }

  private endOfPrevious(): Span {
    const end = this.tokens[this.index - 1]?.end ?? 0;
    return { source: this.source, start: end, end };
  }
}
