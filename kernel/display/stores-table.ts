/** What each processor keeps of an array: its own part, and the shadow around it. */
import type { Geometry } from '../../runtime/array/geometry.ts';
import { elementGrid } from './element-grid.ts';
import { plural } from './format.ts';
import { Holders, regionText } from './notation.ts';
import { type Output, OUTPUT_BYTES } from './output.ts';
import { type ArraySnapshot, arrayTitle } from './snapshot.ts';
import { type Cell, type Table, tableOutput } from './table.ts';
import { colourKey, valueCell } from './values-table.ts';

export const MOST_STORES = 8;

export interface Stores {
  readonly geometry: Geometry;
  /** The element as that processor has it, and whether that is what its owner has. */
  read(processor: number, index: readonly number[]): { readonly text: string; readonly isCurrent: boolean };
}

const line = (...title: Cell[]): Table => ({ title, columns: [], rows: [] });

function storeTables({ geometry, read }: Stores, processor: number, mostRows: number): Table[] {
  const { layout } = geometry;
  const name = { text: `P${processor}`, chip: processor, bold: true };
  const [tile, own] = [geometry.tileOf(processor), layout.regionOf(processor)];
  if (!tile || !own) return [line(name, { text: ' holds nothing.' })];
  const shadow = geometry.shadowElementsOn(processor);
  const copies =
    layout.copies > 1
      ? `, the same on processors ${new Holders(layout).text(layout.ownerFor(processor))}`
      : '';
  const heading = line(
    name,
    { text: ` ${regionText(own, layout.shape)}`, code: true },
    {
      text: `: ${plural(tile.size - shadow, 'element')}${shadow > 0 ? ` and a shadow of ${shadow}` : ''}${copies}`,
    },
  );
  const cellAt = (index: readonly number[]): Cell => {
    const { text, isCurrent } = read(processor, index);
    const [value, where] = [valueCell(text), `[${index.join(', ')}] at offset ${tile.offsetOf(index)}`];
    if (own.every((set, d) => set.has(index[d]))) return { ...value, tint: processor, tooltip: where };
    const tint = layout.senderTo(processor, layout.ownerOf(index));
    return {
      ...value,
      text: `(${value.text})${isCurrent ? '' : '*'}`,
      tint,
      tooltip: `${where}, a copy from P${tint}`,
    };
  };
  return [heading, ...elementGrid(tile.region, cellAt, mostRows)];
}

/** Without `chosen`, the first few processors that hold something of their own. */
export function storesTable(array: ArraySnapshot, stores: Stores, chosen?: readonly number[]): Output {
  const { layout } = stores.geometry;
  const owners = Array.from({ length: layout.processors }, (_, processor) => processor).filter(
    (processor) => layout.ownerFor(processor) === processor && layout.elementsOn(processor) > 0,
  );
  const shown = chosen ?? owners.slice(0, MOST_STORES);
  for (let mostRows = shown.length > 1 ? 10 : 16; ; mostRows = Math.ceil(mostRows / 2)) {
    const tables = shown.flatMap((processor) => storeTables(stores, processor, mostRows));
    const copies = tables
      .flatMap(({ rows }) => rows.flat() as Cell[])
      .filter(({ tooltip }) => tooltip?.includes('copy'));
    const notes = [
      copies.length > 0 &&
        'A value in parentheses is in the shadow: a copy of an element that another processor owns.',
      copies.some(({ text }) => text.endsWith('*')) &&
        "* differs from the owner's value: no loop has needed it since that was written.",
      !chosen &&
        owners.length > shown.length &&
        `Not shown: ${plural(owners.length - shown.length, 'further store')}. Name the processors to see.`,
      shown.length === 0 && 'The array has no elements.',
    ].filter((note) => note !== false);
    const output = tableOutput(line(...arrayTitle(array)), ...tables, {
      columns: [],
      rows: [],
      notes,
      key: colourKey(tables),
    });
    if (mostRows <= 2 || JSON.stringify(output).length < OUTPUT_BYTES) return output;
  }
}
