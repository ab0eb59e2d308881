import { stylesOf, type Style } from '../../../compiler/syntax/highlight.ts';
import { escapeHtml } from '../../display/format.ts';

const CLASSES: Partial<Record<Style, string>> = {
  keyword: 'keyword',
  number: 'literal',
  string: 'literal',
  magic: 'magic',
  pragma: 'pragma',
  comment: 'comment',
};

/** Spar code as HTML, in spans of the classes keyword, literal, magic, pragma and comment. */
export function highlight(text: string): string {
  let [html, written] = ['', 0];
  for (const { start, end, style } of stylesOf(text)) {
    if (!CLASSES[style]) continue;
    html += escapeHtml(text.slice(written, start));
    html += `<span class="${CLASSES[style]}">${escapeHtml(text.slice(start, end))}</span>`;
    written = end;
  }
  return html + escapeHtml(text.slice(written));
}
