import { tokenize } from '../../../compiler/syntax/lexer/lexer.ts';
import { JAVA_KEYWORDS, SPAR_KEYWORDS, type Token } from '../../../compiler/syntax/lexer/tokens.ts';
import { escapeHtml } from '../../display/format.ts';

const KEYWORDS = new Set<string>([...JAVA_KEYWORDS, ...SPAR_KEYWORDS]);

function styleOf({ kind }: Token): string | undefined {
  if (kind === 'literal' || kind === 'magic') return kind;
  return KEYWORDS.has(kind) ? 'keyword' : undefined;
}

const styled = (style: string | undefined, text: string) =>
  style ? `<span class="${style}">${escapeHtml(text)}</span>` : escapeHtml(text);

/** Spar code as HTML, in spans of the classes keyword, literal, magic, pragma and comment. */
export function highlight(text: string): string {
  const { tokens } = tokenize({ name: '', text, dialect: 'spar' });
  let [html, written, pragmaEnd] = ['', 0, -1];
  tokens.forEach((token, index) => {
    if (token.kind === '<$') pragmaEnd = token.partner;
    const gap = text.slice(written, token.start);
    html += styled(gap.trim() ? 'comment' : undefined, gap);
    html += styled(index <= pragmaEnd ? 'pragma' : styleOf(token), text.slice(token.start, token.end));
    written = token.end;
  });
  return html + escapeHtml(text.slice(written));
}
