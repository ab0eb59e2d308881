/** Splits the line of a `%%sweep` into its fields, `NAME=VALUE,VALUE,…`, and fills in what a `...` stands for. */
import type { MagicLine } from '../workspace/evaluator.ts';
import { MagicError, type Word } from '../workspace/magics/magic.ts';

export const MOST_POINTS = 1000;

export interface Field {
  readonly name: Word;
  readonly values: readonly Word[];
}

/** A quoted text, a name with its `=`, or any other character. */
const PIECE = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|(?<=^|[\s,])(@?[\p{L}_$][\p{L}\p{N}_$-]*)\s*=(?!=)|[^]/gu;
const ELLIPSIS = /^(\.\.\.|…)$/;
const WHOLE_NUMBER = /^-?\d{1,15}$/;

export function fieldError(name: Word, at: Word, problem: string, hint?: string): MagicError {
  return new MagicError(at.span, `${name.text}: ${problem}`, hint);
}

/** The terms between `before` and `last`. Two terms give a step, and three may give a factor. */
function progression(name: Word, before: readonly Word[], dots: Word, last: Word | undefined): Word[] {
  const refusal = (problem: string) => fieldError(name, dots, problem, 'as in 1,2,...,8 or 1,2,4,...,64');
  const given = before.slice(-3);
  if (given.length < 2 || !last || ![...given, last].every(({ text }) => WHOLE_NUMBER.test(text)))
    throw refusal('... needs two whole numbers before it, and one after it');
  const [c, b, a = 2 * b - c] = given.map(({ text }) => Number(text)).reverse();
  const isStepped = c - b === b - a;
  if (c === b || (!isStepped && (c * a !== b * b || c / b <= 0)))
    throw refusal(`${given.map(({ text }) => text)} have no common step or factor`);
  const [end, terms] = [Number(last.text), [] as Word[]];
  const after = (term: number) => (isStepped ? term + c - b : (term * c) / b);
  for (let term = after(c); term !== end; term = after(term)) {
    if (term > end === c > b || !Number.isInteger(term))
      throw refusal(`${given.map(({ text }) => text)},... never comes to ${end}`);
    if (terms.push({ text: String(term), span: dots.span }) > MOST_POINTS)
      throw fieldError(name, dots, `a sweep has at most ${MOST_POINTS} points`);
  }
  return terms;
}

function expanded({ name, values }: Field): Field {
  const all: Word[] = [];
  for (const [k, value] of values.entries()) {
    if (!value.text) throw fieldError(name, value, 'a value is missing');
    all.push(...(ELLIPSIS.test(value.text) ? progression(name, all, value, values[k + 1]) : [value]));
  }
  return { name, values: all };
}

/** Commas and names count only outside quotes and brackets, so a value may be any expression. */
export function fieldsOf({ argument, argumentSpan }: MagicLine): Field[] {
  const word = (from: number, to: number): Word => {
    const text = argument.slice(from, to).trim();
    const start = argumentSpan.start + argument.indexOf(text, from);
    return { text, span: { ...argumentSpan, start, end: start + text.length } };
  };
  const fields: { name: Word; values: Word[] }[] = [];
  let [start, depth] = [0, 0];
  const endValue = (end: number, mayBeEmpty: boolean) => {
    const [value, field] = [word(start, end), fields.at(-1)];
    if (!field && value.text) throw new MagicError(value.span, `expected NAME=VALUES, not '${value.text}'`);
    if (value.text || !mayBeEmpty || !field?.values.length) field?.values.push(value);
  };
  for (const { 0: piece, 1: name, index } of argument.matchAll(PIECE)) {
    if (/^[([{]$/.test(piece)) depth++;
    else if (/^[)\]}]$/.test(piece)) depth--;
    else if (depth <= 0 && (name || piece === ',')) {
      endValue(index, Boolean(name));
      if (name) fields.push({ name: word(index, index + name.length), values: [] });
      start = index + piece.length;
    }
  }
  endValue(argument.length, false);
  return fields.map(expanded);
}

/** The name of a file or a machine, which is quoted if it holds a comma or an `=`. */
export function unquoted({ text }: Word): string {
  return /^"(.*)"$/.exec(text)?.[1] ?? text;
}
