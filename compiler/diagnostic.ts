import { lineText, positionOf, type Span } from './source.ts';

export interface Diagnostic {
  /** A note marks a further place that belongs to the diagnostic before it. */
  readonly severity: 'error' | 'warning' | 'note';
  readonly span: Span;
  readonly message: string;
  /** What to write instead, or why the rule exists. */
  readonly hint?: string;
}

const WIDEST_EXCERPT = 160;

/** `NAME:LINE:COLUMN: error: …`, then the line with the span marked, then the hint. */
export function formatDiagnostic({ severity, span, message, hint }: Diagnostic): string {
  const { line, column } = positionOf(span.source, span.start);
  const end = positionOf(span.source, span.end);
  const characters = [...lineText(span.source, line)];
  const first = characters.length > WIDEST_EXCERPT ? Math.max(0, column - WIDEST_EXCERPT / 2) : 0;
  const excerpt = characters.slice(first, first + WIDEST_EXCERPT);
  const lastMarked = Math.min(end.line === line ? end.column - 1 : Infinity, first + excerpt.length);
  // Tabs are kept, so that the marks line up at any tab width.
  const indent = excerpt.slice(0, column - 1 - first).map((character) => (character === '\t' ? '\t' : ' '));
  return [
    `${span.source.name}:${line}:${column}: ${severity}: ${message}`,
    `  ${excerpt.join('')}`,
    `  ${indent.join('')}${'^'.repeat(Math.max(1, lastMarked - column + 1))}`,
    ...(hint ? [`  hint: ${hint}`] : []),
  ].join('\n');
}
