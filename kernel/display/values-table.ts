import { wholeRegion } from '../../runtime/layout/region.ts';
import { elementGrid } from './element-grid.ts';
import { oneLine } from './format.ts';
import { Holders } from './notation.ts';
import type { Output } from './output.ts';
import { type ArraySnapshot, arrayTitle } from './snapshot.ts';
import { type Cell, type Table, tableOutput } from './table.ts';

const LONGEST_VALUE = 50;
const MOST_IN_KEY = 17;

export const valueCell = (text: string): Cell => ({ text: oneLine(text, LONGEST_VALUE), code: true });

/** The colours of the processors that some tables show. */
export function colourKey(tables: readonly Table[]): Cell[] {
  const cells = tables.flatMap(({ rows }) => rows.flat());
  const seen = new Set(
    cells.flatMap((cell) =>
      typeof cell === 'string' || cell.tint === undefined ? [] : [cell.tint, ...(cell.edges ?? [])],
    ),
  );
  if (seen.size > MOST_IN_KEY) return [];
  return [...seen].sort((a, b) => a - b).map((chip) => ({ text: `P${chip}\u2003`, chip }));
}

/** An array's values, with the middle left out and the cells tinted by owner. Asks `textAt` for few elements. */
export function valuesTable(array: ArraySnapshot, textAt: (index: readonly number[]) => string): Output {
  const { layout } = array;
  const holders = new Holders(layout);
  const slices = elementGrid(wholeRegion(layout.shape), (index) => {
    const value = valueCell(textAt(index));
    if (layout.isEverywhere) return value;
    const owner = layout.ownerOf(index);
    const where = `${layout.copies > 1 ? 'processors ' : 'P'}${holders.text(owner)}`;
    const edges = holders.some(owner, 3).slice(1);
    return { ...value, tint: owner, edges, tooltip: `[${index.join(', ')}] on ${where}` };
  });
  const heading = { title: arrayTitle(array), columns: [], rows: [] };
  if (slices.length === 0) return tableOutput({ ...heading, notes: ['The array has no elements.'] });
  return tableOutput(heading, ...slices, { columns: [], rows: [], key: colourKey(slices) });
}
