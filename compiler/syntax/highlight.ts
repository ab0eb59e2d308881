import { tokenize } from './lexer/lexer.ts';
import { JAVA_KEYWORDS, SPAR_KEYWORDS, type Token, type TokenKind } from './lexer/tokens.ts';

export type Style =
  'keyword' | 'number' | 'string' | 'comment' | 'operator' | 'member' | 'pragma' | 'magic' | 'bracket';

export interface Styled {
  readonly start: number;
  readonly end: number;
  readonly style: Style;
}

const KEYWORDS = new Set<TokenKind>([...JAVA_KEYWORDS, ...SPAR_KEYWORDS]);

function styleOf(tokens: readonly Token[], index: number): Style | undefined {
  const { kind, text } = tokens[index];
  if (kind === 'literal' || kind === 'invalid') {
    if (/^["']/.test(text)) return 'string';
    if (/^[\d.]/.test(text)) return 'number';
    return kind === 'literal' ? 'keyword' : undefined;
  }
  if (kind === 'identifier') {
    if (tokens[index - 1]?.kind === '.') return 'member';
    const next = tokens[index + 1];
    const isLoop = text === 'forall' && next.kind === '(';
    return isLoop || (text === 'var' && next.kind === 'identifier') ? 'keyword' : undefined;
  }
  if (KEYWORDS.has(kind)) return 'keyword';
  if (/[()[\]{}]/.test(kind)) return 'bracket';
  return /^[;,.]/.test(kind) ? undefined : 'operator';
}

/** The index of a pragma's last token. One that is still being typed ends with its line or its statement. */
function pragmaEnd(tokens: readonly Token[], open: number): number {
  if (tokens[open].partner >= 0) return tokens[open].partner;
  const ends = ({ kind, startsLine }: Token) => startsLine || kind === ';' || kind === 'end';
  let last = open;
  while (!ends(tokens[last + 1])) last++;
  return last;
}

/** How to colour Spar code, finished or not. The stretches are in order, and what lies between them is plain. */
export function stylesOf(text: string): Styled[] {
  const { tokens } = tokenize({ name: '', text, dialect: 'spar' });
  const styled: Styled[] = [];
  let [written, lastInPragma] = [0, -1];
  tokens.forEach(({ kind, start, end }, index) => {
    if (text.slice(written, start).trim()) styled.push({ start: written, end: start, style: 'comment' });
    written = end;
    if (kind === 'end') return;
    if (kind === 'magic') return void styled.push({ start, end, style: 'magic' });
    if (kind === '<$') lastInPragma = pragmaEnd(tokens, index);
    const style = index <= lastInPragma ? 'pragma' : styleOf(tokens, index);
    if (style) styled.push({ start, end, style });
  });
  return styled;
}
