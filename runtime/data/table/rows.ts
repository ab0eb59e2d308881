/** From the text of a table to its fields. */
import type * as Csv from 'csv-parse/sync';
import { createRequire } from 'node:module';
import type { Poll } from '../contents.ts';
import type { Options } from '../options.ts';
import { atLine } from '../text.ts';

export interface Row {
  /** Where it ends, from 1. */
  readonly line: number;
  readonly fields: readonly string[];
}

/** In the order in which they are tried. A comma comes last, since it may be a decimal mark. */
const DELIMITERS = ['\t', ';', '|', ','];
const SAMPLE = 200;
/** A spreadsheet's errors start like comments. */
const COMMENT = /^[ \t]*#(?!N\/A|[A-Z/0]+[!?]|#+(?:[,;\t]|$))/;
const DECLARATION = /^"?sep=(.)"?\s*$/i;
const NUMERIC_LINE = /^(?=.*\d)[\d\s"'.,;|eEdD+\-−()jJ]*$/;

function delimiterOf(lines: readonly string[], { format }: Options): string {
  const sample: string[] = [];
  for (let k = lines.length - 1; k >= 0 && sample.length < SAMPLE; k--)
    if (/[^\s,;|"]/.test(lines[k])) sample.unshift(lines[k]);
  const numeric = sample.filter((line) => NUMERIC_LINE.test(line));
  const evidence = (numeric.length > 0 ? numeric : sample.slice(-1)).map((line) =>
    line.replace(/"[^"]*"/g, '0'),
  );
  const isIn = (mark: string) => evidence.some((line) => line.includes(mark));
  // A tab beside another mark only pads it.
  const hasTabs = evidence.some((line) => /[^\s,;|] *\t+ *[^\s,;|]/.test(line));
  const found = DELIMITERS.find((mark) => (mark === '\t' ? hasTabs : isIn(mark)));
  if (found && (found !== ',' || format !== 'tsv' || evidence.some((line) => /\..*,|,.*[,.]/.test(line))))
    return found;
  if (!found && evidence.some((line) => /\S +\S/.test(line))) return ' ';
  return format === 'tsv' ? '\t' : ',';
}

function linesOf(text: string, poll: Poll): string[] {
  const lines: string[] = [];
  let start = 0;
  for (let end; (end = text.indexOf('\n', start)) >= 0; start = end + 1) {
    poll();
    lines.push(text.slice(start, end));
  }
  lines.push(text.slice(start));
  return lines;
}

/** The rows that have anything in them, after the lines to be skipped. */
export function rowsOf(text: string, options: Options, poll: Poll): { rows: Row[]; delimiter: string } {
  const all = linesOf(text, poll);
  const declared = DECLARATION.exec(all[0])?.[1];
  const skipped = Math.max(options.skip ?? 0, declared ? 1 : 0);
  const lines = all.map((line, k) => (poll(), k < skipped || COMMENT.test(line) ? '' : line));
  const delimiter = options.delimiter ?? declared ?? delimiterOf(lines, options);
  const rows: Row[] = [];
  const add = (fields: readonly string[], line: number) => {
    poll();
    const trimmed = fields.map((field) => field.trim());
    // This is how data frames write a missing value in a single column.
    if (lines[line - 1] === '""') rows.push({ line, fields: ['NA'] });
    else if (trimmed.some(Boolean)) rows.push({ line, fields: trimmed });
    return null;
  };
  const spaced =
    delimiter === ' ' ? lines.map((line) => (poll(), line.trim().replace(/[ \t]+/g, ' '))) : lines;
  if (!spaced.some((line) => line.includes('"'))) {
    spaced.forEach((line, k) => add(line.split(delimiter), k + 1));
    return { rows, delimiter };
  }
  const { parse, CsvError } = createRequire(import.meta.url)('csv-parse/sync') as typeof Csv;
  try {
    parse(spaced.join('\n'), {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      trim: delimiter.trim() !== '',
      on_record: (fields: string[], { lines: line }) => add(fields, line),
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const after = rows.at(-1)?.line ?? 0;
    throw atLine(
      1 + lines.findIndex((line, k) => k >= after && line.includes('"')),
      'a quotation mark is not closed',
    );
  }
  return { rows, delimiter };
}
