import type { Diagnostic } from '../../diagnostic.ts';
import type { Source } from '../../source.ts';
import type { LiteralValue } from '../tree.ts';
import { readNumber, readQuoted, SHORT_UNICODE_ESCAPE, type Problem } from './literals.ts';
import {
  BracketMatcher,
  JAVA_KEYWORDS,
  PUNCTUATORS,
  SPAR_KEYWORDS,
  type Punctuator,
  type Token,
  type TokenKind,
} from './tokens.ts';
import { translateUnicodeEscapes, type Translation } from './unicode-escapes.ts';

export interface Lexed {
  /** The last one is of kind `end`. */
  readonly tokens: Token[];
  readonly diagnostics: Diagnostic[];
  /** The diagnostic for a comment that the text ends in. */
  readonly openComment?: Diagnostic;
}

export function tokenize(source: Source, poll?: () => void): Lexed {
  return new Lexer(source, poll).run();
}

const keywordTable = (words: readonly TokenKind[]) =>
  new Map<string, TokenKind>(words.map((word) => [word, word]));
const KEYWORDS = {
  java: keywordTable(JAVA_KEYWORDS),
  spar: keywordTable([...JAVA_KEYWORDS, ...SPAR_KEYWORDS]),
};

const WORD_LITERALS = new Map<string, LiteralValue>([
  ['true', { type: 'boolean', value: true }],
  ['false', { type: 'boolean', value: false }],
  ['null', { type: 'null', value: null }],
]);

/** By first character, longest first. */
const PUNCTUATORS_BY_START: Punctuator[][] = [];
for (const punctuator of PUNCTUATORS.toSorted((a, b) => b.length - a.length)) {
  (PUNCTUATORS_BY_START[punctuator.charCodeAt(0)] ??= []).push(punctuator);
}

const ASCII_WORD = /[A-Za-z_$][\w$]*/y;
const UNICODE_WORD = /[\p{L}\p{Nl}\p{Sc}\p{Pc}][\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mn}\p{Mc}]*/uy;
/** Takes trailing letters too, so that `12ab` is one malformed number. */
const NUMBER = /0[xX]\w*|[\d_]*(?:\.(?!\.\.)[\d_]*)?(?:[eE][+-])?\w*/y;
const REST_OF_LINE = /[^\r\n]*/y;
const MAGIC_START = /%%?[A-Za-z]/y;
/** After these, a `%` cannot be an operator. */
const BEFORE_STATEMENT = new Set<TokenKind>([';', '{', '}', '$>', 'magic']);
const LOOKALIKES: Readonly<Record<string, string>> = {
  '“': '"',
  '”': '"',
  '‘': "'",
  '’': "'",
  '−': '-',
  '–': '-',
  '×': '*',
  '\u00a0': 'a plain space',
  '#': '// to start a comment',
};

const isDigit = (code: number) => code >= 48 && code <= 57;

class Lexer {
  private readonly tokens: Token[] = [];
  private readonly diagnostics: Diagnostic[] = [];
  private readonly brackets = new BracketMatcher(this.tokens);
  private readonly translation: Translation;
  private readonly text: string;
  private at = 0;
  private startsLine = true;
  private inPragma = false;
  private doc: string | undefined;
  private openComment: Diagnostic | undefined;

  constructor(
    private readonly source: Source,
    private readonly poll?: () => void,
  ) {
    this.translation = translateUnicodeEscapes(source.text);
    this.text = this.translation.text;
  }

  run(): Lexed {
    const { source } = this;
    while (this.skipBlanks()) this.scanToken();
    // In Spar, `x \union y` is a call.
    for (const start of source.dialect === 'java' ? this.translation.malformed : []) {
      if (this.diagnostics.some(({ span }) => span.start <= start && start < span.end)) continue;
      const span = { source, start, end: start + 2 };
      this.diagnostics.push({ severity: 'error', span, message: SHORT_UNICODE_ESCAPE });
    }
    this.emit('end', '');
    return { tokens: this.tokens, diagnostics: this.diagnostics, openComment: this.openComment };
  }

  /** Returns whether a token follows. */
  private skipBlanks(): boolean {
    const { text } = this;
    while (this.at < text.length) {
      const character = text[this.at];
      if (character === ' ' || character === '\t' || character === '\f') this.at++;
      else if (character === '\n' || character === '\r') {
        this.startsLine = true;
        this.at++;
      } else if (character === '/' && text[this.at + 1] === '/') this.at += this.match(REST_OF_LINE).length;
      else if (character === '/' && text[this.at + 1] === '*') this.skipComment();
      else if (character === '\ufeff' && this.at === 0) this.at++;
      else if (character === '\x1a' && this.at === text.length - 1) this.at++;
      else return true;
    }
    return false;
  }

  private skipComment(): void {
    const close = this.text.indexOf('*/', this.at + 2);
    if (close < 0) this.openComment = this.report(2, { message: 'this comment is never closed' });
    const comment = this.text.slice(this.at, close < 0 ? undefined : close + 2);
    if (comment.startsWith('/**') && comment.length > 4) this.doc = comment;
    this.at += comment.length;
  }

