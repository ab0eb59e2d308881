/**
 * A test program says what it expects in `//` comments, on lines of their own or after code.
 *
 * | Comment | Meaning |
 * |---|---|
 * | `out: TEXT`, `err: TEXT` | the next line of standard output, or of standard error |
 * | `error: TEXT`, `warning: TEXT` | a diagnostic on this line, with TEXT in its message or hint |
 * | `throws: TEXT` | an uncaught exception, whose `name: message` has TEXT in it |
 * | `trace: TEXT` | the next line of its stack trace, without the indent |
 * | `value: TEXT` | the value of the last expression |
 * | `exit: N` | the status given to `System.exit` |
 * | `in: TEXT` | the next line of standard input |
 * | `args: A B` | the arguments of `main` |
 * | `cell` | starts another cell, and makes the file a notebook. Cells are `In[1]`, `In[2]`, each from line 1. |
 * | `not java` | a `.java` file that is not to be compared with `java` |
 *
 * Each cell has its own expectations. Whatever is not expected must not happen, except that standard error and the
 * trace are compared only if something is expected of them, and that `java` gives the output of a `.java` file.
 */
export interface ExpectedDiagnostic {
  readonly severity: string;
  readonly line: number;
  readonly text: string;
}

export interface Cell {
  readonly text: string;
  readonly diagnostics: readonly ExpectedDiagnostic[];
  /** The TEXT of each comment of one kind. */
  comments(kind: string): string[];
}

const COMMENT =
  /\/\/ (out|err|error|warning|throws|trace|value|exit|in|args):(?: (.*?))?(?= \/\/ (?:out|error|warning):|$)/g;

export function cellOf(text: string): Cell {
  const all = text
    .split(/\r?\n/)
    .flatMap((line, k) =>
      Array.from(line.matchAll(COMMENT), ([, kind, rest = '']) => ({ kind, line: k + 1, text: rest })),
    );
  return {
    text,
    diagnostics: all
      .filter(({ kind }) => kind === 'error' || kind === 'warning')
      .map(({ kind, ...rest }) => ({ severity: kind, ...rest })),
    comments: (wanted) => all.filter(({ kind }) => kind === wanted).map((comment) => comment.text),
  };
}

export function cellsOf(text: string): Cell[] {
  return text.split(/^\/\/ cell\r?\n/m).map(cellOf);
}

export function asLines(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join('');
}

export function argumentsOf(cell: Cell): string[] {
  return cell.comments('args').flatMap((line) => line.split(' '));
}
