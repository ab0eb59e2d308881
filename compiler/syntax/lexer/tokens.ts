import type { LiteralValue } from '../tree.ts';

// prettier-ignore
export const JAVA_KEYWORDS = [
  'abstract', 'assert', 'boolean', 'break', 'byte', 'case', 'catch', 'char', 'class', 'const', 'continue',
  'default', 'do', 'double', 'else', 'extends', 'final', 'finally', 'float', 'for', 'goto', 'if', 'implements',
  'import', 'instanceof', 'int', 'interface', 'long', 'native', 'new', 'package', 'private', 'protected', 'public',
  'return', 'short', 'static', 'strictfp', 'super', 'switch', 'synchronized', 'this', 'throw', 'throws',
  'transient', 'try', 'void', 'volatile', 'while',
] as const;

// prettier-ignore
export const SPAR_KEYWORDS = [
  'complex', 'each', 'foreach', 'globalpragmas', 'inline', 'pragma', 'type',
  '__print', '__println', '__string', '__delete',
] as const;

/** `:-` and `::` are not among them: `c ? a :-1` and `a[::2]` need their parts. */
// prettier-ignore
export const PUNCTUATORS = [
  '(', ')', '[', ']', '{', '}', '(|', '|)', '<$', '$>', ';', ',', '.', '...', '@', '\\', '?', ':', '->',
  '=', '==', '!=', '<', '<=', '>', '>=', '!', '~', '&&', '||', '++', '--',
  '+', '-', '*', '/', '%', '&', '|', '^', '<<', '>>', '>>>',
  '+=', '-=', '*=', '/=', '%=', '&=', '|=', '^=', '<<=', '>>=', '>>>=',
] as const;

export type Punctuator = (typeof PUNCTUATORS)[number];
export type Keyword = (typeof JAVA_KEYWORDS)[number] | (typeof SPAR_KEYWORDS)[number];

/** An `invalid` token has been reported by the lexer. */
export type TokenKind = Keyword | Punctuator | 'identifier' | 'literal' | 'magic' | 'invalid' | 'end';

export interface Token {
  kind: TokenKind;
  /** With Unicode escapes translated. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly startsLine: boolean;
  readonly literal: LiteralValue | undefined;
  /** The doc comment that precedes it, as written. */
  readonly doc: string | undefined;
  /** For an opening bracket, the index of the token that closes it, or -1. */
  partner: number;
}

const OPENERS = new Map<TokenKind, TokenKind>([
  [')', '('],
  [']', '['],
  ['}', '{'],
  ['|)', '(|'],
  ['$>', '<$'],
]);
const OPENING = new Set(OPENERS.values());
const TAKES_SEMICOLONS = new Set(['for', 'foreach', 'forall', 'try']);
const FARTHEST_MISMATCH = 8;

/** Pairs brackets as tokens arrive. A `;` or a `}` ends the brackets that were left open before it. */
export class BracketMatcher {
  private readonly open: number[] = [];

  constructor(private readonly tokens: readonly Token[]) {}

  get depth(): number {
    return this.open.length;
  }

  /** The outermost first. */
  get unclosed(): readonly number[] {
    return this.open;
  }

  add(index: number): void {
    const { kind } = this.tokens[index];
    if (OPENING.has(kind)) this.open.push(index);
    else if (kind === ';') this.abandonWhile((at) => !TAKES_SEMICOLONS.has(this.tokens[at - 1]?.text));
    else if (OPENERS.has(kind)) this.close(kind, index);
  }

  private abandonWhile(test: (index: number) => boolean): void {
    for (let top = this.open.at(-1); top !== undefined; top = this.open.at(-1)) {
      if (this.tokens[top].kind === '{' || !test(top)) return;
      this.open.pop();
    }
  }

  private close(kind: TokenKind, index: number): void {
    if (kind === '}') this.abandonWhile(() => true);
    const lowest = Math.max(0, this.open.length - FARTHEST_MISMATCH);
    for (let level = this.open.length - 1; level >= lowest; level--) {
      const opener = this.tokens[this.open[level]];
      if (opener.kind === OPENERS.get(kind)) {
        opener.partner = index;
        this.open.length = level;
        return;
      }
      if (opener.kind === '{') return;
    }
  }
}
