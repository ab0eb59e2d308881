/** Finds the numbers of a table among its titles, headers and margins. What could be read two ways is an error. */
import { DataError, quoted } from '../error.ts';
import type { Options } from '../options.ts';
import { atLine } from '../text.ts';
import { isMissing, isNumber } from './numbers.ts';
import type { Row } from './rows.ts';

export interface Body {
  /** All have the same number of fields. */
  readonly rows: readonly Row[];
  /** The columns of the file that come before them. */
  readonly margin: number;
  /** The rows of text above. */
  readonly heading: readonly Row[];
  readonly hasEmptyColumns: boolean;
}

const filled = ({ fields }: Row) => fields.filter(Boolean).length;
const widthOf = ({ fields }: Row) => fields.findLastIndex(Boolean) + 1;
const counted = (count: number) => `${count} field${count === 1 ? '' : 's'}`;

/** A row that may be a damaged one of numbers is no text, and will be reported. */
function isText(row: Row, last: Row): boolean {
  const { fields } = row;
  // A title may have a year or a count in it, and is narrower than the table.
  if (
    filled(row) < filled(last) &&
    /^\p{L}/u.test(fields[0]) &&
    !isNumber(fields[0]) &&
    !isMissing(fields[0])
  )
    return true;
  if (fields.some(isNumber) || fields.every(isMissing)) return false;
  return filled(row) < filled(last) || !fields.every((field) => !field || /^[^\p{L}]*\d|^#/u.test(field));
}

function checkHeader(header: Row, rows: readonly Row[], margin: number, width: number): void {
  const advice = `give skip=${header.line}`;
  if (filled(header) > 1 && widthOf(header) !== margin + width) {
    const problem = `the header has ${counted(widthOf(header) - margin)}, and line ${rows[0].line} has ${width}`;
    throw atLine(header.line, `${problem}: ${advice} if it is only a title`);
  }
  if (header.fields[margin] === '' && filled(header) === width - 1 && width > 1) {
    const choice = `give labels=${margin + 1} if it only numbers the rows, or ${advice} to keep it`;
    throw atLine(header.line, `the first column has no name: ${choice}`);
  }
}

/** One column with decimal commas looks like two of whole numbers. */
function checkCommas(rows: readonly Row[], header: Row | undefined): void {
  const isPairs = rows.every(({ fields }) => fields.length <= 2 && /^[-−+]?\d+(,\d+)?$/.test(fields.join()));
  const pair = rows.find(({ fields }) => fields.length === 2);
  if (!isPairs || !pair || (header && filled(header) === 2)) return;
  const odd = rows.find(({ fields }) => fields.length === 1 || /^0\d/.test(fields[1]) || fields[0] === '-0');
  if (!odd && header?.fields.length !== 1) return;
  const choice = 'give delimiter="," for two columns, or delimiter=";" for one with decimal commas';
  throw atLine(pair.line, `${quoted(pair.fields.join())} is ambiguous: ${choice}`);
}

/** One column with its thousands spaced looks like several. */
function checkSpaces(rows: readonly Row[], header: Row | undefined): void {
  const isGrouped = rows.every(({ fields }) => /^-?[1-9]\d{0,2}( \d{3})*([.,]\d+)?$/.test(fields.join(' ')));
  const spaced = rows.find(({ fields }) => fields.length > 1);
  if (!isGrouped || !spaced || header?.fields.length === spaced.fields.length) return;
  const choice = 'give delimiter=space for several columns, or delimiter=";" for one';
  throw atLine(spaced.line, `${quoted(spaced.fields.join(' '))} is ambiguous: ${choice}`);
}

/** Data frames number their columns unless they are given names. */
function checkNumbering([first, ...rest]: readonly Row[]): void {
  const isNumbering = first.fields.length > 1 && first.fields.every((field, k) => field === `${k}`);
  if (
    isNumbering &&
    rest.length > 0 &&
    rest.every(({ fields }) => fields.every((field) => /[.,]/.test(field)))
  ) {
    const choice = `give skip=${first.line} if it does, or else skip=${first.line - 1}`;
    throw atLine(first.line, `this row may only number the columns: ${choice}`);
  }
}

export function bodyOf(all: readonly Row[], delimiter: string, options: Options): Body {
  const { skip, labels = 0, columns = Infinity } = options;
  const isWhole = labels === 0 && columns === Infinity;
  const unlabelled = isWhole
    ? all
    : all.map(({ line, fields }) => ({ line, fields: fields.slice(labels, labels + columns) }));
  const last = unlabelled.findLast(({ fields }) => fields.some(isNumber)) ?? unlabelled.at(-1);
  const start =
    skip === undefined ? unlabelled.findIndex((row) => filled(row) > 0 && !isText(row, last!)) : 0;
  if (!last || start < 0) throw new DataError(all.length > 0 ? 'it has no row of numbers' : 'it is empty');
  const [heading, rows] = [unlabelled.slice(0, start), unlabelled.slice(start)];
  const header = heading.at(-1);
  // In a single column, nothing else tells a header from a value with a remark.
  if (header?.fields.length === 1 && filled(last) === 1 && /(^|\s)-?\d+[.,]\d+(\s|$)/.test(header.fields[0]))
    throw atLine(
      header.line,
      `${quoted(header.fields[0])} is no number: give skip=${header.line} if it is a header`,
    );
  if (delimiter === ',' && !options.delimiter && options.decimal !== '.') checkCommas(rows, header);
  if (delimiter === ' ' && !options.delimiter) checkSpaces(rows, header);

  // A column without values is a margin, unless the header names it.
  const spanning =
    header && filled(header) > 1 && widthOf(header) <= rows[0].fields.length ? [header, ...rows] : rows;
  const margin = spanning.reduce(
    (least, row) => Math.min(least, row.fields.findIndex(Boolean) >>> 0),
    Infinity,
  );
  const end = spanning.reduce((most, row) => Math.max(most, widthOf(row)), 0);
  if (end === 0) throw new DataError('it has no columns after its labels');
  const reach = ({ fields }: Row) => Math.min(fields.length, end);
  const ragged = rows.find((row) => reach(row) !== reach(rows[0]));
  if (ragged) {
    const text = ragged.fields.some(isNumber) ? '' : `, ${quoted(ragged.fields.join(delimiter))}`;
    const problem = `it has ${counted(ragged.fields.length)}${text}, and line ${rows[0].line} has ${rows[0].fields.length}`;
    throw atLine(ragged.line, problem);
  }
  const isTrim = margin === 0 && rows.every(({ fields }) => fields.length === end);
  const trimmed = isTrim
    ? rows
    : rows.map(({ line, fields }) => ({ line, fields: fields.slice(margin, end) }));
  if (header) checkHeader(header, rows, margin, end - margin);
  else if (skip === undefined) checkNumbering(trimmed);
  return { rows: trimmed, margin: margin + labels, heading, hasEmptyColumns: !isTrim };
}
