import type { Diagnostic } from '../diagnostic.ts';
import { lineText, positionOf, type Source, type Span } from '../source.ts';

const MOST_DIAGNOSTICS = 100;

const lineKey = ({ source, start }: Span) => `${source.name}:${positionOf(source, start).line}`;

/** Collects the diagnostics of one cell, and leaves out those that only echo another. */
export class Reporter {
  /** Counts the echoes too, so a change says that the code just checked is wrong. */
  errorCount = 0;
  private readonly diagnostics: Diagnostic[] = [];
  private readonly topics = new Set<string>();
  private readonly brokenLines = new Set<string>();
  /** The words on lines that did not parse: any of them may have been declared there. */
  private readonly brokenWords = new Set<string>();

  get hasSyntaxErrors(): boolean {
    return this.brokenLines.size > 0;
  }

  addSyntaxErrors(diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics) this.add(diagnostic);
    for (const { span } of diagnostics.filter(({ severity }) => severity === 'error')) {
      if (this.brokenLines.has(lineKey(span))) continue;
      this.brokenLines.add(lineKey(span));
      const line = lineText(span.source, positionOf(span.source, span.start).line);
      for (const [word] of line.matchAll(/[\p{L}\p{N}_$]+/gu)) this.brokenWords.add(word);
    }
  }

  mayBeLostToSyntaxError(name: string): boolean {
    return this.brokenWords.has(name);
  }

  /** Only the first diagnostic on a topic is kept. */
  add(diagnostic: Diagnostic, topic = topicOf(diagnostic.span, diagnostic.message)): void {
    const isError = diagnostic.severity === 'error';
    const isFirstError = isError && this.errorCount++ === 0;
    if (this.topics.has(topic) || (this.diagnostics.length >= MOST_DIAGNOSTICS && !isFirstError)) return;
    if (this.hasSyntaxErrors && this.brokenLines.has(lineKey(diagnostic.span))) return;
    this.topics.add(topic);
    this.diagnostics.push(diagnostic);
  }

  /** In source order, those of `first` before those of other sources. */
  sorted(first: Source): Diagnostic[] {
    const sources = [...new Set([first, ...this.diagnostics.map(({ span }) => span.source)])];
    return this.diagnostics.toSorted(
      ({ span: a }, { span: b }) =>
        sources.indexOf(a.source) - sources.indexOf(b.source) || a.start - b.start,
    );
  }
}

export function topicOf({ source, start, end }: Span, message: string): string {
  return `${source.name}:${start}:${end}:${message}`;
}
