/** The numbers of a table, as people in any country write them. */
import { quoted } from '../error.ts';
import { atLine, parseReal } from '../text.ts';
import type { Row } from './rows.ts';

export type Mark = '.' | ',';

const MISSING = /^(?:|#?n\/?a|null|none|[-–?.])$/i;
const BOOLEAN = /^(?:(true)|false)$/i;
const COMPLEX = /^\(?(?:(.+?)(?<![eE])(?=[+-]))?([^()]+)[ij]\)?$/;
const GROUPED = {
  '.': /^[+-]?[1-9]\d{0,2}([, '’\u00a0\u202f\u2009])\d{3}(?:\1\d{3})*(?:\.\d*)?$/,
  ',': /^[+-]?[1-9]\d{0,2}([. '’\u00a0\u202f\u2009])\d{3}(?:\1\d{3})*(?:,\d*)?$/,
};
const LONGEST_NUMBER = 1100;

export function isMissing(field: string): boolean {
  return MISSING.test(field);
}

/** Without the marks between thousands, and with a decimal point and a plain minus. */
export function plain(field: string, mark: Mark): string {
  if (mark === '.' && /^[\w.+-]*$/.test(field)) return field;
  const signed = field.replaceAll('−', '-');
  const between = GROUPED[mark].exec(signed)?.[1];
  const whole = between ? signed.replaceAll(between, '') : signed;
  // A point that is left beside a decimal comma must not pass for one.
  return mark === '.' ? whole : whole.replaceAll('.', '?').replaceAll(',', '.');
}

/** A real number, or the two parts of a complex one. */
export function parseNumber(field: string, mark: Mark): number | [number, number] | undefined {
  if (field.length > LONGEST_NUMBER) return undefined;
  const text = plain(field, mark);
  const real = parseReal(text);
  if (real !== undefined) return real;
  const truth = BOOLEAN.exec(text);
  if (truth) return Number(truth[1] !== undefined);
  const [, first = '0', second = ''] = COMPLEX.exec(text.replace('+-', '-')) ?? [];
  const parts = [parseReal(first), parseReal(second)];
  return parts.includes(undefined) ? undefined : (parts as [number, number]);
}

export function isNumber(field: string): boolean {
  return parseNumber(field, '.') !== undefined || parseNumber(field, ',') !== undefined;
}

/**
 * The first field that can be read only one way decides. If there is none, `1,234` is taken as the delimiter suggests,
 * and is an error where that suggests nothing.
 */
export function decimalMarkOf(rows: readonly Row[], delimiter: string): Mark {
  let doubtful: { line: number; field: string } | undefined;
  for (const { line, fields } of rows) {
    for (const field of fields) {
      if (!/[.,]/.test(field)) continue;
      const [withPoint, withComma] = [parseNumber(field, '.'), parseNumber(field, ',')];
      if ((withPoint === undefined) !== (withComma === undefined)) return withPoint === undefined ? ',' : '.';
      const isExpected = field.includes(delimiter === ';' ? ',' : '.');
      if (withPoint !== undefined && !isExpected) doubtful ??= { line, field };
    }
  }
  if (!doubtful) return delimiter === ';' ? ',' : '.';
  const { line, field } = doubtful;
  const readings = (['.', ','] as const).map((mark) => `${parseNumber(field, mark)} with decimal="${mark}"`);
  throw atLine(line, `${quoted(field)} is ambiguous: it is ${readings.join(', and ')}`);
}
