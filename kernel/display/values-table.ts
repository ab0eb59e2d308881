import { product, rowMajorStrides } from '../../runtime/layout/integer.ts';
import { elide, oneLine } from './format.ts';
import { Holders } from './notation.ts';
import type { Output } from './output.ts';
import { type ArraySnapshot, arrayTitle } from './snapshot.ts';
import { type Cell, gapRow, right, type Row, type Table, tableOutput } from './table.ts';

/** About as many characters as fit across a notebook. */
const LINE = 120;
const LONGEST_VALUE = 50;
const MOST_IN_KEY = 17;

type TextAt = (index: readonly number[]) => string;

/** All of `0:count` if that is at most `most`, and otherwise fewer than `most` from its ends. */
function ends(count: number, most: number): (number | null)[] {
  if (count <= most) return elide(count, most, 0);
  const shown = Math.max(2, Math.floor(0.75 * most));
  return elide(count, Math.ceil(0.6 * shown - 0.2), Math.floor(0.4 * shown + 0.2));
}

class ValueTables {
  private readonly holders: Holders;
  private readonly texts = new Map<string, string>();
  private readonly seen = new Set<number>();

  constructor(
    private readonly array: ArraySnapshot,
    private readonly textAt: TextAt,
  ) {
    this.holders = new Holders(array.layout);
  }

  /** The last two dimensions at the indices `leading` of the others, or a whole vector. */
  slice(leading: readonly number[], mostRows: number): Table {
    const { shape } = this.array.layout;
    const isVector = shape.length === 1;
    const rows = isVector ? [0] : ends(shape.at(-2)!, mostRows);
    const indexOf = (row: number, column: number) => (isVector ? [column] : [...leading, row, column]);
    const widthOf = (column: number | null) =>
      column === null
        ? 3
        : 3 + Math.max(...rows.map((row) => (row === null ? 0 : this.text(indexOf(row, column)).length)));
    let most = isVector ? 24 : 16;
    const width = () => ends(shape.at(-1)!, most).reduce((sum: number, column) => sum + widthOf(column), 0);
    while (most > 3 && width() > LINE) most--;
    const shown = ends(shape.at(-1)!, most);
    const columns = [
      ...(isVector ? [] : [right('')]),
      ...shown.map((column) => right(String(column ?? '⋯'))),
    ];
    const rowOf = (row: number): Row => [
      ...(isVector ? [] : [{ text: String(row), bold: true }]),
      ...shown.map((column) =>
        column === null ? { text: '⋯', faint: true } : this.cell(indexOf(row, column)),
      ),
    ];
    return {
      title: leading.length > 0 ? [{ text: `[${leading.join(', ')}, :, :]`, code: true }] : undefined,
      columns,
      rows: rows.map((row) => (row === null ? gapRow(columns) : rowOf(row))),
    };
  }

  /** The colours of the processors that the slices have shown. */
  key(): Cell[] {
    if (this.seen.size > MOST_IN_KEY) return [];
    return [...this.seen].sort((a, b) => a - b).map((chip) => ({ text: `P${chip}\u2003`, chip }));
  }

  private text(index: readonly number[]): string {
    const key = index.join();
    if (!this.texts.has(key)) this.texts.set(key, oneLine(this.textAt(index), LONGEST_VALUE));
    return this.texts.get(key)!;
  }

  private cell(index: readonly number[]): Cell {
    const { layout } = this.array;
    const value = { text: this.text(index), code: true };
    if (layout.isEverywhere) return value;
    const owner = layout.ownerOf(index);
    const holders = this.holders.some(owner, 3);
    for (const holder of holders) this.seen.add(holder);
    const where = `${layout.copies > 1 ? 'processors ' : 'P'}${this.holders.text(owner)}`;
    return { ...value, tint: owner, edges: holders.slice(1), tooltip: `[${index.join(', ')}] on ${where}` };
  }
}

/** An array's values, with the middle left out and the cells tinted by owner. Asks `textAt` for few elements. */
export function valuesTable(array: ArraySnapshot, textAt: TextAt): Output {
  const { shape } = array.layout;
  const title = arrayTitle(array);
  if (product(shape) === 0)
    return tableOutput({ title, columns: [], rows: [], notes: ['The array has no elements.'] });
  const tables = new ValueTables(array, textAt);
  const outer = shape.slice(0, -2);
  const strides = rowMajorStrides(outer);
  const count = product(outer);
  const slices = elide(count, 2, 1).map((position): Table => {
    if (position === null) return { title: [{ text: '⋮', faint: true }], columns: [], rows: [] };
    const leading = outer.map((extent, d) => Math.floor(position / strides[d]) % extent);
    return tables.slice(leading, count === 1 ? 16 : 6);
  });
  return tableOutput({ title, columns: [], rows: [] }, ...slices, {
    columns: [],
    rows: [],
    key: tables.key(),
  });
}
