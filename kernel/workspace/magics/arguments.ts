// Reads arguments of the form WORD … NAME=VALUE …. Double quotes keep blanks and equals signs in a word.
import { FileError } from '../read-text.ts';
import type { Span } from '../../../compiler/source.ts';
import type { Unit } from '../../../runtime/model/machine-model.ts';
import { EXAMPLES, parseQuantity } from '../../modelling/units.ts';
import type { MagicLine } from '../evaluator.ts';
import { MagicError, oneOf, wordsOf, type Word } from './magic.ts';

export interface Arguments {
  readonly words: Word[];
  readonly fields: { readonly name: Word; readonly value: Word }[];
}

export function argumentsOf(line: MagicLine): Arguments {
  const found: Arguments = { words: [], fields: [] };
  for (const { text, span } of wordsOf(line, /(?:[^\s"]|"[^"]*"?)+/g)) {
    if (text.split('"').length % 2 === 0) throw new MagicError(span, 'the quote is not closed');
    const [, name] = /^([^"=]*)=/.exec(text) ?? [];
    const from = name === undefined ? 0 : name.length + 1;
    const value = { text: text.slice(from).replaceAll('"', ''), span: { ...span, start: span.start + from } };
    if (value.text === '') throw new MagicError(span, name ? `${name} needs a value` : 'expected a name');
    if (name === undefined) found.words.push(value);
    else found.fields.push({ name: { text: name, span: { ...span, end: span.start + name.length } }, value });
  }
  return found;
}

/** The values by name. Each name must be a known one, and stand once. */
export function fieldsAmong<Name extends string>(fields: Arguments['fields'], known: readonly Name[]) {
  const values: Partial<Record<Name, Word>> = {};
  for (const { name, value } of fields) {
    const key = oneOf(name, known);
    if (values[key]) throw new MagicError(name.span, `${key} is given twice`);
    values[key] = value;
  }
  return values;
}

export function atMost(most: number, words: readonly Word[]): readonly Word[] {
  if (words.length > most) throw new MagicError(words[most].span, `unexpected '${words[most].text}'`);
  return words;
}

/** For a magic whose whole argument names a file. `skipped` words come before it. */
export function fileOf(line: MagicLine, skipped = 0): Word {
  const { words, fields } = argumentsOf(line);
  if (fields.length > 0) throw new MagicError(fields[0].name.span, "a file's name with an = needs quotes");
  const file = atMost(skipped + 1, words)[skipped];
  if (!file) throw new MagicError(line.span, 'expected the name of a file');
  return file;
}

export function quantityOf(name: string, { text, span }: Word, unit: Unit): number {
  const value = parseQuantity(text, unit);
  if (value === undefined) throw new MagicError(span, `${name} must be ${EXAMPLES[unit]}, not '${text}'`);
  return value;
}

/** Marks the word that named a file which cannot be used. */
export function blaming<Result>(span: Span, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof FileError ? new MagicError(span, error.message) : error;
  }
}