  private scanToken(): void {
    const { text, at } = this;
    const character = text[at];
    const code = text.charCodeAt(at);
    if (isDigit(code) || (character === '.' && isDigit(text.charCodeAt(at + 1)))) {
      const number = this.match(NUMBER);
      return this.emitLiteral(number, readNumber(number));
    }
    if (character === '"' || character === "'") return this.scanQuoted(character);
    if (character === '%' && this.atMagic()) return this.emit('magic', this.match(REST_OF_LINE).trimEnd());
    for (const punctuator of PUNCTUATORS_BY_START[code] ?? []) {
      if (!text.startsWith(punctuator, at)) continue;
      if (punctuator === '<$' && !this.atPragma()) continue;
      if (punctuator === '$>' && !this.inPragma) continue;
      if (punctuator === '<$' || punctuator === '$>' || punctuator === ';')
        this.inPragma = punctuator === '<$';
      return this.emit(punctuator, punctuator);
    }
    this.scanWord();
  }

  private scanWord(): void {
    let word = this.match(ASCII_WORD);
    if (this.text.charCodeAt(this.at + word.length) > 127) word = this.match(UNICODE_WORD);
    if (word === '') return this.scanStray();
    if (this.inPragma && word.endsWith('$') && this.text[this.at + word.length] === '>')
      word = word.slice(0, -1);
    const literal = WORD_LITERALS.get(word);
    this.emit(literal ? 'literal' : (KEYWORDS[this.source.dialect].get(word) ?? 'identifier'), word, literal);
  }

  private scanStray(): void {
    const code = this.text.codePointAt(this.at)!;
    const character = String.fromCodePoint(code);
    const isVisible = /[\p{L}\p{N}\p{P}\p{S}]/u.test(character);
    const shown = isVisible ? `'${character}'` : `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
    const hint = character in LOOKALIKES ? `write ${LOOKALIKES[character]}` : undefined;
    // What follows on the line is as likely to be prose or a quoted string as code.
    const skipped = '#“‘'.includes(character) ? this.match(REST_OF_LINE) : character;
    this.report(character.length, { message: `unexpected character ${shown}`, hint });
    this.emit('invalid', skipped);
  }

  private scanQuoted(quote: string): void {
    const { text, at } = this;
    if (text.startsWith('"""', at)) {
      const close = text.indexOf('"""', at + 3);
      this.report(3, { message: 'Spar has no text blocks', hint: 'join strings with + and \\n' });
      return this.emit('invalid', text.slice(at, close < 0 ? undefined : close + 3));
    }
    let end = at + 1;
    for (let escaped = false; end < text.length && text[end] !== '\n' && text[end] !== '\r'; end++) {
      if (text[end] === quote && !escaped) {
        const quoted = text.slice(at, end + 1);
        return this.emitLiteral(quoted, readQuoted(quoted));
      }
      escaped = !escaped && text[end] === '\\';
    }
    const what = quote === '"' ? 'string' : 'character literal';
    this.emitLiteral(text.slice(at, end), { message: `this ${what} is not closed on its line` });
  }

  /** `%name` at the start of a line, unless it continues an expression, as in `a` on one line and `%b;` on the next. */
  private atMagic(): boolean {
    if (!this.startsLine || this.source.dialect === 'java' || !this.match(MAGIC_START)) return false;
    const previous = this.tokens.at(-1);
    if (!previous || BEFORE_STATEMENT.has(previous.kind)) return true;
    return this.brackets.depth === 0 && !this.match(REST_OF_LINE).includes(';');
  }

  /** `i<$n` is Java, so a name directly after `<$` starts a pragma only if a `$>` follows on the line. */
  private atPragma(): boolean {
    if (!/[\w$]/.test(this.text[this.at + 2] ?? '')) return true;
    return this.source.dialect === 'spar' && this.match(REST_OF_LINE).includes('$>');
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    return pattern.test(this.text) ? this.text.slice(this.at, pattern.lastIndex) : '';
  }

  private emitLiteral(text: string, result: LiteralValue | Problem): void {
    if ('type' in result) return this.emit('literal', text, result);
    this.report(text.length, result);
    this.emit('invalid', text);
  }

  private emit(kind: TokenKind, text: string, literal?: LiteralValue): void {
    const start = this.translation.originalOffset(this.at);
    this.at += text.length;
    const end = this.translation.originalOffset(this.at);
    this.poll?.();
    this.tokens.push({
      kind,
      text,
      start,
      end,
      startsLine: this.startsLine,
      literal,
      doc: this.doc,
      partner: -1,
    });
    this.brackets.add(this.tokens.length - 1);
    this.startsLine = false;
    this.doc = undefined;
  }

  private report(length: number, problem: Problem): Diagnostic {
    const [start, end] = [this.at, this.at + length].map(this.translation.originalOffset);
    const diagnostic: Diagnostic = {
      severity: 'error',
      span: { source: this.source, start, end },
      ...problem,
    };
    this.diagnostics.push(diagnostic);
    return diagnostic;
  }
}
