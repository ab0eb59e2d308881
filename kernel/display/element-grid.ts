/** Elements in rows and columns under their indices, with the middle left out. */
import { product, rowMajorStrides } from '../../runtime/layout/integer.ts';
import { regionSize, type Region } from '../../runtime/layout/region.ts';
import { elide } from './format.ts';
import { type Cell, gapRow, right, type Row, type Table } from './table.ts';

/** About as many characters as fit across a notebook. */
const LINE = 120;

export type CellAt = (index: readonly number[]) => Cell;

/** All of `0:count` if that is at most `most`, and otherwise fewer than `most` from its ends. */
function ends(count: number, most: number): (number | null)[] {
  if (count <= most) return elide(count, most, 0);
  const shown = Math.max(2, Math.floor(0.75 * most));
  return elide(count, Math.ceil(0.6 * shown - 0.2), Math.floor(0.4 * shown + 0.2));
}

/** The last two dimensions at the indices `leading` of the others, or a whole vector. */
function slice(region: Region, cellAt: CellAt, leading: readonly number[], mostRows: number): Table {
  const isVector = region.length === 1;
  const indices = (dimension: number, most: number) => {
    const set = region.at(dimension)!;
    return ends(set.size, most).map((rank) => (rank === null ? null : set.at(rank)));
  };
  const rows = isVector ? [0] : indices(-2, mostRows);
  const cells = new Map<string, Cell>();
  const cell = (row: number, column: number) => {
    const index = isVector ? [column] : [...leading, row, column];
    if (!cells.has(index.join())) cells.set(index.join(), cellAt(index));
    return cells.get(index.join())!;
  };
  const widthOf = (column: number | null) =>
    column === null
      ? 3
      : 3 + Math.max(...rows.map((row) => (row === null ? 0 : cell(row, column).text.length)));
  let most = isVector ? 24 : 16;
  const width = () => indices(-1, most).reduce((sum: number, column) => sum + widthOf(column), 0);
  while (most > 3 && width() > LINE) most--;
  const shown = indices(-1, most);
  const columns = [...(isVector ? [] : [right('')]), ...shown.map((column) => right(String(column ?? '⋯')))];
  const rowOf = (row: number): Row => [
    ...(isVector ? [] : [{ text: String(row), bold: true }]),
    ...shown.map((column) => (column === null ? { text: '⋯', faint: true } : cell(row, column))),
  ];
  return {
    title: leading.length > 0 ? [{ text: `[${leading.join(', ')}, :, :]`, code: true }] : undefined,
    columns,
    rows: rows.map((row) => (row === null ? gapRow(columns) : rowOf(row))),
  };
}

/** One table, or for rank 3 and more the first two slices and the last. Asks `cellAt` for few elements. */
export function elementGrid(region: Region, cellAt: CellAt, mostRows = 16): Table[] {
  if (regionSize(region) === 0) return [];
  const outer = region.slice(0, -2).map(({ size }) => size);
  const [count, strides] = [product(outer), rowMajorStrides(outer)];
  return elide(count, 2, 1).map((position): Table => {
    if (position === null) return { title: [{ text: '⋮', faint: true }], columns: [], rows: [] };
    const leading = outer.map((extent, d) => region[d].at(Math.floor(position / strides[d]) % extent));
    return slice(region, cellAt, leading, count === 1 ? mostRows : Math.min(6, mostRows));
  });
}
