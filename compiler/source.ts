import { memoize } from './memoize.ts';

/** A cell or a file. `name` is what diagnostics call it: a path, or `In[3]`. */
export interface Source {
  readonly name: string;
  readonly text: string;
  /** `java` reserves none of Spar's extra keywords. */
  readonly dialect: 'spar' | 'java';
  readonly isLibrary?: boolean;
}

/** A stretch of a source, in UTF-16 code units; `end` is excluded. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** Both count from 1; columns count code points. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

const lineStartCache = new WeakMap<Source, number[]>();

function lineStarts(source: Source): number[] {
  let starts = lineStartCache.get(source);
  if (!starts) {
    starts = [0, ...Array.from(source.text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
    lineStartCache.set(source, starts);
  }
  return starts;
}

/** Counting code points at every place in a long line would take quadratic time. */
const hasSurrogates = memoize(({ text }: Source) => /[\ud800-\udfff]/.test(text));

export function positionOf(source: Source, offset: number): Position {
  const starts = lineStarts(source);
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= offset) low = middle;
    else high = middle - 1;
  }
  const before = source.text.slice(starts[low], offset);
  return { line: low + 1, column: (hasSurrogates(source) ? [...before] : before).length + 1 };
}

/** The text of a line, without its terminator. */
export function lineText(source: Source, line: number): string {
  const starts = lineStarts(source);
  return source.text.slice(starts[line - 1], starts[line]).replace(/\r?\n?$/, '');
}

export function spanText({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}
