/** NIST's Matrix Market exchange format: `array` lists columns, and `coordinate` lists entries counted from 1. */
import { checkedCount, readerOf, sparseOf, type Contents, type Poll } from './contents.ts';
import { dtypeOf } from './dtypes.ts';
import { DataError, quoted } from './error.ts';
import { atLine, parseLong, parseReal } from './text.ts';

const FIELDS = {
  real: 'f8',
  double: 'f8',
  integer: 'i8',
  'unsigned-integer': 'i8',
  complex: 'c16',
  pattern: 'f8',
};
const SYMMETRIES = ['general', 'symmetric', 'skew-symmetric', 'hermitian'] as const;

type Value = number | bigint;

interface Banner {
  readonly isSparse: boolean;
  readonly field: keyof typeof FIELDS;
  readonly symmetry: (typeof SYMMETRIES)[number];
}

interface Line {
  readonly number: number;
  readonly words: readonly string[];
}

function bannerOf({ number, words }: Line): Banner {
  const [mark, ...rest] = words.map((word) => word.toLowerCase());
  if (!/^%%?matrixmarket$/.test(mark)) throw atLine(number, 'expected %%MatrixMarket');
  const oneOf = <Word extends string>(k: number, choices: readonly Word[]): Word => {
    const word = choices.find((choice) => choice === rest[k]);
    if (word) return word;
    throw atLine(number, `expected ${choices.join(' or ')}, not ${quoted(rest[k] ?? '')}`);
  };
  oneOf(0, ['matrix']);
  const isSparse = oneOf(1, ['coordinate', 'array']) === 'coordinate';
  const field = oneOf(2, Object.keys(FIELDS) as Banner['field'][]);
  if (field === 'pattern' && !isSparse) throw atLine(number, 'only coordinates can be a pattern');
  return { isSparse, field, symmetry: oneOf(3, SYMMETRIES) };
}

function* linesOf(text: string, poll: Poll): Generator<Line, undefined> {
  let isFirst = true;
  for (let [start, number] = [0, 1]; start < text.length; number++) {
    const end = text.indexOf('\n', start) + 1 || text.length;
    const line = text.slice(start, end).trim();
    start = end;
    poll();
    if (line === '' || (!isFirst && line.startsWith('%'))) continue;
    isFirst = false;
    yield { number, words: line.split(/\s+/) };
  }
}

function wholeNumbers({ number, words }: Line, count: number): number[] {
  return words.slice(0, count).map((word) => {
    if (/^\+?\d+$/.test(word)) return Number(word);
    throw atLine(number, `expected a whole number, not ${quoted(word)}`);
  });
}

function checkWords({ number, words }: Line, count: number): void {
  if (words.length !== count)
    throw atLine(number, `expected ${count} numbers, and there are ${words.length}`);
}

function valuesIn(line: Line, { isSparse, field }: Banner): Value[] {
  const first = isSparse ? 2 : 0;
  checkWords(line, first + (field === 'pattern' ? 0 : field === 'complex' ? 2 : 1));
  if (field === 'pattern') return [1];
  const isWhole = FIELDS[field] === 'i8';
  return line.words.slice(first).map((word) => {
    const value = isWhole ? parseLong(word) : parseReal(word);
    if (value !== undefined) return value;
    throw atLine(line.number, `${quoted(word)} is no ${isWhole ? 'long' : 'number'}`);
  });
}

function mirrored(values: readonly Value[], { symmetry }: Banner): Value[] {
  const isNegated = (part: number) =>
    symmetry === 'skew-symmetric' || (symmetry === 'hermitian' && part === 1);
  return values.map((value, part) => (isNegated(part) ? -value : value));
}

/** The row at which the entries of a column of an `array` start. */
function firstRow({ symmetry }: Banner, column: number): number {
  return symmetry === 'general' ? 0 : symmetry === 'skew-symmetric' ? column + 1 : column;
}

export function readMatrixMarket(text: string, poll: Poll): Contents {
  const lines = linesOf(text, poll);
  const [head, sizes] = [lines.next().value, lines.next().value];
  if (!head) throw new DataError('it is empty');
  const banner = bannerOf(head);
  const { isSparse, field, symmetry } = banner;
  if (!sizes) throw new DataError('it ends before the size of its matrix');
  checkWords(sizes, isSparse ? 3 : 2);
  const [rows, columns, stated] = wholeNumbers(sizes, 3);
  const [shape, dtype] = [[rows, columns], dtypeOf(FIELDS[field])];
  const all = checkedCount(shape);
  if (symmetry !== 'general' && rows !== columns)
    throw atLine(sizes.number, `a ${symmetry} matrix must be square`);
  const expected = stated ?? (symmetry === 'general' ? all : (all + rows) / 2 - rows * firstRow(banner, 0));
  const isPlain = !isSparse && symmetry === 'general';

  const [positions, values, sides] = [[] as number[], [] as Value[], new Set<boolean>()];
  let [count, row, column] = [0, firstRow(banner, 0), 0];
  for (const line of lines) {
    if (++count > expected)
      throw atLine(line.number, `there are more entries than the ${expected} that it claims`);
    const entry = valuesIn(line, banner);
    if (isSparse) [row, column] = wholeNumbers(line, 2).map((index) => index - 1);
    if (row < 0 || row >= rows || column < 0 || column >= columns)
      throw atLine(line.number, `the entry ${row + 1} ${column + 1} lies outside 1 1 to ${rows} ${columns}`);
    if (!isPlain) positions.push(row * columns + column);
    values.push(...entry);
    if (symmetry !== 'general' && row !== column) {
      if (sides.add(row > column).size > 1)
        throw atLine(line.number, `a ${symmetry} matrix lists one triangle, and this has entries in both`);
      positions.push(column * columns + row);
      values.push(...mirrored(entry, banner));
    }
    if (++row === rows) row = firstRow(banner, ++column);
  }
  if (count < expected)
    throw new DataError(`it is cut short: it claims ${expected} entries, and has ${count}`);
  const packed =
    dtype.code === 'i8' ? BigInt64Array.from(values as bigint[]) : Float64Array.from(values as number[]);
  if (isPlain) return { kind: 'dense', dtype, shape, isColumnMajor: true, read: readerOf(packed) };
  return sparseOf({ dtype, shape }, positions, packed);
}

export function matrixMarketHeader(element: string, [rows, columns = 1]: readonly number[]): string {
  const field = element === 'complex' ? element : /float|double/.test(element) ? 'real' : 'integer';
  return `%%MatrixMarket matrix array ${field} general\n${rows} ${columns}\n`;
}
