/** CSV and TSV. */
import { readerOf, type Dense, type Poll } from '../contents.ts';
import { dtypeOf } from '../dtypes.ts';
import { quoted } from '../error.ts';
import type { Options } from '../options.ts';
import { atLine, parseLong } from '../text.ts';
import { bodyOf, type Body } from './body.ts';
import { decimalMarkOf, isMissing, isNumber, parseNumber, plain, type Mark } from './numbers.ts';
import { rowsOf } from './rows.ts';

/** Why a field is no number, and what can be done about it. */
function problemWith(
  field: string,
  { rows, margin, heading }: Body,
  row: number,
  column: number,
  mark: Mark,
): string {
  const mayBeHeader = row === 0 && (heading.length === 0 || !rows[0].fields.some(isNumber));
  const skipping = mayBeHeader ? `; if this is a header, give skip=${rows[0].line}` : '';
  if (isMissing(field))
    return `a value is missing: give missing=NaN, or the number that stands for it${skipping}`;
  const text = quoted(field);
  if (isNumber(field))
    return `${text} does not go with the decimal ${mark === '.' ? 'point' : 'comma'} of the file`;
  const hasNumbers = (at: number) => rows.some(({ fields }) => isNumber(fields[at]));
  if (rows.length === 1 || hasNumbers(column)) return `${text} is no number${skipping}`;
  const isLabel = rows[0].fields.some((_, at) => at > column && hasNumbers(at));
  return isLabel || column === 0
    ? `${text} is no number: give labels=${margin + column + 1} to leave out the columns up to this one`
    : `${text} is no number: give columns=${column} to take only those before it`;
}

function remarkOn({ heading, rows, hasEmptyColumns }: Body, mark: Mark): string | undefined {
  const [first, last] = [heading[0]?.line, heading.at(-1)?.line];
  const gaps = rows.at(-1)!.line - rows[0].line + 1 - rows.length;
  const remarks = [
    first && (first === last ? `Line ${first} is a heading.` : `Lines ${first} to ${last} are headings.`),
    gaps > 0 && `Among the numbers, ${gaps === 1 ? 'an empty line is' : `${gaps} empty lines are`} left out.`,
    hasEmptyColumns && 'Empty columns are left out.',
    mark === ',' && rows.some(({ fields }) => fields.join('').includes(',')) && 'Commas are decimal marks.',
  ];
  return remarks.filter(Boolean).join(' ') || undefined;
}

/** Whether reading a whole number as a double would lose digits that were meant. */
function losesDigits(whole: bigint | undefined, value: number): boolean {
  return whole !== undefined && whole !== BigInt(value) && `${whole}` !== `${value}`;
}

/** The elements are doubles, unless one is complex or `wantsLongs`. */
export function readTable(text: string, options: Options, wantsLongs: boolean, poll: Poll): Dense {
  const { rows: all, delimiter } = rowsOf(text, options, poll);
  const body = bodyOf(all, delimiter, options);
  const { rows, margin } = body;
  const mark = options.decimal ?? decimalMarkOf(rows, delimiter);
  const width = rows[0].fields.length;
  const reals = new Float64Array(rows.length * width);
  const [imaginaries, longs] = [new Map<number, number>(), new Map<number, bigint>()];
  for (const [row, { line, fields }] of rows.entries()) {
    poll();
    for (let column = 0, at = row * width; column < width; column++, at++) {
      const field = fields[column];
      const refuse = (problem: string) => atLine(line, `in column ${margin + column + 1}, ${problem}`);
      const value = parseNumber(field, mark) ?? (isMissing(field) ? options.missing : undefined);
      if (value === undefined) throw refuse(problemWith(field, body, row, column, mark));
      reals[at] = typeof value === 'number' ? value : value[0];
      if (typeof value !== 'number') imaginaries.set(at, value[1]);
      else if (Math.abs(value) > Number.MAX_SAFE_INTEGER) {
        if (!Number.isFinite(value) && /\d/.test(field))
          throw refuse(`${quoted(field)} is too large for a double`);
        const whole = parseLong(plain(field, mark));
        if (wantsLongs && whole !== undefined) longs.set(at, whole);
        else if (losesDigits(whole, value))
          throw refuse(`no double holds ${field}: load it as an array of long`);
      }
    }
  }
  const isLong = longs.size > 0 && reals.every((value, at) => longs.has(at) || Number.isSafeInteger(value));
  const [code, payload] =
    imaginaries.size > 0
      ? [
          'c16',
          new Float64Array(2 * reals.length).map((_, k) =>
            k & 1 ? (imaginaries.get(k >> 1) ?? 0) : reals[k >> 1],
          ),
        ]
      : isLong
        ? ['i8', new BigInt64Array(reals.length).map((_, at) => longs.get(at) ?? BigInt(reals[at]))]
        : ['f8', reals];
  if (longs.size > 0 && !isLong) return readTable(text, options, false, poll);
  const [shape, remark] = [[rows.length, width], remarkOn(body, mark)];
  return {
    kind: 'dense',
    dtype: dtypeOf(code),
    shape,
    remark,
    isColumnMajor: false,
    read: readerOf(payload),
  };
}
