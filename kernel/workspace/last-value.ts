// The value of a cell's last expression, as an output.
import { COMPLEX, type ArrayType } from '../../compiler/check/types.ts';
import type { SparArray } from '../../runtime/array/spar-array.ts';
import { Layout } from '../../runtime/layout/layout.ts';
import { plural } from '../display/format.ts';
import { type ArraySnapshot, type Output, valuesTable } from '../display/index.ts';
import { complexOutput, outlineTable } from '../display/outline.ts';
import { Outliner } from './evaluation/outline.ts';
import type { Evaluator, Value } from './evaluator.ts';
import { textOutput } from './magics/magic.ts';

/** A longer value would only bring the browser down. */
const LONGEST_VALUE = 100_000;

function shortened(text: string): string {
  if (text.length <= LONGEST_VALUE) return text;
  const head = text.slice(0, LONGEST_VALUE).replace(/\p{Cs}$/u, '');
  return `${head}\n… and ${plural(text.length - head.length, 'more character')}`;
}

/** For any value but an array. */
export function valueOutput(evaluator: Evaluator, label: string, value: Value): Output {
  const { type, scalars } = value.typed;
  if (type === COMPLEX) return complexOutput(scalars[0] as number, scalars[1] as number, value.text());
  const outliner = new Outliner(evaluator);
  if (!outliner.isOpaque(type, scalars)) return textOutput(shortened(value.text()));
  const name = /^[\p{L}\p{N}_$.[\]]+$/u.test(label) ? label : 'it';
  const outline = outliner.outline({ name, type, scalars });
  if (outline.parts.length === 0 && outline.text) return textOutput(`${outline.type}, ${outline.text}`);
  return outlineTable(
    { ...outline, name: label.replace(/\s+/g, ' ') },
    type.kind === 'tuple' ? 'Element' : 'Field',
  );
}

/** The rows of a Java matrix such as a `double[][]`, if none of it is placed. */
function rowsOf(array: SparArray, { rank, element }: ArrayType): SparArray[] | undefined {
  if (rank !== 1 || element.kind !== 'array' || element.rank !== 1 || array.distribution || array.view)
    return undefined;
  const rows = (array.data as (SparArray | null)[]).slice(0, array.length);
  const isPlain = (row: SparArray | null): row is SparArray => row !== null && !row.distribution && !row.view;
  return rows.every(isPlain) && rows.some(({ length }) => length > 0) ? rows : undefined;
}

export function arrayOutput(evaluator: Evaluator, snapshot: ArraySnapshot, value: Value): Output {
  const [array, type, outliner] = [value.array!.data, value.typed.type as ArrayType, new Outliner(evaluator)];
  const textAt = (of: SparArray, { element }: ArrayType, index: readonly number[]) =>
    outliner.line(
      element,
      of.element.planes.map((_, plane) => of.peek(index, plane)),
    );
  const rows = rowsOf(array, type);
  if (!rows) return valuesTable(snapshot, (index) => textAt(array, type, index));
  const shape = [rows.length, rows.reduce((longest, { length }) => Math.max(longest, length), 0)];
  return valuesTable({ ...snapshot, layout: Layout.replicated(shape, 1) }, ([row, column]) =>
    column < rows[row].length ? textAt(rows[row], type.element as ArrayType, [column]) : '',
  );
}
